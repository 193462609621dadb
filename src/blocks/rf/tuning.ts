/**
 * Where the carrier sits in a stream: at carrierHz − centerFrequencyHz. In real samples a negative place
 * means that a mixer has inverted the spectrum, so that the upright copy is the one below 0 Hz.
 */

import { shiftedCorrelation } from '../../dsp/processing/lags.ts';
import { hertz } from '../../quantities.ts';
import { Refusal, type Warn } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';
import './facts.ts';

export const CARRIER_PARAM = param.number({
  description: 'The frequency to tune to. By default the carrier that was transmitted.',
  unit: 'Hz',
  exclusiveMinimum: 0,
  optional: true,
});

export function withCarrier(stream: SamplesDescription, carrierHz: number | undefined): SamplesDescription {
  return carrierHz === undefined ? stream : { ...stream, facts: { ...stream.facts, carrierHz } };
}

/** Signed. `remedy` names the parameter that can stand in for an unknown carrier. */
export function carrierPlaceHz(stream: SamplesDescription, remedy = 'carrierHz'): number {
  const { type, sampleRateHz, centerFrequencyHz, facts } = stream;
  if (type === 'complex' && (facts.carrierHz === undefined || centerFrequencyHz === 0)) return 0;
  if (facts.carrierHz === undefined) {
    throw new Refusal('the input is real, and does not say where its carrier is', {
      suggestion: `Give ${remedy}.`,
    });
  }
  const placeHz = facts.carrierHz - centerFrequencyHz;
  if (Math.abs(placeHz) < sampleRateHz / 2) return placeHz;
  const reach = `${hertz(sampleRateHz / 2)} from ${hertz(centerFrequencyHz)}`;
  throw new Refusal(`the carrier, ${hertz(facts.carrierHz)}, is outside the input, which reaches ${reach}`, {
    suggestion: 'Check the carrier, or raise the sample rate.',
  });
}

/** The stream after multiplication by e^(−2πi loHz t). */
export function describeTuned(stream: SamplesDescription, loHz: number): SamplesDescription {
  const { sampleRateHz, centerFrequencyHz, correlation } = stream;
  return {
    ...stream,
    type: 'complex',
    centerFrequencyHz: centerFrequencyHz + loHz,
    correlation: shiftedCorrelation(correlation, -loHz / sampleRateHz),
  };
}

export function warnIfNarrow(
  { facts: { waveform } }: SamplesDescription,
  passedHz: number,
  warn: Warn,
): void {
  if (!waveform || passedHz >= waveform.bandwidthHz) return;
  const needed = `${hertz(waveform.bandwidthHz)} of the waveform`;
  warn(`the filter passes ${hertz(passedHz)}, less than the ${needed}, so echoes lose power and sharpness`, {
    suggestion: 'Widen the filter, and keep two samples for each chip.',
  });
}
