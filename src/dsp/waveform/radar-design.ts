/** From what a pulse-Doppler radar must see to its bandwidth, pulse length, PRF and pulse count. */
import { significant } from '../../quantities.ts';
import {
  braggFrequencyHz,
  dopplerToSpeedKmh,
  rangeToRoundTripS,
  roundTripToRangeKm,
  speedToDopplerHz,
} from '../units.ts';
import { BARKER_LENGTHS } from './sequences.ts';

export interface Requirements {
  readonly carrierHz: number;
  readonly minRangeKm: number;
  readonly maxRangeKm: number;
  readonly rangeResolutionKm: number;
  /** Radial, towards the radar or away. */
  readonly maxSpeedKmh: number;
  readonly speedResolutionKmh: number;
  readonly maxBandwidthHz?: number;
  readonly maxDwellS?: number;
  readonly maxDutyCycle?: number;
}

export interface RadarDesign {
  readonly bandwidthHz: number;
  readonly pulseS: number;
  readonly prfHz: number;
  readonly pulses: number;
  /** The time-bandwidth product. */
  readonly chips: number;
  /** The longest code of each family that fits the pulse. */
  readonly codes: readonly string[];
  readonly dwellS: number;
  readonly dutyCycle: number;
  /** Every PRF between these meets the ranges and the speeds, with this pulse. */
  readonly lowestPrfHz: number;
  readonly highestPrfHz: number;
  readonly minRangeKm: number;
  readonly unambiguousRangeKm: number;
  readonly rangeCellKm: number;
  readonly dopplerCellHz: number;
  readonly speedCellKmh: number;
  readonly unambiguousSpeedKmh: number;
  readonly processingGainDb: number;
  /** The first speeds whose Doppler is a multiple of the PRF, and so looks like none. */
  readonly blindSpeedsKmh: readonly number[];
  /** At plus and minus this speed, a target hides in the sea's Bragg lines. */
  readonly braggSpeedKmh: number;
}

export interface Conflict {
  readonly requirement: keyof Requirements;
  readonly reason: string;
  /** The nearest value that would lift this conflict. */
  readonly achievable: number;
}

export type DesignOutcome =
  | { readonly feasible: true; readonly design: RadarDesign }
  | { readonly feasible: false; readonly conflicts: readonly Conflict[] };

const ROUNDING = 1e-9;

/** To three significant digits, in the direction that keeps a limit. */
function round(value: number, direction: (value: number) => number = Math.round): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 2);
  return significant(direction(significant(value / unit, 12)) * unit, 3);
}

function longestCodes(chips: number): string[] {
  if (chips < 2) return [];
  const lengths = {
    barker: BARKER_LENGTHS.findLast((length) => length <= chips),
    golay: 2 ** Math.floor(Math.log2(chips)),
    mseq: 2 ** Math.floor(Math.log2(chips + 1)) - 1,
    frank: Math.floor(Math.sqrt(chips)) ** 2,
    'p4-': chips,
  };
  return Object.entries(lengths).flatMap(([family, length]) => (length === 1 ? [] : `${family}${length}`));
}

/** The longest pulse, and then the shortest period, in whole chips: that puts most energy on the target. */
function timingOf(needs: Requirements, bandwidthHz: number): { chips: number; periodChips: number } {
  const { maxDutyCycle = 1 } = needs;
  const listeningChips = Math.ceil(rangeToRoundTripS(needs.maxRangeKm) * bandwidthHz - ROUNDING);
  const mostPeriodChips = Math.floor(
    bandwidthHz / (2 * speedToDopplerHz(needs.maxSpeedKmh, needs.carrierHz)),
  );
  const mostChips = Math.min(
    rangeToRoundTripS(needs.minRangeKm) * bandwidthHz,
    mostPeriodChips - listeningChips,
    (listeningChips * maxDutyCycle) / (1 - maxDutyCycle),
  );
  const chips = Math.max(1, Math.floor(mostChips + ROUNDING));
  return { chips, periodChips: Math.max(listeningChips + chips, Math.ceil(chips / maxDutyCycle - ROUNDING)) };
}

function draft(needs: Requirements): RadarDesign {
  const { carrierHz, maxBandwidthHz = Number.POSITIVE_INFINITY } = needs;
  const leastBandwidthHz = 1 / rangeToRoundTripS(needs.rangeResolutionKm);
  const bandwidthHz = Math.min(
    round(leastBandwidthHz, Math.ceil),
    Math.max(leastBandwidthHz, maxBandwidthHz),
  );
  const { chips, periodChips } = timingOf(needs, bandwidthHz);
  const [pulseS, prfHz] = [chips / bandwidthHz, bandwidthHz / periodChips];
  // An even count suits a complementary pair too.
  const pulses = 2 * Math.ceil(prfHz / speedToDopplerHz(needs.speedResolutionKmh, carrierHz) / 2);
  const speedOf = (dopplerHz: number): number => dopplerToSpeedKmh(dopplerHz, carrierHz);
  return {
    bandwidthHz,
    pulseS,
    prfHz,
    pulses,
    chips,
    codes: longestCodes(chips),
    dwellS: pulses / prfHz,
    dutyCycle: chips / periodChips,
    lowestPrfHz: 2 * speedToDopplerHz(needs.maxSpeedKmh, carrierHz),
    highestPrfHz: 1 / (rangeToRoundTripS(needs.maxRangeKm) + pulseS),
    minRangeKm: roundTripToRangeKm(pulseS),
    unambiguousRangeKm: roundTripToRangeKm(1 / prfHz),
    rangeCellKm: roundTripToRangeKm(1 / bandwidthHz),
    dopplerCellHz: prfHz / pulses,
    speedCellKmh: speedOf(prfHz / pulses),
    unambiguousSpeedKmh: speedOf(prfHz / 2),
    processingGainDb: 10 * Math.log10(chips * pulses),
    blindSpeedsKmh: [0, 1, 2].map((multiple) => speedOf(multiple * prfHz)),
    braggSpeedKmh: speedOf(braggFrequencyHz(carrierHz)),
  };
}

function conflictsOf(needs: Requirements, design: RadarDesign): Conflict[] {
  const { carrierHz, maxSpeedKmh, maxBandwidthHz = carrierHz, maxDwellS = Number.POSITIVE_INFINITY } = needs;
  const mostBandwidthHz = Math.min(maxBandwidthHz, carrierHz);
  const crossingS = (3600 * design.rangeCellKm) / maxSpeedKmh;
  const mostDwellS = Math.min(maxDwellS, crossingS);
  const dwellLimit = maxDwellS < crossingS ? 'the limit is' : 'the fastest target crosses a range cell in';
  const mostPulses = Math.max(2, 2 * Math.floor((mostDwellS * design.prfHz) / 2));
  const conflicts: (Conflict | false)[] = [
    design.bandwidthHz > mostBandwidthHz && {
      requirement: 'rangeResolutionKm',
      reason: `it needs a bandwidth of ${round(design.bandwidthHz)} Hz, and only ${mostBandwidthHz} Hz is there`,
      achievable: round(roundTripToRangeKm(1 / mostBandwidthHz), Math.ceil),
    },
    design.minRangeKm > needs.minRangeKm * (1 + ROUNDING) && {
      requirement: 'minRangeKm',
      reason: `the receiver is deaf while even one chip is sent, which is out to ${round(design.minRangeKm)} km`,
      achievable: round(design.minRangeKm, Math.ceil),
    },
    design.prfHz < design.lowestPrfHz && {
      requirement: 'maxSpeedKmh',
      reason:
        `it needs a PRF of at least ${round(design.lowestPrfHz)} Hz, and echoes from ${needs.maxRangeKm} km ` +
        `allow ${round(design.prfHz)} Hz at most; a nearer range or a lower carrier would help`,
      achievable: round(design.unambiguousSpeedKmh, Math.floor),
    },
    design.dwellS > mostDwellS && {
      requirement: 'speedResolutionKmh',
      reason: `it needs a dwell of ${round(design.dwellS)} s, and ${dwellLimit} ${round(mostDwellS)} s`,
      achievable: round(dopplerToSpeedKmh(design.prfHz / mostPulses, carrierHz), Math.ceil),
    },
  ];
  return conflicts.filter((conflict) => conflict !== false);
}

export function designRadar(needs: Requirements): DesignOutcome {
  const design = draft(needs);
  const conflicts = conflictsOf(needs, design);
  return conflicts.length === 0 ? { feasible: true, design } : { feasible: false, conflicts };
}
