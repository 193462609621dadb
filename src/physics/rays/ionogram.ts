/** Ionograms, and M(3000)F2 read from one. */
import { greatest, range } from 'd3-array';
import { InputError } from '../../errors.ts';
import type { GeoPoint } from '../geometry.ts';
import { type Ionosphere, type Profile, TOP_HEIGHT_KM } from '../ionosphere/ionosphere.ts';
import type { MagneticField } from '../ionosphere/magnetic-field.ts';
import { withoutGradients } from '../ionosphere/stratified.ts';
import { findMaximum } from '../search.ts';
import { findModes, type Link, type Mode } from './modes.ts';
import type { Apex, Wave } from './ray.ts';
import { mirrorSecant } from './reach.ts';
import { FREQUENCY_LIMITS_MHZ, lowestFrequencyMhz, traceRay } from './tracer.ts';

export interface Echo {
  readonly frequencyMhz: number;
  /** c × the delay / 2. */
  readonly virtualHeightKm: number;
  readonly trueHeightKm: number;
  readonly layer: Apex['layer'];
}

type Sounder = Omit<Wave, 'frequencyMhz'>;

/** The allowance for the ionosphere's curvature in the standard transmission curve for 3000 km. */
const CURVATURE_FACTOR = 1.115;
const STANDARD_HOP_KM = 3000;

function echoAt(overhead: Ionosphere, sounder: Sounder, frequencyMhz: number): Echo | undefined {
  const ray = traceRay(overhead, { ...sounder, frequencyMhz, azimuthDeg: 0, elevationDeg: 90 });
  if (ray.outcome !== 'ground') return undefined;
  return { frequencyMhz, virtualHeightKm: ray.groupPathKm / 2, trueHeightKm: ray.apexKm, layer: ray.layer };
}

interface Sweep {
  readonly frequenciesMhz: readonly number[];
}

const usableOf = (sweep: Sounder & Sweep): number[] =>
  sweep.frequenciesMhz.filter((frequencyMhz) => !(frequencyMhz < lowestFrequencyMhz(sweep)));

/** The echoes from the profile overhead. A frequency that passes through gives none. */
export function verticalIonogram(ionosphere: Ionosphere, sweep: Sounder & Sweep): Echo[] {
  const overhead = withoutGradients(ionosphere, sweep.from);
  return usableOf(sweep).flatMap((frequencyMhz) => echoAt(overhead, sweep, frequencyMhz) ?? []);
}

/** Every mode between two points, at each frequency. */
export function obliqueIonogram(ionosphere: Ionosphere, sweep: Omit<Link, 'frequencyMhz'> & Sweep): Mode[] {
  return usableOf(sweep).flatMap((frequencyMhz) => findModes(ionosphere, { ...sweep, frequencyMhz }));
}

/** The greatest plasma frequency in a profile, and its height. */
export function profilePeak(profile: Profile): { criticalMhz: number; heightKm: number } {
  const nearKm = greatest(range(0, TOP_HEIGHT_KM, 0.5), profile) ?? 0;
  const heightKm = findMaximum(profile, nearKm - 0.5, nearKm + 0.5, 1e-4);
  return { criticalMhz: profile(heightKm), heightKm };
}

export interface TransmissionFactor {
  readonly foF2Mhz: number;
  readonly muf3000Mhz: number;
  readonly m3000F2: number;
}

/** The frequency at which a path of 3000 km is served by the same virtual height as this echo. */
export function transmissionFrequencyMhz(echo: Pick<Echo, 'frequencyMhz' | 'virtualHeightKm'>): number {
  return CURVATURE_FACTOR * echo.frequencyMhz * mirrorSecant(STANDARD_HOP_KM, echo.virtualHeightKm);
}

/** As it is scaled from an ionogram: where the transmission curve touches the ordinary trace of the top layer. */
export function transmissionCurveFactor(
  ionosphere: Ionosphere,
  point: GeoPoint,
  field?: MagneticField,
): TransmissionFactor {
  const overhead = withoutGradients(ionosphere, point);
  const foF2Mhz = profilePeak(ionosphere.profileAt(point)).criticalMhz;
  if (foF2Mhz < 3 * FREQUENCY_LIMITS_MHZ[0]) {
    throw new InputError('the profile has no layer that returns an echo.');
  }
  const sounder: Sounder = { from: point, magnetoionic: field && { field, mode: 'ordinary' } };
  const obliqueMhz = (share: number): number => {
    const echo = echoAt(overhead, sounder, share * foF2Mhz);
    return echo ? transmissionFrequencyMhz(echo) : 0;
  };
  // Coming down from foF2 finds the F2 layer's tangent before that of any lower layer.
  const step = 0.02;
  let share = 1 - step;
  while (share > 0.4 && obliqueMhz(share - step) >= obliqueMhz(share)) share -= step;
  const muf3000Mhz = obliqueMhz(findMaximum(obliqueMhz, share - step, share + step, 1e-4));
  return { foF2Mhz, muf3000Mhz, m3000F2: muf3000Mhz / foF2Mhz };
}
