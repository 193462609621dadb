import { type ParamValues, param } from '../../runtime/params.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';

/** What every generated stream needs to be told. */
export const SOURCE_PARAMS = {
  sampleRateHz: param.number({ description: 'The sample rate.', unit: 'Hz', exclusiveMinimum: 0 }),
  samples: param.integer({
    description: 'How many samples to give. Left out, there is no end.',
    minimum: 1,
    optional: true,
  }),
  powerDbm: param.number({
    description: 'The mean power. 30 dBm is an r.m.s. amplitude of 1.',
    unit: 'dBm',
    minimum: -400,
    maximum: 200,
    default: 30,
  }),
  output: param.choice(['complex', 'real'], { description: 'The type of the samples.', default: 'complex' }),
  centerFrequencyHz: param.number({
    description: 'The frequency that 0 Hz stands for.',
    unit: 'Hz',
    minimum: 0,
    default: 0,
  }),
};

export function describeSource(
  params: Omit<ParamValues<typeof SOURCE_PARAMS>, 'powerDbm'>,
): SamplesDescription {
  const { output: type, sampleRateHz, centerFrequencyHz, samples: length = Infinity } = params;
  return { kind: 'samples', type, sampleRateHz, centerFrequencyHz, delayS: 0, length, facts: {} };
}

/** The first index and the length of each buffer of a stream. */
export function* spans(
  total: number | undefined,
  bufferSamples: number,
): Generator<[index: number, length: number]> {
  const end = total ?? Infinity;
  for (let index = 0; index < end; index += bufferSamples) {
    yield [index, Math.min(bufferSamples, end - index)];
  }
}
