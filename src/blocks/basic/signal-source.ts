import { Mixer } from '../../dsp/mixer.ts';
import { dbmToWatts, degreesToRadians } from '../../dsp/units.ts';
import { realPart } from '../../dsp/vector.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { describeSource, SOURCE_PARAMS, spans } from './source-params.ts';

export const signalSource = defineBlock({
  type: 'signal-source',
  summary: 'Gives a tone, or at 0 Hz a constant.',
  details:
    'A complex tone is √P e^(i(2πft + φ)), and a real one √(2P) cos(2πft + φ). A real constant is √P cos φ.',
  params: {
    frequencyHz: param.number({
      description: 'The frequency, counted from the centre frequency.',
      unit: 'Hz',
      default: 0,
    }),
    phaseDeg: param.number({ description: 'The phase of the first sample.', unit: 'deg', default: 0 }),
    ...SOURCE_PARAMS,
  },
  inputs: {},
  outputs: { out: port.samples() },

  describe({ params }) {
    if (Math.abs(params.frequencyHz) > params.sampleRateHz / 2) {
      throw new Refusal(`a tone of ${params.frequencyHz} Hz would alias at ${params.sampleRateHz} S/s`, {
        param: 'frequencyHz',
        suggestion: `Keep it within ±${params.sampleRateHz / 2} Hz of the centre frequency, or raise the rate.`,
      });
    }
    return { out: describeSource(params) };
  },

  create({ params, pools, arena, bufferSamples }) {
    const isReal = params.output === 'real';
    const mixer = new Mixer(
      params.frequencyHz / params.sampleRateHz,
      arena,
      degreesToRadians(params.phaseDeg),
    );
    const amplitude = Math.sqrt(dbmToWatts(params.powerDbm) * (isReal && params.frequencyHz !== 0 ? 2 : 1));
    const ones = arena.float32(2 * bufferSamples);
    for (let i = 0; i < ones.length; i += 2) ones[i] = 1;
    const analytic = isReal ? arena.float32(2 * bufferSamples) : undefined;
    return {
      *produce() {
        for (const [index, length] of spans(params.samples, bufferSamples)) {
          const out = pools.out.allocate(length);
          mixer.mix(analytic ?? out, ones.subarray(0, 2 * length), index, amplitude);
          if (analytic) realPart(out, analytic.subarray(0, 2 * length));
          yield { out };
        }
      },
    };
  },
});
