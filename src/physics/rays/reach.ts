/** The limits of a sky wave: skip distance, usable elevations and the maximum usable frequency. */
import { max, range } from 'd3-array';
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
const SHARES_OF_LAST_FREQUENCY = [1, 0.99, 0.97, 0.94, 0.9];
const E_REGION_TOP_KM = 125;

/** The least ground range at which a ray comes down: 0 under the critical frequency, undefined if none does. */
export function skipDistanceKm(ionosphere: Ionosphere, beam: Beam & RayKind): number | undefined {
  const nearest = new ElevationScan(ionosphere, beam, beam.azimuthDeg, beam.hops).nearest(beam.layer);
  return nearest && Math.max(0, nearest.alongKm);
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

type Path = Omit<Wave, 'frequencyMhz'> & RayKind & { readonly to: GeoPoint };

/** The secant law with true heights. Virtual heights are greater, so the MUF is a little under this. */
function mufEstimateMhz(ionosphere: Ionosphere, { from, to, layer, hops = 1 }: Path): number {
  const rangeKm = greatCircleDistanceKm(from, to);
  const profile = ionosphere.profileAt(destinationPoint(from, bearingDeg(from, to), rangeKm / 2));
  const heightsKm = layer === 'E' ? range(1, E_REGION_TOP_KM) : range(E_REGION_TOP_KM, TOP_HEIGHT_KM);
  return Math.max(...heightsKm.map((heightKm) => profile(heightKm) * mirrorSecant(rangeKm / hops, heightKm)));
}

function layerMufMhz(ionosphere: Ionosphere, path: Path): number | undefined {
  const [azimuthDeg, rangeKm] = [bearingDeg(path.from, path.to), greatCircleDistanceKm(path.from, path.to)];
  const lowestMhz = lowestFrequencyMhz(path);
  const scanAt = (frequencyMhz: number): ElevationScan =>
    new ElevationScan(ionosphere, { ...path, frequencyMhz }, azimuthDeg, path.hops, rangeKm);
  const reachesTarget = (frequencyMhz: number): boolean =>
    frequencyMhz >= lowestMhz &&
    scanAt(frequencyMhz)
      .bracketsOf(rangeKm)
      .some(([{ ray }]) => ray?.layer === path.layer);
  let hasRaysAbove = false;
  // Positive while the skip distance is short of the target; bounded, so that "no ray at all" has a value too.
  const margin = (frequencyMhz: number): number => {
    const scan = scanAt(frequencyMhz);
    const nearest = scan.nearest(path.layer);
    const skipKm = nearest ? scan.ontoGreatCircle(nearest).alongKm : Infinity;
    const value = (rangeKm + 1000) / (Math.max(skipKm, -500) + 1000) - 1;
    if (value <= 0) hasRaysAbove = skipKm < Infinity;
    return value;
  };
  const estimateMhz = Math.max(lowestMhz, 0.9 * mufEstimateMhz(ionosphere, path));
  let [low, valueAtLow] = [estimateMhz, margin(estimateMhz)];
  const factor = valueAtLow > 0 ? 1.1 : 1 / 1.1;
  for (let high = low * factor; high >= Math.max(lowestMhz, estimateMhz / 3); high *= factor) {
    const valueAtHigh = margin(high);
    if (valueAtLow > 0 !== valueAtHigh > 0) {
      const mufMhz = findRoot(margin, { low, high, valueAtLow, valueAtHigh }, MUF_PRECISION_MHZ, 2e-5);
      if (hasRaysAbove) return mufMhz;
      // On a long path the last rays can vanish before their skip distance gets there, having reached it or not.
      return SHARES_OF_LAST_FREQUENCY.map((share) => share * (mufMhz - MUF_PRECISION_MHZ)).find(
        reachesTarget,
      );
    }
    [low, valueAtLow] = [high, valueAtHigh];
  }
  return undefined;
}

/**
 * The basic MUF: the frequency whose skip distance is the length of the path. Undefined if the path is too long
 * for so few hops, or there is no such layer.
 */
export function maximumUsableFrequencyMhz(ionosphere: Ionosphere, path: Path): number | undefined {
  checkPoint(path.from);
  checkPoint(path.to);
  if (path.layer) return layerMufMhz(ionosphere, path);
  const fMhz = layerMufMhz(ionosphere, { ...path, layer: 'F' });
  const ePath: Path = { ...path, layer: 'E' };
  const couldBeE = 1.2 * mufEstimateMhz(ionosphere, ePath) > (fMhz ?? 0);
  return max([fMhz, couldBeE ? layerMufMhz(ionosphere, ePath) : undefined], (mhz) => mhz);
}
