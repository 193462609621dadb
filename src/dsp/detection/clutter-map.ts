/** What earlier scans say that each cell holds, and ways to take it out of a new scan. */
import type { Arena } from '../kernels/arena.ts';
import { address, kernels } from '../kernels/engine.ts';
import { addScaled, scale } from '../vector.ts';

export interface ClutterMemory {
  /** The first so many scans are averaged before the map is used. */
  readonly scans: number;
  /** After that, always average the latest `scans`. */
  readonly sliding?: boolean;
  /** After that, move the map by this share towards each new scan. */
  readonly weight?: number;
}

export class ClutterMap {
  readonly mean: Float32Array;
  readonly #memory: ClutterMemory;
  /** Each scan's share of the mean in this round, then sums to the end of the last round, and last this round's sum. */
  readonly #shares: readonly Float32Array[];
  #scansSeen = 0;

  constructor(arena: Arena, floats: number, memory: ClutterMemory) {
    this.mean = arena.float32(floats);
    this.#memory = memory;
    this.#shares = Array.from({ length: memory.sliding ? memory.scans + 1 : 0 }, () => arena.float32(floats));
  }

  get scansSeen(): number {
    return this.#scansSeen;
  }

  get isReady(): boolean {
    return this.#scansSeen >= this.#memory.scans;
  }

  learn(scan: Float32Array): void {
    const { mean } = this;
    const { scans, sliding, weight } = this.#memory;
    if (sliding) this.#slide(scan);
    else if (!this.isReady) addScaled(mean, mean, scan, 1 / scans);
    else if (weight) kernels.moveTowards(address(mean), address(scan), weight, mean.length);
    this.#scansSeen++;
  }

  /**
   * Van Herk's method: the latest scans are the end of one round and the start of the next. Taking a strong old
   * scan back out of a sum would leave its rounding error for ever.
   */
  #slide(scan: Float32Array): void {
    const { scans } = this.#memory;
    const [shares, at] = [this.#shares, this.#scansSeen % scans];
    const started = shares[scans];
    scale(shares[at], scan, 1 / scans);
    addScaled(started, started, shares[at], 1);
    if (at + 1 < scans) {
      addScaled(this.mean, started, shares[at + 1], 1);
      return;
    }
    this.mean.set(started);
    started.fill(0);
    for (let older = at - 1; older > 0; older--)
      addScaled(shares[older], shares[older], shares[older + 1], 1);
  }
}

/** Each row becomes the mean of the `span` rows nearest to it. */
export function averageRows(target: Float32Array, source: Float32Array, columns: number, span: number): void {
  const rows = source.length / columns;
  const sums = new Float64Array(columns);
  const include = (row: number, sign: number): void => {
    for (let column = 0; column < columns; column++) sums[column] += sign * source[row * columns + column];
  };
  for (let row = 0; row < span; row++) include(row, 1);
  for (let row = 0, first = 0; row < rows; row++) {
    if (row - (span >> 1) > first && first + span < rows) {
      include(first + span, 1);
      include(first++, -1);
    }
    for (let column = 0; column < columns; column++) {
      target[row * columns + column] = Math.max(0, sums[column]) / span;
    }
  }
}

/** target = source − clutter, or 0 where that is negative. */
export function subtractPower(target: Float32Array, source: Float32Array, clutter: Float32Array): void {
  kernels.subtractPower(address(target), address(source), address(clutter), target.length);
}

/** target = source / clutter, kept finite. */
export function dividePower(target: Float32Array, source: Float32Array, clutter: Float32Array): void {
  kernels.dividePower(address(target), address(source), address(clutter), target.length);
}
