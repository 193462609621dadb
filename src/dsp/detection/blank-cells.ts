import { Arena } from '../kernels/arena.ts';
import { address, kernelMemory } from '../kernels/engine.ts';
import type { Crossing } from './cfar.ts';
import { CorrelatedMean } from './correlated-mean.ts';
import { allOffsets, countCells, narrow } from './region.ts';
import { SlidingSum, wholeVectors } from './sliding-sum.ts';
import { textbookFactor } from './textbook.ts';
import type { CfarDesign } from './thresholds.ts';

/** A window with a smaller share of live cells is free of noise, and its zeros are real. */
const LEAST_LIVE_SHARE = 0.25;

/**
 * Blanked cells, such as a notch at 0 Hz, pull down the level around them. A crossing with zeros among
 * its reference cells must therefore also pass cell averaging over the others.
 */
export class BlankCellCheck {
  readonly #design: CfarDesign;
  readonly #columns: number;
  readonly #reach: number;
  readonly #factors = new Map<number, number>();
  #independentShare?: number;

  constructor(design: CfarDesign) {
    this.#design = design;
    this.#columns = design.axes.columns.count;
    this.#reach = Math.max(...allOffsets(design.region.rows));
  }

  /** `power`, in kernel memory, and `tested` hold the rows in which the crossings were found, in order of row. */
  sift(power: Float32Array, tested: Float32Array, crossings: Crossing[]): Crossing[] {
    if (!this.#isNearZeros(power, crossings)) return crossings;
    const { lives, sums } = this.#liveCellsAround(power, crossings);
    const cellsInRow: number[] = [];
    return crossings.flatMap((crossing, at) => {
      const { row, column } = crossing;
      cellsInRow[row] ??= this.#cellsAround(row, power.length / this.#columns);
      const live = lives[at];
      if (live === cellsInRow[row] || live < LEAST_LIVE_SHARE * cellsInRow[row]) return [crossing];
      const threshold = (this.#factorFor(live) * sums[at]) / live;
      if (threshold <= crossing.threshold) return [crossing];
      return tested[row * this.#columns + column] > threshold ? [{ row, column, threshold }] : [];
    });
  }

  #isNearZeros(power: Float32Array, crossings: readonly Crossing[]): boolean {
    let searched = 0;
    return crossings.some(({ row }) => {
      const first = Math.max(searched, row - this.#reach);
      searched = row + this.#reach + 1;
      return power.subarray(first * this.#columns, searched * this.#columns).includes(0);
    });
  }

  #cellsAround(row: number, rows: number): number {
    return countCells(
      narrow(this.#design.region, 'rows', (offset) => row + offset >= 0 && row + offset < rows),
    );
  }

  /** For each crossing, the number of its reference cells that are not zero, and their sum. */
  #liveCellsAround(power: Float32Array, crossings: readonly Crossing[]): { lives: number[]; sums: number[] } {
    const arena = new Arena();
    try {
      const isLive = arena.float32(power.length);
      for (let cell = 0; cell < power.length; cell++) isLive[cell] = power[cell] > 0 ? 1 : 0;
      return {
        lives: this.#sumsAround(isLive, crossings, arena),
        sums: this.#sumsAround(power, crossings, arena),
      };
    } finally {
      arena.release();
    }
  }

  #sumsAround(map: Float32Array, crossings: readonly Crossing[], arena: Arena): number[] {
    const columns = this.#columns;
    const sliding = new SlidingSum(arena, this.#design.region, columns);
    const sums = new Float32Array(kernelMemory, sliding.sums, columns);
    const [start, zeros] = [address(map), address(arena.float32(wholeVectors(columns)))];
    const rowAddress = (row: number): number =>
      row >= 0 && row * columns < map.length ? start + 4 * row * columns : zeros;
    let next = 0;
    return crossings.map(({ row, column }) => {
      while (next <= row) sliding.advanceTo(next++, rowAddress);
      return sums[column];
    });
  }

  #factorFor(live: number): number {
    const { axes, region, pfa, looks, isTextbook, survival } = this.#design;
    let factor = this.#factors.get(live);
    if (factor === undefined) {
      this.#independentShare ??= isTextbook
        ? 1
        : new CorrelatedMean(axes).independentCells(region) / countCells(region);
      factor = textbookFactor({ detector: 'ca', cells: this.#independentShare * live }, pfa, looks, survival);
      this.#factors.set(live, factor);
    }
    return factor;
  }
}
