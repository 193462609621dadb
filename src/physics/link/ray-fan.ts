/**
 * The one-hop rays of one frequency along one azimuth, as a curve that can be asked for any ground range.
 * Elevations are halved until three rays describe an interval, and only where a question needs them.
 */
import { SAME_LAYER_KM } from '../rays/ray.ts';

/** One way, from the radar to the ground. */
export interface Hop {
  readonly layer: 'E' | 'F';
  readonly elevationDeg: number;
  /** The elevation at which it comes down. */
  readonly grazingDeg: number;
  /** The bearing of the landing point less the azimuth of launch. Tilts in the ionosphere cause it. */
  readonly driftDeg: number;
  readonly groundRangeKm: number;
  readonly groupPathKm: number;
  readonly apexKm: number;
  readonly deviativeDb: number;
}

/** A hop, with how its neighbours in the ray tube part from it. */
export interface Tube extends Hop {
  /** Negative on a low ray, positive on a high one, and 0 at the edge of the skip zone. */
  readonly rangeSlopeKmPerDeg: number;
  readonly groupSlopeKmPerDeg: number;
}

/** Undefined for a ray that does not come down. */
export type Launcher = (elevationDeg: number) => Hop | undefined;

/** What lands farther has been ducted, or has grazed a peak all the way. */
export const LONGEST_HOP_KM = 5000;
/** Rays are given up here. Following a ducted one round the Earth would cost more than the whole fan. */
export const LONGEST_PATH_KM = 1.15 * LONGEST_HOP_KM;

const FIRST_ELEVATIONS_DEG = [0, 4, 8, 12, 16, 20, 24, 30, 36, 44, 52, 60, 70, 80, 90];
/** Under a tilt, low rays can be lost while steeper ones land. Between two lost rays this steep, none does. */
const HIGHEST_WINDOW_DEG = 36;
const NARROWEST_WINDOW_DEG = 3;
/** A cusp is found this closely even if it is far away, because a whole branch can hide beside it. */
const CUSP_WIDTH_DEG = 0.3;
/** Rays that need finer aim graze a peak. Each way, they are more than 25 dB under a low ray. */
const NARROWEST_DEG = 0.002;
const EDGE_WIDTH_DEG = 0.02;
const LONGEST_PIECE_KM = 250;
/** How far the middle ray may land from half way, as a share of the piece and in km. */
const SAG_SHARE = 0.06;
const SAG_KM = 0.5;

const areNeighbours = (a?: Hop, b?: Hop): boolean =>
  a !== undefined && b !== undefined && Math.abs(a.apexKm - b.apexKm) < SAME_LAYER_KM;

const rangeOf = (hop?: Hop): number => hop?.groundRangeKm ?? Infinity;

type Triple = readonly [low: Hop, middle: Hop, high: Hop];
type Quantity = Exclude<keyof Hop, 'layer'>;

/** c₀ + c₁t + c₂t² through the three hops, which lie at t = −1, 0 and 1. */
function parabola([low, middle, high]: Triple, key: Quantity): [number, number, number] {
  return [middle[key], (high[key] - low[key]) / 2, (high[key] + low[key]) / 2 - middle[key]];
}

function tubeAt(hops: Triple, t: number): Tube {
  const halfWidthDeg = hops[2].elevationDeg - hops[1].elevationDeg;
  const value = (key: Quantity): number => {
    const [c0, c1, c2] = parabola(hops, key);
    return c0 + t * (c1 + t * c2);
  };
  const slope = (key: Quantity): number => {
    const [, c1, c2] = parabola(hops, key);
    return (c1 + 2 * t * c2) / halfWidthDeg;
  };
  return {
    layer: hops[1].layer,
    elevationDeg: value('elevationDeg'),
    grazingDeg: Math.max(0, value('grazingDeg')),
    driftDeg: value('driftDeg'),
    groundRangeKm: value('groundRangeKm'),
    groupPathKm: value('groupPathKm'),
    apexKm: value('apexKm'),
    deviativeDb: Math.max(0, value('deviativeDb')),
    rangeSlopeKmPerDeg: slope('groundRangeKm'),
    groupSlopeKmPerDeg: slope('groupPathKm'),
  };
}

function tubesWithin(hops: Triple, groundRangeKm: number): Tube[] {
  const [c0, c1, c2] = parabola(hops, 'groundRangeKm');
  const offset = c0 - groundRangeKm;
  // This form of the two roots stays exact when the parabola is nearly a line. No root gives NaN.
  const q = -(c1 + (c1 < 0 ? -1 : 1) * Math.sqrt(c1 * c1 - 4 * c2 * offset)) / 2;
  return [offset / q, q / c2]
    .filter((t) => t >= -1 && t < 1)
    .sort((a, b) => a - b)
    .map((t) => tubeAt(hops, t));
}

class Interval {
  readonly #launch: Launcher;
  #halves?: readonly [Interval, Interval];

  constructor(
    launch: Launcher,
    readonly lowDeg: number,
    readonly highDeg: number,
    readonly low: Hop | undefined,
    readonly high: Hop | undefined,
  ) {
    this.#launch = launch;
  }

  get halves(): readonly [Interval, Interval] {
    if (!this.#halves) {
      const middleDeg = (this.lowDeg + this.highDeg) / 2;
      const middle = this.#launch(middleDeg);
      this.#halves = [
        new Interval(this.#launch, this.lowDeg, middleDeg, this.low, middle),
        new Interval(this.#launch, middleDeg, this.highDeg, middle, this.high),
      ];
    }
    return this.#halves;
  }

  get #isDark(): boolean {
    const hidesNothing =
      this.highDeg - this.lowDeg < NARROWEST_WINDOW_DEG || this.lowDeg >= HIGHEST_WINDOW_DEG;
    return !this.low && !this.high && hidesNothing;
  }

  /** The ray nearest to one end that lands. */
  outermost(end: 'low' | 'high'): Hop | undefined {
    if (this[end] || this.#isDark) return this[end];
    if (this.highDeg - this.lowDeg < EDGE_WIDTH_DEG) return this.low ?? this.high;
    const [outer, inner] = end === 'low' ? this.halves : this.halves.toReversed();
    return outer.outermost(end) ?? inner.outermost(end);
  }

  collect(groundRangeKm: number, fromDeg: number, found: Tube[]): void {
    if (this.highDeg < fromDeg) return;
    const { low, high } = this;
    const widthDeg = this.highDeg - this.lowDeg;
    const nearestKm = Math.min(rangeOf(low), rangeOf(high));
    const isUnbroken = areNeighbours(low, high);
    // On both sides of a cusp the range only grows.
    const isWorthSplitting = widthDeg > (nearestKm < groundRangeKm ? NARROWEST_DEG : CUSP_WIDTH_DEG);
    if (!isUnbroken && !isWorthSplitting) return;
    if (this.#isDark) return;
    const middle = this.halves[0].high;
    if (low && middle && high && areNeighbours(low, middle) && areNeighbours(middle, high)) {
      const spanKm = Math.abs(high.groundRangeKm - low.groundRangeKm);
      const sagKm = Math.abs((low.groundRangeKm + high.groundRangeKm) / 2 - middle.groundRangeKm);
      if (groundRangeKm < nearestKm - 3 * sagKm || groundRangeKm > nearestKm + spanKm + 3 * sagKm) return;
      const isSmooth = spanKm < LONGEST_PIECE_KM && sagKm < SAG_SHARE * spanKm + SAG_KM;
      if (isSmooth || widthDeg <= NARROWEST_DEG) {
        found.push(...tubesWithin([low, middle, high], groundRangeKm));
        return;
      }
    }
    if (widthDeg > NARROWEST_DEG) for (const half of this.halves) half.collect(groundRangeKm, fromDeg, found);
  }
}

export class RayFan {
  readonly #intervals: Interval[] = [];

  /** In a `stratified` medium, every ray above one that escapes does so too. */
  constructor(launch: Launcher, medium: 'stratified' | 'tilted') {
    let low = launch(0);
    for (let i = 1; i < FIRST_ELEVATIONS_DEG.length && (low || medium === 'tilted'); i++) {
      const [lowDeg, highDeg] = FIRST_ELEVATIONS_DEG.slice(i - 1);
      const high = launch(highDeg);
      this.#intervals.push(new Interval(launch, lowDeg, highDeg, low, high));
      low = high;
    }
  }

  /** The lowest and the highest elevation from which a ray comes down. Undefined if none does. */
  usableElevationsDeg(): [number, number] | undefined {
    const lowest = this.#intervals.find((interval) => interval.outermost('low'))?.outermost('low');
    const highest = this.#intervals.findLast((interval) => interval.outermost('high'))?.outermost('high');
    return lowest && highest && [lowest.elevationDeg, highest.elevationDeg];
  }

  /**
   * The rays that land at a ground range, in order of elevation. Those under `fromDeg` may be left out.
   * The answer does not depend on earlier questions.
   */
  tubesTo(groundRangeKm: number, fromDeg = 0): Tube[] {
    const found: Tube[] = [];
    if (groundRangeKm > LONGEST_HOP_KM) return found;
    for (const interval of this.#intervals) interval.collect(groundRangeKm, fromDeg, found);
    return found;
  }
}
