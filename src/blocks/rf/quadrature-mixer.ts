import { dbmToWatts, dbToAmplitudeRatio, degreesToRadians } from '../../dsp/units.ts';
import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { GAIN_PARAMS, gainStage, toBaseband } from './gain-stage.ts';
import { CARRIER_PARAM, carrierPlaceHz, describeTuned, withCarrier } from './tuning.ts';

export const quadratureMixer = defineBlock({
  type: 'quadrature-mixer',
  summary: 'Moves the carrier to 0 Hz as I and Q, with the faults of a real pair of mixers if wanted.',
  details:
    'Power is kept, and an inverted spectrum is set upright. From real samples it also makes a product at ' +
    'twice the frequency, which a decimator removes. An imbalance gives each target a ghost at the opposite ' +
    'Doppler, (1 − 2g cos φ + g²) / (1 + 2g cos φ + g²) as strong.',
  params: {
    ...GAIN_PARAMS,
    gainImbalanceDb: param.number({
      description: 'The gain of Q over that of I.',
      unit: 'dB',
      minimum: -20,
      maximum: 20,
      default: 0,
    }),
    phaseImbalanceDeg: param.number({
      description: 'How far Q is from a right angle to I.',
      unit: 'deg',
      minimum: -45,
      maximum: 45,
      default: 0,
    }),
    dcOffsetDbm: param.number({
      description: 'The power of a constant added to I, as from a leaking oscillator.',
      unit: 'dBm',
      maximum: 200,
      optional: true,
    }),
    carrierHz: CARRIER_PARAM,
  },
  inputs: { in: port.samples() },
  outputs: { out: port.samples('complex') },
  describe({ params, inputs }) {
    const input = withCarrier(inputs.in, params.carrierHz);
    return { out: describeTuned(input, carrierPlaceHz(input)) };
  },
  create(context) {
    const { params, inputs, pools } = context;
    const input = withCarrier(inputs.in, params.carrierHz);
    const stage = gainStage(context, toBaseband(input, carrierPlaceHz(input)));
    const gain = dbToAmplitudeRatio(params.gainImbalanceDb);
    const skewRad = degreesToRadians(params.phaseImbalanceDeg);
    const [fromQ, fromI] = [gain * Math.cos(skewRad), gain * Math.sin(skewRad)];
    const offset = params.dcOffsetDbm === undefined ? 0 : Math.sqrt(dbmToWatts(params.dcOffsetDbm));
    const isIdeal = fromQ === 1 && fromI === 0 && offset === 0;
    return {
      work({ in: buffer }) {
        const out = stage(pools.out.allocate(buffer.length), buffer);
        for (let at = 0; !isIdeal && at < out.length; at += 2) {
          out[at + 1] = fromQ * out[at + 1] + fromI * out[at];
          out[at] += offset;
        }
        return { out };
      },
    };
  },
});
