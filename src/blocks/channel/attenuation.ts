import { dbToAmplitudeRatio } from '../../dsp/units.ts';
import { scale } from '../../dsp/vector.ts';
import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { samplesIn, samplesOut } from './parts/workers.ts';

export const attenuationParam = param.number({
  description: 'The loss of the round trip, for a cross-section of 1 m².',
  unit: 'dB',
  minimum: 0,
  maximum: 500,
  default: 0,
});

export const attenuation = defineBlock({
  type: 'attenuation',
  summary: 'Weakens the signal by the loss of the path.',
  params: { attenuationDb: attenuationParam },
  inputs: samplesIn,
  outputs: samplesOut,
  describe: ({ inputs }) => ({ out: inputs.in }),
  create: ({ params, pools }) => ({
    work({ in: input }) {
      const out = pools.out.reuse(input);
      scale(out, input.data, dbToAmplitudeRatio(-params.attenuationDb));
      return { out };
    },
  }),
});
