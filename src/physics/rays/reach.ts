/** The limits of a sky wave: skip distance, usable elevations and the maximum usable frequency. */
import { range } from 'd3-array';
import {
  bearingDeg,
  destinationPoint,
  EARTH_RADIUS_KM,
  type GeoPoint,
  greatCircleDistanceKm,
} from '../geometry.ts';
import { type Ionosphere, TOP_HEIGHT_KM } from '../ionosphere/ionosphere.ts';
import { checkPoint } from '../limits.ts';
import { findRoot } from '../search.ts';
import type { Apex, Wave } from './ray.ts';
import { ElevationScan } from './scan.ts';
import { lowestFrequencyMhz } from './tracer.ts';

interface Beam extends Wave {
  readonly azimuthDeg: number;
}

interface RayKind {
  /** By default either. */
  readonly layer?: Apex['layer'];
  /** By default 1. */
  readonly hops?: number;
}

const MUF_PRECISION_MHZ = 0.002;
const E_REGION_TOP_KM = 125;

/** The least ground range at which a ray comes down: 0 under the critical frequency, undefined if none does. */
export function skipDistanceKm(ionosphere: Ionosphere, beam: Beam & RayKind): number | undefined {
  const nearestKm = nearestLandingKm(ionosphere, beam);
  return nearestKm === undefined ? undefined : Math.max(0, nearestKm);
}

function nearestLandingKm(
  ionosphere: Ionosphere,
  beam: Beam & RayKind,
  farthestKm?: number,
): number | undefined {
  return new ElevationScan(ionosphere, beam, beam.azimuthDeg, beam.hops, farthestKm).nearest(beam.layer)
    ?.alongKm;
}

/** The lowest and the highest elevation at which a ray comes down; undefined if none does. */
export function usableElevationsDeg(ionosphere: Ionosphere, beam: Beam): [number, number] | undefined {
  return new ElevationScan(ionosphere, beam, beam.azimuthDeg).usableElevationsDeg();
}

/** sec φ at a mirror of this height, for a hop of this length. */
export function mirrorSecant(hopKm: number, heightKm: number): number {
  const halfAngle = hopKm / (2 * EARTH_RADIUS_KM);
  return Math.hypot(1, Math.sin(halfAngle) / (heightKm / EARTH_RADIUS_KM + 1 - Math.cos(halfAngle)));
}

/** The secant law with true heights. Virtual heights are greater, so the MUF is a little under this. */
function mufCeilingMhz(
  ionosphere: Ionosphere,
  middle: GeoPoint,
  hopKm: number,
  layer?: Apex['layer'],
): number {
  const profile = ionosphere.profileAt(middle);
  const heightsKm = range(
    layer === 'F' ? E_REGION_TOP_KM : 1,
    layer === 'E' ? E_REGION_TOP_KM : TOP_HEIGHT_KM,
  );
  return Math.max(...heightsKm.map((heightKm) => profile(heightKm) * mirrorSecant(hopKm, heightKm)));
}

/**
 * The basic MUF: the frequency whose skip distance is the length of the path. Undefined if the layer returns
 * no ray that far or nearer at any frequency.
 */
export function maximumUsableFrequencyMhz(
  ionosphere: Ionosphere,
  path: Omit<Wave, 'frequencyMhz'> & RayKind & { readonly to: GeoPoint },
): number | undefined {
  const { from, to, layer, hops = 1 } = path;
  checkPoint(to);
  const [azimuthDeg, rangeKm] = [bearingDeg(from, to), greatCircleDistanceKm(from, to)];
  // Positive while the skip distance is short of the target; bounded, so that "no ray at all" has a value too.
  const margin = (frequencyMhz: number): number => {
    const skipKm = nearestLandingKm(ionosphere, { ...path, azimuthDeg, frequencyMhz }, rangeKm) ?? Infinity;
    return (rangeKm + 1000) / (Math.max(skipKm, -500) + 1000) - 1;
  };
  const middle = destinationPoint(from, azimuthDeg, rangeKm / 2);
  const lowestMhz = lowestFrequencyMhz(path);
  let low = Math.max(lowestMhz, 0.9 * mufCeilingMhz(ionosphere, middle, rangeKm / hops, layer));
  let valueAtLow = margin(low);
  const factor = valueAtLow > 0 ? 1.1 : 1 / 1.1;
  for (let high = low * factor; high >= lowestMhz; high *= factor) {
    const valueAtHigh = margin(high);
    if (valueAtLow > 0 !== valueAtHigh > 0) {
      return findRoot(margin, { low, high, valueAtLow, valueAtHigh }, MUF_PRECISION_MHZ, 2e-5);
    }
    [low, valueAtLow] = [high, valueAtHigh];
  }
  return undefined;
}
