/** Ionospheric losses of one hop, one way, by Recommendation ITU-R P.533. */

import { mean } from 'd3-array';
import { DIURNAL_EXPONENT, NOON_ABSORPTION, NOON_ABSORPTION_STEP_DEG } from './absorption-tables.ts';
import { cosDeg, EARTH_RADIUS_KM, toDegrees, toRadians } from './geometry.ts';
import { blend, bracket, polynomial } from './interpolation.ts';
import { modifiedDipDeg } from './ionosphere/magnetic-field.ts';

/** Where a ray crosses 90 km, on its way up or down. */
export interface PenetrationPoint {
  readonly latDeg: number;
  readonly foEMhz: number;
  /** At 100 km. */
  readonly dipDeg: number;
  readonly solarZenithDeg: number;
  readonly noonSolarZenithDeg: number;
}

export interface AbsorbedHop {
  readonly frequencyHz: number;
  readonly elevationDeg: number;
  /** 1 to 12. */
  readonly month: number;
  readonly rz12: number;
  /** The gyrofrequency times the sine of the dip, at 100 km over the middle of the path. */
  readonly longitudinalGyroMhz: number;
  readonly points: readonly PenetrationPoint[];
}

const PENETRATION_HEIGHT_KM = 90;
const INCIDENCE_HEIGHT_KM = 110;
const HIGHEST_DIP_DEG = 70;
const NOON_LATITUDES_DEG = NOON_ABSORPTION[0].map((_, node) => node * NOON_ABSORPTION_STEP_DEG);
const PENETRATION_BELOW_FOE = [0.225, 0.159, 0.044, -0.027, 0.127, 0.04, -0.093];
const PENETRATION_ABOVE_FOE = [0.375, -0.049, 0.054, 0.034, -0.027, -0.07, 0.043];

/** The angle from the vertical at which a straight ray reaches a height. */
function incidenceDeg(elevationDeg: number, heightKm: number): number {
  return toDegrees(Math.asin((EARTH_RADIUS_KM * cosDeg(elevationDeg)) / (EARTH_RADIUS_KM + heightKm)));
}

/** The ground range from either end of a hop to the nearer penetration point. */
export function penetrationRangeKm(elevationDeg: number): number {
  return EARTH_RADIUS_KM * toRadians(90 - elevationDeg - incidenceDeg(elevationDeg, PENETRATION_HEIGHT_KM));
}

/** The share of the absorbing layer that a ray passes, from its equivalent vertical frequency over foE. */
function penetrationFactor(ratio: number): number {
  const wholeLayer = 0.34;
  if (ratio > 2.2) return 1 + (0.02 * Math.max(0, 10 - ratio)) / 7.8 / wholeLayer;
  const fitted =
    ratio <= 1
      ? polynomial(PENETRATION_BELOW_FOE, (ratio - 0.475) / 0.475)
      : polynomial(PENETRATION_ABOVE_FOE, (ratio - 1.65) / 0.55);
  return Math.min(fitted, 0.53) / wholeLayer;
}

function diurnalExponent({ latDeg, dipDeg }: PenetrationPoint, month: number): number {
  const { breakDeg, below, above } = DIURNAL_EXPONENT[(month - 1 + (latDeg < 0 ? 6 : 0)) % 12];
  const deg = Math.min(modifiedDipDeg(Math.abs(dipDeg), latDeg), HIGHEST_DIP_DEG);
  return deg <= breakDeg
    ? polynomial(below, (2 * deg) / breakDeg - 1)
    : polynomial(above, (2 * (deg - breakDeg)) / (HIGHEST_DIP_DEG - breakDeg) - 1);
}

/** The absorption factor at a point's hour. As in the ITU program, both hemispheres take the calendar month. */
function absorptionFactor(point: PenetrationPoint, month: number): number {
  const exponent = diurnalExponent(point, month);
  const sunlight = (zenithDeg: number): number =>
    Math.max(0.02, cosDeg(0.881 * Math.min(zenithDeg, 102)) ** exponent);
  const atNoon = blend(
    bracket(NOON_LATITUDES_DEG, Math.abs(point.latDeg)),
    (node) => NOON_ABSORPTION[month - 1][node],
  );
  return (atNoon * sunlight(point.solarZenithDeg)) / sunlight(point.noonSolarZenithDeg);
}

/** L_i, the loss in the D and lower E regions. */
export function nonDeviativeAbsorptionDb(hop: AbsorbedHop): number {
  const frequencyMhz = hop.frequencyHz / 1e6;
  const cosIncidence = cosDeg(incidenceDeg(hop.elevationDeg, INCIDENCE_HEIGHT_KM));
  const factor = mean(
    hop.points,
    (point) =>
      absorptionFactor(point, hop.month) * penetrationFactor((frequencyMhz * cosIncidence) / point.foEMhz),
  );
  const activity = 1 + 0.0067 * Math.min(hop.rz12, 160);
  return (
    (activity * (factor ?? 0)) / ((frequencyMhz + Math.abs(hop.longitudinalGyroMhz)) ** 2 * cosIncidence)
  );
}

/** L_m, what is lost when only scatter returns a wave from a layer that can no longer reflect it. */
export function aboveMufLossDb(frequencyHz: number, mufHz: number, layer: 'E' | 'F'): number {
  const excess = Math.max(frequencyHz / mufHz - 1, 0);
  return layer === 'E' ? Math.min(81, 130 * excess ** 2) : Math.min(62, 36 * Math.sqrt(excess));
}
