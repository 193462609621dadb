/** Homing: the rays that join two points. */
import { bearingDeg, type GeoPoint, greatCircleDistanceKm } from '../geometry.ts';
import type { Ionosphere } from '../ionosphere/ionosphere.ts';
import { checkCount, checkPoint } from '../limits.ts';
import { findRoot } from '../search.ts';
import type { LandedRay, Wave } from './ray.ts';
import { areOnOneBranch, ElevationScan, leanSensitivityKm, type Shot, STEEPEST_DEG } from './scan.ts';
import { MOST_HOPS } from './tracer.ts';

export interface Mode extends LandedRay {
  readonly hops: number;
  /** A low ray lands nearer as it is raised; a high (Pedersen) ray lands farther. */
  readonly branch: 'low' | 'high';
  /** d(ground range)/d(elevation). Where it is large the ray tube has spread and the mode is weak. */
  readonly rangeSlopeKmPerDeg: number;
  /** From the landing point to the target. */
  readonly missKm: number;
}

export interface Link extends Wave {
  readonly to: GeoPoint;
  /** By default 1. */
  readonly maxHops?: number;
  readonly keepPath?: boolean;
}

/** A ray that grazes a peak magnifies the integrator's errors, and may not get as close as the others. */
const WORST_MISS_KM = 1;
const SLOPE_SPAN_KM = 3;
const LONGEST_WALK_DEG = 1;
const MOST_CORRECTIONS = 10;

/** Stands for the range of a ray beyond a cusp, which is always on the long side. */
const OVERSHOOT_KM = 1000;

/** Follows one branch of the range curve to the target. */
class Homing {
  #best: Shot;
  #lean: number;
  #slopeKmPerDeg: number;
  readonly #aimKm: number;
  readonly #scan: ElevationScan;
  readonly #rangeKm: number;
  readonly #bracket: [Shot, Shot];

  constructor(scan: ElevationScan, rangeKm: number, bracket: [Shot, Shot]) {
    this.#scan = scan;
    this.#rangeKm = rangeKm;
    this.#bracket = bracket;
    const [low, high] = bracket;
    this.#lean = low.lean;
    this.#best = Math.abs(low.alongKm - rangeKm) < Math.abs(high.alongKm - rangeKm) ? low : high;
    this.#slopeKmPerDeg = (high.alongKm - low.alongKm) / (high.elevationDeg - low.elevationDeg);
    this.#aimKm = Math.max(1e-4, 50 * scan.resolutionDeg);
  }

  solve(keepPath: boolean): Mode | undefined {
    this.#closeIn(...this.#bracket);
    let leftKmPerLean = leanSensitivityKm(this.#best);
    for (let i = 0; i < MOST_CORRECTIONS && Math.abs(this.#best.leftKm) > this.#aimKm; i++) {
      const { leftKm } = this.#best;
      const change = -leftKm / leftKmPerLean;
      this.#lean += change;
      if (!this.#regainRange()) return undefined;
      // A disturbance focuses rays sideways too. Small changes are left out: they are mostly noise.
      const movedKm = this.#best.leftKm - leftKm;
      if (Math.abs(movedKm) > 10 * this.#aimKm) leftKmPerLean = movedKm / change;
    }
    const { alongKm, leftKm, elevationDeg } = this.#best;
    const missKm = Math.hypot(alongKm - this.#rangeKm, leftKm);
    const { ray } = keepPath ? this.#scan.shoot(elevationDeg, this.#lean, true) : this.#best;
    if (!ray || missKm > WORST_MISS_KM) return undefined;
    const branch = this.#slopeKmPerDeg < 0 ? 'low' : 'high';
    return { ...ray, hops: ray.landings.length, branch, rangeSlopeKmPerDeg: this.#localSlope(), missKm };
  }

  #shoot(elevationDeg: number): Shot {
    return this.#scan.shoot(Math.max(0, Math.min(STEEPEST_DEG, elevationDeg)), this.#lean);
  }

  #overshootKm(shot: Shot): number {
    return areOnOneBranch(shot, this.#best) ? shot.alongKm - this.#rangeKm : OVERSHOOT_KM;
  }

  #closeIn(a: Shot, b: Shot): void {
    const [valueAtLow, valueAtHigh] = [this.#overshootKm(a), this.#overshootKm(b)];
    this.#best = Math.abs(valueAtLow) < Math.abs(valueAtHigh) ? a : b;
    const overshootAt = (elevationDeg: number): number => {
      const shot = this.#shoot(elevationDeg);
      const overshootKm = this.#overshootKm(shot);
      if (Math.abs(overshootKm) < Math.abs(this.#overshootKm(this.#best))) this.#best = shot;
      return overshootKm;
    };
    const bracket = { low: a.elevationDeg, high: b.elevationDeg, valueAtLow, valueAtHigh };
    findRoot(overshootAt, bracket, this.#scan.resolutionDeg / 300, this.#aimKm);
  }

  /** After a change of lean, walks along the branch until the range is bracketed again. */
  #regainRange(): boolean {
    let previous = this.#shoot(this.#best.elevationDeg);
    if (previous.ray && previous.ray.layer === this.#best.ray?.layer) this.#best = previous;
    const overshootKm = this.#overshootKm(previous);
    if (Math.abs(overshootKm) <= this.#aimKm) return true;
    let stepDeg = (-1.1 * Math.min(overshootKm, 100)) / this.#slopeKmPerDeg;
    for (let i = 0; i < 12; i++, stepDeg *= 2) {
      const shot = this.#shoot(
        previous.elevationDeg + Math.max(-LONGEST_WALK_DEG, Math.min(LONGEST_WALK_DEG, stepDeg)),
      );
      if (this.#overshootKm(shot) * overshootKm <= 0) {
        this.#closeIn(previous, shot);
        return true;
      }
      if (areOnOneBranch(shot, this.#best)) this.#best = shot;
      previous = shot;
    }
    return false;
  }

  #localSlope(): number {
    const stepDeg = Math.min(0.03, SLOPE_SPAN_KM / Math.abs(this.#slopeKmPerDeg));
    const [low, high] = [-stepDeg, stepDeg]
      .map((offsetDeg) => this.#shoot(this.#best.elevationDeg + offsetDeg))
      .map((shot) => (areOnOneBranch(shot, this.#best) ? shot : this.#best));
    return (high.alongKm - low.alongKm) / (high.elevationDeg - low.elevationDeg) || this.#slopeKmPerDeg;
  }
}

/** Two searches that start on neighbouring ripples of the range curve can end on one ray. */
function areSameRay(a: Mode, b: Mode): boolean {
  const apartKm = Math.abs((a.elevationDeg - b.elevationDeg) * a.rangeSlopeKmPerDeg);
  const isAlike = a.hops === b.hops && a.branch === b.branch && Math.abs(a.apexKm - b.apexKm) < 0.1;
  return isAlike && apartKm < 2 * WORST_MISS_KM;
}

/** Every ray from `from` that lands on `to`, in order of elevation. */
export function findModes(ionosphere: Ionosphere, link: Link): Mode[] {
  const { from, to, maxHops = 1, keepPath = false } = link;
  checkPoint(to);
  checkCount('the number of hops', maxHops, MOST_HOPS);
  const rangeKm = greatCircleDistanceKm(from, to);
  return Array.from(
    { length: maxHops },
    (_, i) => new ElevationScan(ionosphere, link, bearingDeg(from, to), i + 1, rangeKm),
  )
    .flatMap((scan) =>
      scan.bracketsOf(rangeKm).flatMap((bracket) => new Homing(scan, rangeKm, bracket).solve(keepPath) ?? []),
    )
    .sort((a, b) => a.elevationDeg - b.elevationDeg)
    .filter((mode, i, modes) => i === 0 || !areSameRay(mode, modes[i - 1]));
}

/** Such as "1F", "2F", or "1E1F" for a hop off each layer. */
export function hopsName({ landings }: LandedRay): string {
  const layers = landings.map(({ layer }) => layer).join('');
  return layers.replace(/E+|F+/g, (run) => `${run.length}${run[0]}`);
}

/** Such as "1F low". */
export const modeName = (mode: Mode): string => `${hopsName(mode)} ${mode.branch}`;
