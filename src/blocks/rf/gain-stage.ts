/** The gain and the thermal noise of one stage of a receiver. */
import { GaussianNoise } from '../../dsp/gaussian-noise.ts';
import type { Arena } from '../../dsp/kernels/arena.ts';
import { LocalOscillator } from '../../dsp/local-oscillator.ts';
import type { Random } from '../../dsp/random.ts';
import {
  BOLTZMANN_J_PER_K,
  dbToAmplitudeRatio,
  dbToPowerRatio,
  REFERENCE_TEMPERATURE_K,
} from '../../dsp/units.ts';
import { scale } from '../../dsp/vector.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import type { DataBuffer, SamplesDescription } from '../../runtime/streams.ts';

export const GAIN_PARAMS = {
  gainDb: param.number({ description: 'Power gain.', unit: 'dB', minimum: -200, maximum: 200, default: 0 }),
  noiseFigureDb: param.number({
    description: 'Adds white noise of k × 290 K × (F − 1) per hertz, referred to the input. 0 adds none.',
    unit: 'dB',
    minimum: 0,
    maximum: 150,
    default: 0,
  }),
};

interface StageContext {
  readonly params: ParamValues<typeof GAIN_PARAMS>;
  readonly inputs: { readonly in: SamplesDescription };
  readonly random: Random;
  readonly arena: Arena;
  readonly bufferSamples: number;
}

/** Multiplication by amplitude × e^(−2πi loHz t), or by its real part where the output is real. */
export interface Conversion {
  readonly loHz: number;
  readonly amplitude: number;
}

/** Writes the input, converted, amplified and with the stage's noise, to `target`, and returns that. */
export type GainStage = (target: Float32Array, input: DataBuffer) => Float32Array;

export function gainStage(context: StageContext, conversion?: Conversion): GainStage {
  const { params, inputs, random, arena, bufferSamples } = context;
  const { sampleRateHz } = inputs.in;
  const gain = dbToAmplitudeRatio(params.gainDb);
  const densityWPerHz =
    BOLTZMANN_J_PER_K * REFERENCE_TEMPERATURE_K * (dbToPowerRatio(params.noiseFigureDb) - 1);
  // Real samples span half their rate; complex ones span all of it, with half the power in each part.
  const deviation = gain * Math.sqrt((densityWPerHz * sampleRateHz) / 2);
  const noise = deviation > 0 ? new GaussianNoise(random, arena) : undefined;
  const oscillator =
    conversion &&
    new LocalOscillator(-conversion.loHz / sampleRateHz, gain * conversion.amplitude, bufferSamples, arena);
  return (target, { data, length }) => {
    if (oscillator) oscillator.mix(target, data, length);
    else scale(target, data, gain);
    noise?.add(target, target, deviation);
    return target;
  };
}

/** What brings the frequency `placeHz` to 0 Hz with its power unchanged. Undefined if nothing need be done. */
export function toBaseband({ type }: SamplesDescription, placeHz: number): Conversion | undefined {
  if (type === 'real') return { loHz: placeHz, amplitude: Math.SQRT2 };
  return placeHz === 0 ? undefined : { loHz: placeHz, amplitude: 1 };
}
