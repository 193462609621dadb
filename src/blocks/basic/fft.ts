import { Fft } from '../../dsp/fft/fft.ts';
import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { describeSpectra } from './spectra.ts';

export const fft = defineBlock({
  type: 'fft',
  summary: 'Transforms consecutive frames of samples into complex spectra, one a row.',
  details:
    'X[k] = Σ x[n] e^(−2πi nk/N), with no window and no scaling. Frequency ascends, with the centre frequency ' +
    'in column ⌊N/2⌋. Samples after the last whole matrix are dropped. For power in watts, use spectrum.',
  params: {
    length: param.integer({
      description: 'The number of bins, and of samples in a frame. Fastest with no prime factor above 5.',
      minimum: 2,
      maximum: 2 ** 20,
      default: 1024,
    }),
    rows: param.integer({
      description: 'The rows of each matrix.',
      minimum: 1,
      maximum: 2 ** 20,
      default: 1,
    }),
  },
  inputs: { in: port.samples('complex') },
  outputs: { out: port.matrix('map', 'complex') },

  describe: ({ params, inputs }) => ({
    out: describeSpectra(inputs.in, {
      ...params,
      type: 'complex',
      weights: new Float64Array(params.length).fill(1),
    }),
  }),

  create({ params: { length, rows }, pools, arena }) {
    const transform = new Fft(length, arena, { centered: true });
    const gathered = arena.float32(2 * length * rows);
    let filled = 0;
    const spectraOf = (frames: Float32Array): { out: Float32Array } => {
      const out = pools.out.allocate();
      transform.transformRows(out, frames);
      return { out };
    };
    return {
      *work({ in: { data } }) {
        for (let taken = 0; taken < data.length; ) {
          const piece = data.subarray(taken, taken + gathered.length - filled);
          taken += piece.length;
          if (piece.length === gathered.length) {
            yield spectraOf(piece);
            continue;
          }
          gathered.set(piece, filled);
          filled = (filled + piece.length) % gathered.length;
          if (filled === 0) yield spectraOf(gathered);
        }
      },
    };
  },
});
