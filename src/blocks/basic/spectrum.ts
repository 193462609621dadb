import { FrameSpectra } from '../../dsp/spectrum.ts';
import { addScaled } from '../../dsp/vector.ts';
import { WINDOW_NAMES } from '../../dsp/windows.ts';
import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { unitGainWeights, WINDOW_SHAPE_PARAMS } from '../processing/window-params.ts';
import { describeSpectra } from './spectra.ts';

export const spectrum = defineBlock({
  type: 'spectrum',
  summary: 'Gives power spectra, one a row: a single spectrum or a waterfall.',
  details:
    'Frames do not overlap. A complex tone of power P on a bin reads P; a real one reads P/2 at each of ±f. ' +
    'Samples after the last whole matrix are dropped.',
  params: {
    length: param.integer({
      description: 'The number of bins, and of samples in a frame.',
      minimum: 2,
      maximum: 2 ** 20,
      default: 1024,
    }),
    window: param.choice(WINDOW_NAMES, { description: 'The weights of a frame.', default: 'hann' }),
    ...WINDOW_SHAPE_PARAMS,
    averages: param.integer({
      description: 'How many frames are averaged into each row.',
      minimum: 1,
      default: 1,
    }),
    rows: param.integer({ description: 'The rows of each matrix.', minimum: 1, default: 1 }),
  },
  inputs: { in: port.samples() },
  outputs: { out: port.matrix('map', 'power') },

  describe({ params, inputs }) {
    const weights = unitGainWeights(params, params.length);
    return { out: describeSpectra(inputs.in, { ...params, type: 'power', weights }) };
  },

  create({ params, inputs, pools, arena }) {
    const { length, averages, rows } = params;
    const frames = new FrameSpectra(unitGainWeights(params, length), inputs.in.type === 'complex', arena);
    let out: Float32Array | undefined;
    let summed = 0;
    function* accumulate(spectra: Iterable<Float32Array>): Generator<{ out: Float32Array }> {
      for (const powers of spectra) {
        out ??= pools.out.allocate().fill(0);
        const row = out.subarray(length * Math.floor(summed / averages));
        addScaled(row, row, powers, 1 / averages);
        if (++summed < averages * rows) continue;
        yield { out };
        [out, summed] = [undefined, 0];
      }
    }
    return {
      work: ({ in: { data } }) => accumulate(frames.push(data)),
      flush: () => accumulate(frames.flush()),
    };
  },
});
