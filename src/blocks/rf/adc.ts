import { quantize } from '../../dsp/quantizer.ts';
import { dbmToWatts } from '../../dsp/units.ts';
import { significant } from '../../quantities.ts';
import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { floatsPerItem } from '../../runtime/streams.ts';

export const adc = defineBlock({
  type: 'adc',
  summary: 'An analogue-to-digital converter: rounds to a number of bits, and clips at full scale.',
  details:
    'I and Q are converted apart, and stay in the units of the input. A full-scale tone has a ' +
    'signal-to-noise ratio of 6.02 × bits + 1.76 dB. The counter `clipped` is the number of clipped values.',
  params: {
    bits: param.integer({ description: 'The resolution.', minimum: 2, maximum: 24, default: 16 }),
    fullScaleDbm: param.number({
      description: 'The power of the strongest tone that fits.',
      unit: 'dBm',
      minimum: -300,
      maximum: 200,
      default: 10,
    }),
  },
  inputs: { in: port.samples() },
  outputs: { out: port.samples() },
  describe: ({ inputs }) => ({ out: inputs.in }),
  create({ params, inputs, pools, count, warn }) {
    const fullScale = Math.sqrt((2 * dbmToWatts(params.fullScaleDbm)) / floatsPerItem(inputs.in));
    let [values, clipped, hasMoved] = [0, 0, false];
    return {
      work({ in: input }) {
        const out = pools.out.reuse(input);
        const newlyClipped = quantize(out, input.data, params.bits, fullScale);
        count('clipped', newlyClipped);
        values += out.length;
        clipped += newlyClipped;
        hasMoved ||= out.some((value) => value !== 0);
        return { out };
      },
      flush() {
        if (clipped > 0) {
          const share = significant((100 * clipped) / values, 2);
          warn(`${share} % of the values were clipped`, {
            suggestion: 'Lower the gain, or raise fullScaleDbm.',
          });
        } else if (values > 0 && !hasMoved) {
          warn('the input never reached half a step, so the output is all zeros', {
            suggestion: 'Raise the gain until noise spans a few steps, or add bits.',
          });
        }
      },
    };
  },
});
