import { defineBlock, Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';
import {
  DEFAULT_ATTENUATION_DB,
  DEFAULT_PASSBAND,
  describeResampled,
  MOST_RATIO_TERM,
  type RateChange,
  rateChangeWorker,
} from './rate-change.ts';

const FACTOR = { minimum: 1, maximum: MOST_RATIO_TERM, optional: true } as const;

const PARAMS = {
  sampleRateHz: param.number({
    description: 'The new rate.',
    unit: 'Hz',
    exclusiveMinimum: 0,
    optional: true,
  }),
  interpolation: param.integer({ description: 'Multiplies the rate, in place of sampleRateHz.', ...FACTOR }),
  decimation: param.integer({ description: 'Divides the rate, in place of sampleRateHz.', ...FACTOR }),
  bandwidthHz: param.number({
    description: `The width around 0 Hz that passes unchanged; by default ${DEFAULT_PASSBAND} × the lower rate.`,
    unit: 'Hz',
    exclusiveMinimum: 0,
    optional: true,
  }),
  attenuationDb: param.number({
    description: 'How far aliases and images are rejected.',
    unit: 'dB',
    minimum: 20,
    maximum: 120,
    default: DEFAULT_ATTENUATION_DB,
  }),
};

function changeOf(params: ParamValues<typeof PARAMS>, input: SamplesDescription): RateChange {
  const { sampleRateHz, interpolation, decimation } = params;
  if ((sampleRateHz === undefined) === ((interpolation ?? decimation) === undefined)) {
    throw new Refusal(`the new rate is ${sampleRateHz ? 'given twice' : 'not given'}`, {
      suggestion: 'Give either sampleRateHz, or one or both of interpolation and decimation.',
    });
  }
  if (sampleRateHz) return { ...params, sampleRateHz, param: 'sampleRateHz' };
  return {
    ...params,
    sampleRateHz: (input.sampleRateHz * (interpolation ?? 1)) / (decimation ?? 1),
    param: interpolation ? 'interpolation' : 'decimation',
  };
}

export const resampler = defineBlock({
  type: 'resampler',
  summary: 'Changes the sample rate by a ratio of whole numbers.',
  details:
    'A polyphase filter with a gain of 1, whose stopband starts at half the lower rate or sooner. Its delay is ' +
    'chosen so that the latency of the stream becomes a whole number of output samples.',
  params: PARAMS,
  inputs: { in: port.samples() },
  outputs: { out: port.samples() },
  describe: ({ params, inputs }) => ({ out: describeResampled(inputs.in, changeOf(params, inputs.in)) }),
  create: (context) =>
    rateChangeWorker(context.inputs.in, changeOf(context.params, context.inputs.in), context),
});
