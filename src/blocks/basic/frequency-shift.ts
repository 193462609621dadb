import { Mixer } from '../../dsp/mixer.ts';
import { shiftedCorrelation } from '../../dsp/processing/lags.ts';
import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';

export const frequencyShift = defineBlock({
  type: 'frequency-shift',
  summary: 'Moves every frequency in a complex stream up or down.',
  details: 'Multiplies by e^(2πi f t). What passes half the sample rate comes round at the other side.',
  params: {
    shiftHz: param.number({ description: 'The shift; up is positive.', unit: 'Hz' }),
    retune: param.boolean({
      description:
        'Moves the centre frequency the other way, as a tuner does, so that signals keep their true frequency.',
      default: false,
    }),
  },
  inputs: { in: port.samples('complex') },
  outputs: { out: port.samples('complex') },

  describe({ params: { shiftHz, retune }, inputs: { in: input } }) {
    const correlation = shiftedCorrelation(input.correlation, shiftHz / input.sampleRateHz);
    const centerFrequencyHz = input.centerFrequencyHz - (retune ? shiftHz : 0);
    return { out: { ...input, centerFrequencyHz, correlation } };
  },

  create({ params, inputs, pools, arena }) {
    const mixer = new Mixer(params.shiftHz / inputs.in.sampleRateHz, arena);
    return {
      work({ in: buffer }) {
        const out = pools.out.reuse(buffer);
        mixer.mix(out, buffer.data, buffer.index);
        return { out };
      },
    };
  },
});
