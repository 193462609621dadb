import { scale } from '../../dsp/vector.ts';
import { WINDOW_NAMES } from '../../dsp/windows.ts';
import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import './facts.ts';
import { unitGainWeights, WINDOW_SHAPE_PARAMS } from './window-params.ts';

export const window = defineBlock({
  type: 'window',
  summary: 'Weights the pulses of a dwell, to lower the Doppler sidelobes.',
  details:
    'The weights have a mean of 1, so an echo keeps its level and the noise rises by the window’s loss.',
  params: {
    window: param.choice(WINDOW_NAMES, { description: 'The shape.', default: 'kaiser' }),
    ...WINDOW_SHAPE_PARAMS,
  },
  inputs: { in: port.matrix('dwell', 'complex') },
  outputs: { out: port.matrix('dwell', 'complex') },
  independentScans: () => true,

  describe({ params, inputs }) {
    const { rows, facts } = inputs.in;
    const pulseWeights = unitGainWeights(params, rows.count).map(
      (weight, row) => weight * (facts.pulseWeights?.[row] ?? 1),
    );
    return { out: { ...inputs.in, facts: { ...facts, pulseWeights } } };
  },

  create({ params, inputs, pools }) {
    const weights = unitGainWeights(params, inputs.in.rows.count);
    const rowFloats = 2 * inputs.in.columns.count;
    return {
      work({ in: dwell }) {
        const out = pools.out.reuse(dwell);
        for (const [row, weight] of weights.entries()) {
          scale(
            out.subarray(row * rowFloats),
            dwell.data.subarray(row * rowFloats, (row + 1) * rowFloats),
            weight,
          );
        }
        return { out };
      },
    };
  },
});
