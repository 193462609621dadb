/** What every channel block needs to know about its input, and the checks that they share. */

import { carrierMargin, LEAST_CARRIER_MARGIN } from '../../../dsp/channel/analytic-signal.ts';
import { Medium } from '../../../dsp/channel/medium.ts';
import { rangeToRoundTripS, roundTripToRangeKm } from '../../../dsp/units.ts';
import { significant } from '../../../quantities.ts';
import { Refusal } from '../../../runtime/block.ts';
import type { SamplesDescription } from '../../../runtime/streams.ts';
import '../../facts.ts';

/** Echoes in flight are held in memory, at 24 bytes a sample. */
const MOST_DELAY_SAMPLES = 2 ** 23;

export function mediumOf(input: SamplesDescription): Medium {
  const { sampleRateHz, centerFrequencyHz, delayS, facts } = input;
  const real = input.type === 'real';
  const carrierHz = facts.carrierHz ?? centerFrequencyHz;
  const offsetHz = real || centerFrequencyHz !== 0 ? carrierHz - centerFrequencyHz : 0;
  const { waveform, envelopeRateHz, timing } = facts;
  const bandwidthHz = waveform?.bandwidthHz;
  return new Medium({ sampleRateHz, real, carrierHz, offsetHz, bandwidthHz, envelopeRateHz, delayS, timing });
}

/** The medium of a stream that is to be delayed or turned, which real samples allow only around a carrier. */
export function propagatingMediumOf(input: SamplesDescription): Medium {
  const medium = mediumOf(input);
  if (!medium.real || carrierMargin(medium) >= LEAST_CARRIER_MARGIN) return medium;
  if (medium.carrierHz === 0) {
    throw new Refusal('real samples must be passband, and these have no carrier', {
      suggestion: 'Put an upconverter before this block, or give it complex samples.',
    });
  }
  throw new Refusal(
    `a carrier at ${fourDigits(medium.offsetHz)} Hz is too near an edge of the band that ` +
      `${fourDigits(medium.sampleRateHz)} real samples a second can hold`,
    { suggestion: 'Sample at about four times the carrier.' },
  );
}

export function requireCarrier(medium: Medium, what: string, param: string | undefined): void {
  if (medium.carrierHz > 0) return;
  throw new Refusal(`${what} depends on the carrier frequency, and the input has none`, {
    param,
    suggestion: 'Put an upconverter before this block.',
  });
}

export function requireTiming(medium: Medium, what: string, param: string): void {
  if (medium.timing) return;
  throw new Refusal(`${what} needs pulses and scans, and the input has none`, {
    param,
    suggestion: 'Put a pulse-gate before this block.',
  });
}

export function requireReachable(medium: Medium, rangeKm: number, param: string): void {
  if (rangeToRoundTripS(rangeKm) * medium.sampleRateHz <= MOST_DELAY_SAMPLES) return;
  const mostKm = roundTripToRangeKm(MOST_DELAY_SAMPLES / medium.sampleRateHz);
  throw new Refusal(`at this sample rate an echo can come from ${fourDigits(mostKm)} km at most`, {
    param,
    suggestion: 'Lower the sample rate, or use the complex envelope.',
  });
}

/** A figure for a message. */
export function fourDigits(value: number): number {
  return significant(value, 4);
}
