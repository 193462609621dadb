import { Mixer } from '../../dsp/mixer.ts';
import { dbToAmplitudeRatio, degreesToRadians } from '../../dsp/units.ts';
import { scale } from '../../dsp/vector.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';

export const gain = defineBlock({
  type: 'gain',
  summary: 'Scales a stream, and can turn its phase.',
  params: {
    gainDb: param.number({
      description: 'The gain in power.',
      unit: 'dB',
      minimum: -400,
      maximum: 400,
      default: 0,
    }),
    phaseDeg: param.number({
      description: 'The phase to add. 180 changes the sign.',
      unit: 'deg',
      default: 0,
    }),
  },
  inputs: { in: port.samples() },
  outputs: { out: port.samples() },

  describe({ params, inputs }) {
    if (inputs.in.type === 'real' && params.phaseDeg % 180 !== 0) {
      throw new Refusal('real samples have no phase to turn', {
        param: 'phaseDeg',
        suggestion: 'Use 0 or 180.',
      });
    }
    return { out: inputs.in };
  },

  create({ params, pools, arena }) {
    const amplitude = dbToAmplitudeRatio(params.gainDb);
    const phaseRad = degreesToRadians(params.phaseDeg);
    const turner = params.phaseDeg % 180 === 0 ? undefined : new Mixer(0, arena, phaseRad);
    return {
      work({ in: buffer }) {
        const out = pools.out.reuse(buffer);
        if (turner) turner.mix(out, buffer.data, 0, amplitude);
        else scale(out, buffer.data, amplitude * Math.cos(phaseRad));
        return { out };
      },
    };
  },
});
