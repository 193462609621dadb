/** The last filter of a receiver, and the rate that it leaves. */
import { Refusal, type Warn } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';
import { DEFAULT_PASSBAND, describeResampled, type RateChange } from '../basic/rate-change.ts';
import { warnIfNarrow } from './tuning.ts';

export const BASEBAND_PARAMS = {
  sampleRateHz: param.number({
    description:
      'The output rate. By default the rate that the envelope had before it became passband, or else the ' +
      'rate of a complex input, or else twice the bandwidth of the waveform.',
    unit: 'Hz',
    exclusiveMinimum: 0,
    optional: true,
  }),
  bandwidthHz: param.number({
    description:
      'The width that passes unchanged; 80 dB is rejected outside 1.25 times that. By default ' +
      `${DEFAULT_PASSBAND} × the lower rate, and no filter where the rate stays.`,
    unit: 'Hz',
    exclusiveMinimum: 0,
    optional: true,
  }),
};

type BasebandParams = ParamValues<typeof BASEBAND_PARAMS>;

export function basebandChange(params: BasebandParams, input: SamplesDescription): RateChange {
  const { envelopeRateHz, waveform } = input.facts;
  const naturalHz = input.type === 'complex' ? input.sampleRateHz : waveform && 2 * waveform.bandwidthHz;
  const sampleRateHz = params.sampleRateHz ?? envelopeRateHz ?? naturalHz;
  if (sampleRateHz !== undefined) {
    return { sampleRateHz, bandwidthHz: params.bandwidthHz, param: 'sampleRateHz' };
  }
  throw new Refusal('the input is passband, and does not say how wide its signal is', {
    suggestion: 'Give sampleRateHz, such as twice the bandwidth of the waveform.',
  });
}

export function describeBaseband(
  input: SamplesDescription,
  change: RateChange,
  warn: Warn,
): SamplesDescription {
  const output = describeResampled(input, change);
  const { envelopeRateHz: _, ...facts } = output.facts;
  const passedHz = change.bandwidthHz ?? DEFAULT_PASSBAND * change.sampleRateHz;
  if (output !== input) warnIfNarrow(input, passedHz, warn);
  return { ...output, facts };
}
