/** The radar equation, for an echo that goes out by one mode and comes back by another or the same. */
import { dbmToWatts, powerRatioToDb, SPEED_OF_LIGHT_KM_PER_S, wattsToDbm } from '../../dsp/units.ts';
import { azimuthPatternDb, gainAtElevationDb } from '../antenna.ts';
import { polarisationLossDb } from '../polarisation.ts';
import type { Mode } from './radial.ts';
import type { Scenario } from './scenario.ts';

/** The first six add to the echo, and the rest are losses. Those of the path are two-way. */
export interface Budget {
  readonly transmitPowerDbm: number;
  readonly transmitGainDb: number;
  readonly receiveGainDb: number;
  /** λ²/4π. */
  readonly apertureDbsm: number;
  readonly rcsDbsm: number;
  readonly focusingDb: number;
  /** 4πR² each way, with R the group path in metres. */
  readonly spreadingDb: number;
  readonly absorptionDb: number;
  readonly deviativeDb: number;
  readonly aboveMufDb: number;
  readonly polarisationDb: number;
  readonly systemDb: number;
}

/** The two modes of a round trip. A mixed pair stands for both orders, which share a delay and a Doppler. */
export type ModePair = readonly [Mode, Mode];

/** A null of a table still gets a finite number of decibels. */
const LEAST_RCS_M2 = 1e-10;

/** Each mode with itself, and then the mixed pairs. */
export function pairsOf(modes: readonly Mode[]): ModePair[] {
  const mixed = modes.flatMap((a, index) => modes.slice(index + 1).map((b): ModePair => [a, b]));
  return [...modes.map((mode): ModePair => [mode, mode]), ...mixed];
}

export const pairName = ([a, b]: ModePair): string => (a === b ? a.name : `${a.name} + ${b.name}`);

export function pairMean([a, b]: ModePair, value: (mode: Mode) => number): number {
  return (value(a) + value(b)) / 2;
}

/** c × the delay of the round trip / 2. */
export const pairRangeKm = (modes: ModePair): number => pairMean(modes, (mode) => mode.groupPathKm);

/** Without `bearingDeg` the target is in the middle of both beams. */
export function budgetOf(
  scenario: Scenario,
  [out, back]: ModePair,
  rcsM2: number,
  bearingDeg?: number,
): Budget {
  const gainDb = (antenna: Scenario['transmit'], { elevationDeg, driftDeg }: Mode): number =>
    gainAtElevationDb(antenna, elevationDeg) +
    (bearingDeg === undefined ? 0 : azimuthPatternDb(antenna, bearingDeg - driftDeg));
  const sphereDb = ({ groupPathKm }: Mode): number => powerRatioToDb(4 * Math.PI * (1000 * groupPathKm) ** 2);
  const wavelengthM = (1000 * SPEED_OF_LIGHT_KM_PER_S) / scenario.frequencyHz;
  return {
    transmitPowerDbm: wattsToDbm(scenario.powerW),
    transmitGainDb: gainDb(scenario.transmit, out),
    receiveGainDb: gainDb(scenario.receive, back),
    apertureDbsm: powerRatioToDb(wavelengthM ** 2 / (4 * Math.PI)),
    rcsDbsm: powerRatioToDb(Math.max(rcsM2, LEAST_RCS_M2)),
    focusingDb: out.focusingDb + back.focusingDb,
    spreadingDb: sphereDb(out) + sphereDb(back),
    absorptionDb: out.absorptionDb + back.absorptionDb,
    deviativeDb: out.deviativeDb + back.deviativeDb,
    aboveMufDb: out.aboveMufDb + back.aboveMufDb,
    polarisationDb: scenario.losses.polarisationDb ?? polarisationLossDb(scenario.polarisation),
    systemDb: scenario.losses.systemDb,
  };
}

export function echoPowerDbm(budget: Budget): number {
  const antennasDb = budget.transmitGainDb + budget.receiveGainDb + budget.apertureDbsm;
  const ionosphereDb = budget.absorptionDb + budget.deviativeDb + budget.aboveMufDb - budget.focusingDb;
  const lossesDb = budget.spreadingDb + ionosphereDb + budget.polarisationDb + budget.systemDb;
  return budget.transmitPowerDbm + antennasDb + budget.rcsDbsm - lossesDb;
}

/** Both orders of a mixed pair add in power: Faraday rotation gives them unrelated phases. */
export function echoPowerW(scenario: Scenario, [a, b]: ModePair, rcsM2: number, bearingDeg?: number): number {
  const powerW = (pair: ModePair): number =>
    dbmToWatts(echoPowerDbm(budgetOf(scenario, pair, rcsM2, bearingDeg)));
  return powerW([a, b]) + (a === b ? 0 : powerW([b, a]));
}
