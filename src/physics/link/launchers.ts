/** The two ways of finding where a ray lands: traced in three dimensions, or integrated through one profile. */

import { range } from 'd3-array';
import { remembered } from '../../remembered.ts';
import {
  bearingDeg,
  cosDeg,
  EARTH_RADIUS_KM,
  type GeoPoint,
  toDegrees,
  toRadians,
  wrap180,
} from '../geometry.ts';
import type { Ionosphere, Profile } from '../ionosphere/ionosphere.ts';
import { densityPerM3, standardCollisions } from '../rays/collisions.ts';
import { DB_PER_KM } from '../rays/equations.ts';
import { E_REGION_KM } from '../rays/ray.ts';
import { mirrorSecant } from '../rays/reach.ts';
import { SEARCH_LOOSENESS } from '../rays/scan.ts';
import { RayTracer } from '../rays/tracer.ts';
import { type Hop, type Launcher, LONGEST_PATH_KM } from './ray-fan.ts';

export function tracingLauncher(
  ionosphere: Ionosphere,
  from: GeoPoint,
  frequencyHz: number,
  azimuthDeg: number,
): Launcher {
  const toleranceKm = SEARCH_LOOSENESS * ionosphere.medium.toleranceKm;
  const tracer = new RayTracer(ionosphere, { from, frequencyMhz: frequencyHz / 1e6, toleranceKm });
  return (elevationDeg) => {
    const ray = tracer.trace({ azimuthDeg, elevationDeg, maxGroupPathKm: LONGEST_PATH_KM });
    if (ray.outcome !== 'ground') return undefined;
    const { layer, groundRangeKm, groupPathKm, apexKm } = ray;
    const turn = toRadians(wrap180(bearingDeg(from, ray.end) - azimuthDeg));
    // Under a tilt the steepest rays come down behind the radar.
    const isBehind = Math.cos(turn) < 0;
    return {
      layer,
      elevationDeg,
      grazingDeg: ray.arrivalElevationDeg,
      driftDeg: isBehind ? 0 : toDegrees(turn),
      groundRangeKm: isBehind ? -groundRangeKm : groundRangeKm,
      groupPathKm,
      apexKm,
      deviativeDb: ray.deviativeAbsorptionDb,
    };
  };
}

const HEIGHTS_KM = [...range(60, 130, 0.5), ...range(130, 300, 1), ...range(300, 701, 2)];

/**
 * One profile taken to hold along the whole hop. Taken at the middle of the hop, a steady tilt cancels out, and
 * a ray costs a hundredth of a traced one: this is what makes a search over frequencies and hours quick.
 */
export class Column {
  readonly #radiiKm: Float64Array;
  readonly #plasmaMhz2: Float64Array;
  readonly #collisionsPerS: Float64Array;
  readonly #eTopKm: number;

  /** For a ground range, the secant law at true heights, which no ray can beat. */
  readonly mufCeilingHz = remembered((groundRangeKm: number): number => {
    const mhz = this.#radiiKm.map(
      (radiusKm, i) =>
        Math.sqrt(this.#plasmaMhz2[i]) * mirrorSecant(groundRangeKm, radiusKm - EARTH_RADIUS_KM),
    );
    return 1e6 * Math.max(...mhz);
  });

  constructor(profile: Profile) {
    const plasma = HEIGHTS_KM.map((heightKm) => profile(heightKm) ** 2);
    // No ray turns above the highest peak.
    const count = Math.max(2, plasma.indexOf(Math.max(...plasma)) + 1);
    const heightsKm = HEIGHTS_KM.slice(0, count);
    this.#radiiKm = Float64Array.from(heightsKm, (heightKm) => EARTH_RADIUS_KM + heightKm);
    this.#plasmaMhz2 = Float64Array.from(plasma.slice(0, count));
    this.#collisionsPerS = Float64Array.from(heightsKm, (heightKm, i) =>
      standardCollisions(heightKm, densityPerM3(plasma[i])),
    );
    const ePeakKm = HEIGHTS_KM.findLast(
      (heightKm, i) => heightKm < E_REGION_KM.top && plasma[i + 1] < plasma[i],
    );
    this.#eTopKm = Math.max(E_REGION_KM.peak, ePeakKm ?? 0);
  }

  launcher(frequencyHz: number): Launcher {
    const radii = this.#radiiKm;
    const squares = new Float64Array(radii.length);
    const deviativeDbPerKm = new Float64Array(radii.length);
    for (let i = 0; i < radii.length; i++) {
      const x = this.#plasmaMhz2[i] / (frequencyHz / 1e6) ** 2;
      squares[i] = (1 - x) * radii[i] ** 2;
      const dbPerKm = (DB_PER_KM * this.#collisionsPerS[i] * x) / 2;
      deviativeDbPerKm[i] = dbPerKm * (1 - Math.sqrt(Math.max(0, 1 - x)));
    }
    return (elevationDeg) => this.#integrate(squares, deviativeDbPerKm, elevationDeg);
  }

  /** With p = Rₑ cos β and Q = n²r² − p², linear between the heights: dP′ = r dr/√Q and dθ = p dr/(r√Q). */
  #integrate(squares: Float64Array, deviativeDbPerKm: Float64Array, elevationDeg: number): Hop | undefined {
    const radii = this.#radiiKm;
    const p = EARTH_RADIUS_KM * cosDeg(elevationDeg);
    let angle = Math.acos(p / radii[0]) - toRadians(elevationDeg);
    let groupKm = Math.sqrt(radii[0] ** 2 - p * p) - Math.sqrt(EARTH_RADIUS_KM ** 2 - p * p);
    let deviativeDb = 0;
    let root = Math.sqrt(Math.max(1e-9, squares[0] - p * p));
    for (let i = 1; i < radii.length; i++) {
      const q = squares[i] - p * p;
      const nextRoot = q > 0 ? Math.sqrt(q) : 0;
      const riseKm = (radii[i] - radii[i - 1]) * (q > 0 ? 1 : (root * root) / (root * root - q));
      const radiusKm = radii[i - 1] + riseKm / 2;
      const integral = (2 * riseKm) / (root + nextRoot);
      angle += (p * integral) / radiusKm;
      groupKm += radiusKm * integral;
      deviativeDb += (radiusKm * integral * (deviativeDbPerKm[i - 1] + deviativeDbPerKm[i])) / 2;
      root = nextRoot;
      if (q > 0) continue;
      const apexKm = radii[i - 1] + riseKm - EARTH_RADIUS_KM;
      return {
        layer: apexKm <= this.#eTopKm ? 'E' : 'F',
        elevationDeg,
        grazingDeg: elevationDeg,
        driftDeg: 0,
        groundRangeKm: 2 * EARTH_RADIUS_KM * angle,
        groupPathKm: 2 * groupKm,
        apexKm,
        deviativeDb: 2 * deviativeDb,
      };
    }
    return undefined;
  }
}
