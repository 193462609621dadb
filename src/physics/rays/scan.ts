/** Ground range as a function of elevation along one azimuth, sampled more finely where a question needs it. */

import {
  angleBetween,
  azimuthOfDirectionDeg,
  combine,
  cosDeg,
  cross,
  directionFrom,
  dot,
  EARTH_RADIUS_KM,
  sinDeg,
  toDegrees,
  unitVectorTo,
  type Vector3,
} from '../geometry.ts';
import type { Ionosphere } from '../ionosphere/ionosphere.ts';
import type { Apex, LandedRay, Wave } from './ray.ts';
import { SAME_LAYER_KM } from './ray.ts';
import { RayTracer } from './tracer.ts';

/** A ray, placed against the great circle that the scan follows. */
export interface Shot {
  /** Past 90° the ray leans backward. */
  readonly elevationDeg: number;
  /** The tangent of the angle by which the ray leaves the scan's plane, to the left. */
  readonly lean: number;
  /** Undefined, and `alongKm` infinite, if the ray did not come down. */
  readonly ray: LandedRay | undefined;
  readonly hasEscaped: boolean;
  readonly alongKm: number;
  readonly leftKm: number;
}

/** Under a tilted layer, the ray that comes straight back does not leave straight up. */
export const STEEPEST_DEG = 102;
const NEAR_VERTICAL_DEG = 70;

/** A flatter ray can escape where the layer is thin, far off, while steeper ones come down. */
const FLATTEST_FINAL_ESCAPE_DEG = 21;

const CUSP_WIDTH_DEG = 0.05;
const EXTREMUM_WIDTH_DEG = 1e-3;
const EXTREMUM_PRECISION_KM = 0.05;
const MOST_SHOTS = 2000;

/** A search traces hundreds of rays, and gives up some accuracy to do it quickly. */
export const SEARCH_LOOSENESS = 20;

export function areOnOneBranch({ ray: a }: Shot, { ray: b }: Shot): boolean {
  if (!a || !b) return false;
  return a.landings.every(({ apexKm }, hop) => Math.abs(apexKm - b.landings[hop].apexKm) < SAME_LAYER_KM);
}

/** How far a lean moves a shot's landing point sideways, under a level layer. */
export function leanSensitivityKm({ elevationDeg, ray, alongKm }: Shot): number {
  if (ray && elevationDeg > 60) return ray.groupPathKm;
  return (EARTH_RADIUS_KM * Math.sin(alongKm / EARTH_RADIUS_KM)) / cosDeg(elevationDeg);
}

/** A bound on how much a shot's range changes when it is leaned onto the great circle. */
const slackKm = ({ leftKm }: Shot): number => Math.min(10, Math.abs(leftKm));

export class ElevationScan {
  /** In order of elevation. */
  readonly shots: Shot[] = [];
  /** Rays closer together than this cannot be told apart at the medium's accuracy. */
  readonly resolutionDeg: number;
  readonly #tracer: RayTracer;
  readonly #maxGroupPathKm: number;
  readonly #up: Vector3;
  readonly #forward: Vector3;
  readonly #left: Vector3;
  readonly #hops: number;

  /** Rays that go well past `farthestKm` are given up: ducted ones would cost most of the time. */
  constructor(ionosphere: Ionosphere, wave: Wave, azimuthDeg: number, hops = 1, farthestKm = 5000 * hops) {
    this.#hops = hops;
    const toleranceKm = wave.toleranceKm ?? SEARCH_LOOSENESS * ionosphere.medium.toleranceKm;
    this.#tracer = new RayTracer(ionosphere, { ...wave, toleranceKm });
    this.#maxGroupPathKm = 1.2 * farthestKm + 2000 * hops;
    this.resolutionDeg = 3 * toleranceKm;
    this.#up = unitVectorTo(wave.from);
    this.#forward = directionFrom(wave.from, azimuthDeg);
    this.#left = cross(this.#up, this.#forward);
    // Once two steep rays in a row have escaped, steeper ones will too.
    for (let deg = 0, escaped = 0; deg <= STEEPEST_DEG && escaped < 2; deg += deg < 30 ? 3 : 6) {
      const shot = this.shoot(deg);
      this.shots.push(shot);
      escaped = shot.hasEscaped && deg >= FLATTEST_FINAL_ESCAPE_DEG ? escaped + 1 : 0;
    }
    const differ = (a: Shot, b: Shot): boolean =>
      a.ray || b.ray ? !areOnOneBranch(a, b) : a.hasEscaped !== b.hasEscaped;
    this.#refine(() => this.#between(differ, CUSP_WIDTH_DEG));
    // Just above the critical frequency there is a hole overhead. Rays beyond it belong to the opposite azimuth.
    const hole = this.shots.findIndex((shot) => shot.hasEscaped && shot.elevationDeg > NEAR_VERTICAL_DEG);
    if (hole >= 0) this.shots.length = hole + 1;
  }

  shoot(elevationDeg: number, lean = 0, keepPath = false): Shot {
    const direction = combine(
      1,
      combine(cosDeg(elevationDeg), this.#forward, sinDeg(elevationDeg), this.#up),
      lean,
      this.#left,
    );
    const ray = this.#tracer.trace({
      azimuthDeg: azimuthOfDirectionDeg(this.#tracer.wave.from, direction),
      elevationDeg: Math.max(0, 90 - toDegrees(angleBetween(this.#up, direction))),
      hops: this.#hops,
      keepPath,
      maxGroupPathKm: this.#maxGroupPathKm,
    });
    const hasEscaped = ray.outcome === 'escaped';
    if (ray.outcome !== 'ground') {
      return { elevationDeg, lean, ray: undefined, hasEscaped, alongKm: Infinity, leftKm: 0 };
    }
    const end = unitVectorTo(ray.end);
    const alongKm = EARTH_RADIUS_KM * Math.atan2(dot(end, this.#forward), dot(end, this.#up));
    const isPastAntipode = ray.groundRangeKm > Math.PI * EARTH_RADIUS_KM;
    const leftKm = EARTH_RADIUS_KM * Math.asin(dot(end, this.#left));
    return {
      elevationDeg,
      lean,
      ray,
      hasEscaped,
      alongKm: isPastAntipode ? ray.groundRangeKm : alongKm,
      leftKm,
    };
  }

  /** The same shot, leaned against the sideways drift that a tilted layer gives it. */
  ontoGreatCircle(shot: Shot): Shot {
    if (slackKm(shot) < EXTREMUM_PRECISION_KM) return shot;
    const leaned = this.shoot(shot.elevationDeg, -shot.leftKm / leanSensitivityKm(shot));
    return areOnOneBranch(leaned, shot) && Math.abs(leaned.leftKm) < Math.abs(shot.leftKm) ? leaned : shot;
  }

  /** The pairs of shots between which a ray lands at this range. */
  bracketsOf(rangeKm: number): [Shot, Shot][] {
    this.#refine(() => this.#besideCusp(rangeKm) ?? this.#besideExtremum(rangeKm));
    const inPlane = this.shots.slice(1).flatMap((high, i): [Shot, Shot][] => {
      const low = this.shots[i];
      return areOnOneBranch(low, high) && low.alongKm < rangeKm !== high.alongKm < rangeKm
        ? [[low, high]]
        : [];
    });
    return [...inPlane, ...this.shots.flatMap((_, i) => this.#bracketsOfLeanedDip(i, rangeKm))];
  }

  /** The shot that lands nearest, of those that turn in a layer or in any. */
  nearest(layer?: Apex['layer']): Shot | undefined {
    const isWanted = ({ ray }: Shot): boolean => ray !== undefined && (layer ?? ray.layer) === ray.layer;
    const best = (): Shot | undefined =>
      this.shots
        .filter(isWanted)
        .reduce<Shot | undefined>((a, b) => (a && a.alongKm <= b.alongKm ? a : b), undefined);
    this.#refine(() =>
      this.#besideExtremum((best()?.alongKm ?? 0) - 1e-9, (shot) => isWanted(shot) && shot.alongKm > 0),
    );
    return best();
  }

  /** The lowest and the highest elevation at which a ray comes down. */
  usableElevationsDeg(): [number, number] | undefined {
    this.#refine(() => this.#between((a, b) => !a.ray !== !b.ray, EXTREMUM_WIDTH_DEG));
    const landed = this.shots.filter(({ ray }) => ray).map(({ elevationDeg }) => Math.min(90, elevationDeg));
    return landed.length > 0 ? [landed[0], landed[landed.length - 1]] : undefined;
  }

  /** A dip that stops just short of the range in the scan's plane may reach it once it is leaned. */
  #bracketsOfLeanedDip(index: number, rangeKm: number): [Shot, Shot][] {
    const [before, dip, after] = [-1, 0, 1].map((offset) => this.shots[index + offset]);
    const isDip = before?.alongKm > dip.alongKm && after?.alongKm >= dip.alongKm;
    if (!isDip || dip.alongKm < rangeKm || dip.alongKm > rangeKm + slackKm(dip)) return [];
    const tip = this.ontoGreatCircle(dip);
    if (tip.alongKm >= rangeKm) return [];
    return [-1, 1].flatMap((side): [Shot, Shot][] => {
      for (let offsetDeg = CUSP_WIDTH_DEG; offsetDeg < 4; offsetDeg *= 2) {
        const flank = this.shoot(tip.elevationDeg + side * offsetDeg, tip.lean);
        if (flank.alongKm >= rangeKm) return flank.ray ? [[tip, flank]] : [];
      }
      return [];
    });
  }

  #refine(nextElevationDeg: () => number | undefined): void {
    while (this.shots.length < MOST_SHOTS) {
      const deg = nextElevationDeg();
      if (deg === undefined) return;
      const place = this.shots.findIndex(({ elevationDeg }) => elevationDeg > deg);
      this.shots.splice(place, 0, this.shoot(deg));
    }
  }

  #between(needsSplit: (low: Shot, high: Shot) => boolean, widthDeg: number): number | undefined {
    for (let i = 1; i < this.shots.length; i++) {
      const [low, high] = [this.shots[i - 1], this.shots[i]];
      const isWide = high.elevationDeg - low.elevationDeg > widthDeg;
      if (isWide && needsSplit(low, high)) return (low.elevationDeg + high.elevationDeg) / 2;
    }
    return undefined;
  }

  /** Where rays start to pass through a layer, the range grows without limit on both sides. */
  #besideCusp(rangeKm: number): number | undefined {
    return this.#between(
      (a, b) => Math.min(a.alongKm, b.alongKm) < rangeKm && !areOnOneBranch(a, b),
      this.resolutionDeg,
    );
  }

  /** Next to a sampled dip or crest whose true tip may lie on the other side of this range. */
  #besideExtremum(rangeKm: number, isWanted = (_: Shot): boolean => true): number | undefined {
    for (let i = 1; i < this.shots.length - 1; i++) {
      const [before, shot, after] = [this.shots[i - 1], this.shots[i], this.shots[i + 1]];
      if (!shot.ray || !isWanted(shot)) continue;
      const sense = Math.sign(shot.alongKm - rangeKm);
      const [fall, rise] = [sense * (before.alongKm - shot.alongKm), sense * (after.alongKm - shot.alongKm)];
      const [back, ahead] = [shot.elevationDeg - before.elevationDeg, after.elevationDeg - shot.elevationDeg];
      if (fall < 0 || rise < 0 || back + ahead < EXTREMUM_WIDTH_DEG) continue;
      // A convex curve stays on one side of its chords' continuations.
      const reachKm = Math.max((fall * ahead) / back, (rise * back) / ahead);
      if (reachKm < Math.max(EXTREMUM_PRECISION_KM, Math.abs(shot.alongKm - rangeKm) - slackKm(shot))) {
        continue;
      }
      return shot.elevationDeg + 0.382 * (ahead > back ? ahead : -back);
    }
    return undefined;
  }
}
