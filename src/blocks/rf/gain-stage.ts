/** The gain and the thermal noise of one stage of a receiver. */
import { GaussianNoise } from '../../dsp/gaussian-noise.ts';
import type { Arena } from '../../dsp/kernels/arena.ts';
import type { Random } from '../../dsp/random.ts';
import {
  BOLTZMANN_J_PER_K,
  dbToAmplitudeRatio,
  dbToPowerRatio,
  REFERENCE_TEMPERATURE_K,
} from '../../dsp/units.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';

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

export interface GainStage {
  readonly amplitude: number;
  /** Adds the stage's own noise to samples that already have its gain. */
  addNoise(data: Float32Array): void;
}

export function gainStage(
  { gainDb, noiseFigureDb }: ParamValues<typeof GAIN_PARAMS>,
  { sampleRateHz }: SamplesDescription,
  { random, arena }: { readonly random: Random; readonly arena: Arena },
): GainStage {
  const amplitude = dbToAmplitudeRatio(gainDb);
  const densityWPerHz = BOLTZMANN_J_PER_K * REFERENCE_TEMPERATURE_K * (dbToPowerRatio(noiseFigureDb) - 1);
  // Real samples span half their rate; complex ones span all of it, with half the power in each part.
  const deviation = amplitude * Math.sqrt((densityWPerHz * sampleRateHz) / 2);
  const noise = deviation > 0 ? new GaussianNoise(random, arena) : undefined;
  return { amplitude, addNoise: (data) => noise?.add(data, data, deviation) };
}
