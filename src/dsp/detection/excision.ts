/** Finds bursts of noise in a dwell (pulses × ranges, complex) and mends the cells that they hit. */
import { select } from '../select.ts';
import { runsOf } from './region.ts';

/** The median step is taken from at most so many pulses. */
const MOST_SAMPLED = 255;

export class ImpulseExcisor {
  readonly #pulses: number;
  readonly #columns: number;
  readonly #factor: number;
  readonly #sampled: Float64Array;

  /** A cell is hit if it differs from both neighbouring pulses by `factor` times the usual power. */
  constructor(pulses: number, columns: number, factor: number) {
    this.#pulses = pulses;
    this.#columns = columns;
    this.#factor = factor;
    this.#sampled = new Float64Array(Math.min(MOST_SAMPLED, pulses - 1));
  }

  /** Works in place, and gives the number of cells that it replaced. */
  excise(dwell: Float32Array): number {
    let replaced = 0;
    for (let column = 0; column < this.#columns; column++) {
      const hits = this.#findHits(dwell, column);
      for (const { first, length } of runsOf(hits)) this.#bridge(dwell, column, first - 1, first + length);
      replaced += hits.length;
    }
    return replaced;
  }

  /** Steps between pulses cancel slow clutter, so a burst shows even when it is weaker than the sea. */
  #findHits(dwell: Float32Array, column: number): number[] {
    const [pulses, sampled] = [this.#pulses, this.#sampled];
    const step = (from: number, to: number): number => {
      const a = 2 * (from * this.#columns + column);
      const b = 2 * (to * this.#columns + column);
      return (dwell[a] - dwell[b]) ** 2 + (dwell[a + 1] - dwell[b + 1]) ** 2;
    };
    for (let at = 0; at < sampled.length; at++) {
      const pulse = Math.floor((at * (pulses - 1)) / sampled.length);
      sampled[at] = step(pulse, pulse + 1);
    }
    const limit = (this.#factor * select(sampled, sampled.length >> 1)) / Math.LN2;
    const hits: number[] = [];
    for (let pulse = 0; pulse < pulses; pulse++) {
      const before = pulse > 0 ? pulse - 1 : 2;
      const after = pulse < pulses - 1 ? pulse + 1 : pulses - 3;
      if (step(pulse, before) > limit && step(pulse, after) > limit) hits.push(pulse);
    }
    return hits.length < pulses ? hits : [];
  }

  /** A straight line between two good pulses. Zeros would spread the clutter over all Dopplers. */
  #bridge(dwell: Float32Array, column: number, before: number, after: number): void {
    const at = (pulse: number): number => 2 * (pulse * this.#columns + column);
    const [from, to] = [at(before < 0 ? after : before), at(after < this.#pulses ? after : before)];
    for (let pulse = before + 1; pulse < after; pulse++) {
      const share = (pulse - before) / (after - before);
      for (const part of [0, 1]) {
        dwell[at(pulse) + part] = (1 - share) * dwell[from + part] + share * dwell[to + part];
      }
    }
  }
}
