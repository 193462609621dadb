import type { Medium } from '../../../dsp/channel/medium.ts';
import { dopplerToSpeedKmh, roundTripToRangeKm } from '../../../dsp/units.ts';
import type { Warn } from '../../../runtime/block.ts';
import type { SamplesDescription } from '../../../runtime/streams.ts';
import { fourDigits } from './medium.ts';

function rangeTrouble({ facts }: SamplesDescription, rangeKm: number): [string, string] | undefined {
  if (!facts.timing) return undefined;
  const unambiguousKm = roundTripToRangeKm(facts.timing.periodS);
  const lengthKm = roundTripToRangeKm(facts.waveform?.durationS ?? 0);
  // A continuous wave is received while it is sent, so it has no blind ranges.
  const blindKm = lengthKm < unambiguousKm * (1 - 1e-6) ? lengthKm : 0;
  const lowerPrf = `Lower the PRF below ${fourDigits(roundTripToRangeKm(1) / (rangeKm + blindKm))} Hz.`;
  if (rangeKm >= unambiguousKm) {
    const foldedKm = fourDigits(rangeKm % unambiguousKm);
    return [
      `beyond the unambiguous range of ${fourDigits(unambiguousKm)} km, and will appear at ${foldedKm} km`,
      lowerPrf,
    ];
  }
  if (rangeKm < blindKm) {
    return [
      `inside the minimum range of ${fourDigits(blindKm)} km: its echo starts while the pulse is being sent`,
      'Shorten the pulse.',
    ];
  }
  if (rangeKm > unambiguousKm - blindKm) {
    return ['eclipsed: its echo is still arriving when the next pulse is sent', lowerPrf];
  }
  return undefined;
}

/** Says so if the echo of `what` will be folded or cut by a pulse, and tells whether it did. */
export function warnOfRange(
  input: SamplesDescription,
  what: string,
  rangeKm: number,
  param: string | undefined,
  warn: Warn,
): boolean {
  const trouble = rangeTrouble(input, rangeKm);
  if (trouble)
    warn(`${what} at ${fourDigits(rangeKm)} km is ${trouble[0]}`, { param, suggestion: trouble[1] });
  return trouble !== undefined;
}

/** Says so if a Doppler frequency will alias. */
export function warnOfDoppler(
  medium: Medium,
  what: string,
  dopplerHz: number,
  param: string | undefined,
  warn: Warn,
): void {
  const prfHz = 1 / (medium.timing?.periodS ?? 0);
  if (Math.abs(dopplerHz) <= prfHz / 2) return;
  const told = (hz: number): string =>
    `${fourDigits(hz)} Hz${medium.carrierHz > 0 ? ` (${fourDigits(dopplerToSpeedKmh(hz, medium.carrierHz))} km/h)` : ''}`;
  warn(
    `${what} at ${told(dopplerHz)} is beyond the unambiguous Doppler of ±${told(prfHz / 2)}, ` +
      `and will appear at ${told(dopplerHz - prfHz * Math.round(dopplerHz / prfHz))}`,
    { param, suggestion: `Raise the PRF above ${fourDigits(2 * Math.abs(dopplerHz))} Hz.` },
  );
}
