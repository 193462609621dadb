import { sinc } from '../filter-design.ts';
import type { Arena } from '../kernels/arena.ts';
import { addScaled, scale } from '../vector.ts';
import { kaiserAt } from '../windows.ts';

/** Rows of a pulse train, in samples. */
export interface RowGeometry {
  /** Where row 0 starts. Whole if the period is. */
  readonly firstStart: number;
  readonly period: number;
  /** May exceed the period, so that rows overlap. */
  readonly columns: number;
}

const INTERPOLATION_REACH = 12;
const INTERPOLATION_BETA = 6;

/**
 * Cuts a complex stream into rows. Where the period is not a whole number of samples, each row is
 * interpolated to its exact start: rounding would jitter the echoes and scatter them over Doppler.
 */
export class Framer {
  /** The number of the row that is being filled. */
  row = 0;
  readonly #geometry: RowGeometry;
  readonly #reach: number;
  /** The samples from `#origin` on. */
  readonly #stage: Float32Array;
  #origin: number;
  #received = 0;

  constructor(geometry: RowGeometry, arena: Arena) {
    this.#geometry = geometry;
    this.#reach = Number.isInteger(geometry.period) ? 0 : INTERPOLATION_REACH;
    this.#stage = arena.float32(2 * (geometry.columns + 2 * this.#reach));
    this.#origin = this.#originOf(0);
  }

  /** Whether the samples so far reach past the middle of the row that is being filled. */
  get isMostlyFilled(): boolean {
    return (
      this.#received > this.#startOf(this.row) + Math.min(this.#geometry.columns, this.#geometry.period) / 2
    );
  }

  /** Takes the next samples, and pauses at each complete row for the caller to `take` it. */
  *push(samples: Float32Array): Generator<void> {
    const first = this.#received;
    this.#received += samples.length / 2;
    for (let next = first; ; ) {
      const stageEnd = this.#origin + this.#stage.length / 2;
      const [from, to] = [Math.max(next, this.#origin), Math.min(this.#received, stageEnd)];
      if (to > from) {
        this.#stage.set(samples.subarray(2 * (from - first), 2 * (to - first)), 2 * (from - this.#origin));
      }
      if (this.#received < stageEnd) return;
      next = Math.max(next, stageEnd);
      yield;
    }
  }

  /** Writes the present row, with zeros for samples that have not come, and moves on to the next. */
  take(target: Float32Array): void {
    this.#stage.fill(0, 2 * Math.max(0, this.#received - this.#origin));
    if (this.#reach === 0) target.set(this.#stage);
    else this.#interpolate(target, this.#startOf(this.row) - this.#origin);
    const origin = this.#originOf(++this.row);
    this.#stage.copyWithin(0, 2 * (origin - this.#origin));
    this.#origin = origin;
  }

  #interpolate(target: Float32Array, position: number): void {
    for (let tap = 0; tap <= 2 * this.#reach; tap++) {
      const offset = tap - position;
      const weight = sinc(offset) * kaiserAt(offset / (this.#reach + 1), INTERPOLATION_BETA);
      const shifted = this.#stage.subarray(2 * tap, 2 * (tap + this.#geometry.columns));
      if (tap === 0) scale(target, shifted, weight);
      else addScaled(target, target, shifted, weight);
    }
  }

  #startOf(row: number): number {
    return this.#geometry.firstStart + row * this.#geometry.period;
  }

  #originOf(row: number): number {
    return Math.round(this.#startOf(row)) - this.#reach;
  }
}
