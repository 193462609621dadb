/**
 * Sums of power over a region around every cell of a row. Nothing is ever subtracted, so a weak cell's
 * sum is exact beside a strong one. The cost does not depend on the region's height, and grows only with
 * the logarithm of its width.
 */
import type { Arena } from '../kernels/arena.ts';
import { address, kernels } from '../kernels/engine.ts';
import { allOffsets, patchesOf, type Region, runsOf } from './region.ts';
import { type Lines, type RowAddress, type RowSums, rowSumsInto } from './row-sums.ts';

const FLOAT_BYTES = 4;

export const wholeVectors = (floats: number): number => 4 * Math.ceil(floats / 4);

/** The arguments of one call of `addLines`. */
type Addition = [target: number, list: number, listEnd: number, floats: number];

export class SlidingSum {
  /** The address of the sums of the latest row. */
  readonly sums: number;
  readonly #columns: number;
  readonly #margin: number;
  readonly #lines: Lines;
  readonly #patches: { readonly line: number; readonly sumRows: RowSums }[] = [];
  readonly #additions: Addition[] = [];

  constructor(arena: Arena, region: Region, columns: number) {
    this.#columns = columns;
    this.#margin = wholeVectors(Math.max(...allOffsets(region.columns).map(Math.abs)));
    const create = (): number =>
      address(arena.float32(columns + 2 * this.#margin + 8)) + FLOAT_BYTES * this.#margin;
    this.#lines = { arena, floats: wholeVectors(columns), zeros: create(), create };
    const terms = patchesOf(region).flatMap((patch) => {
      const line = create();
      this.#patches.push({ line, sumRows: rowSumsInto(line, patch.rows, this.#lines) });
      return this.#termsAcross(line, patch.columns);
    });
    this.sums = terms.length > 1 ? this.#add(terms, 0, columns) : terms[0];
  }

  /** Rows must be taken in order from row 0. */
  advanceTo(row: number, rowAddress: RowAddress): void {
    for (const { line, sumRows } of this.#patches) {
      sumRows(row, rowAddress);
      kernels.wrapLine(line, this.#columns, this.#margin);
    }
    for (const sum of this.#additions) kernels.addLines(sum[0], sum[1], sum[2], sum[3]);
  }

  /** Shifted lines that add up to the given columns: sums of 1, 4, 16… cells, by the digits of each run. */
  #termsAcross(line: number, columns: readonly number[]): number[] {
    const terms: number[] = [];
    const runs = runsOf(columns);
    for (let width = 1, sums = line; ; width *= 4) {
      for (const run of runs) {
        for (; run.length % (4 * width) > 0; run.length -= width, run.first += width) {
          terms.push(sums + FLOAT_BYTES * run.first);
        }
      }
      const left = runs.flatMap(({ first, length }) =>
        Array.from({ length: length / width }, (_, i) => first + i * width),
      );
      // A wider sum costs four lines and a store, so it does not pay for so few.
      if (left.length <= 4) return [...terms, ...left.map((first) => sums + FLOAT_BYTES * first)];
      const shifted = [0, 1, 2, 3].map((step) => sums + FLOAT_BYTES * step * width);
      sums = this.#add(shifted, -this.#margin, this.#columns + this.#margin - 4 * width + 1);
    }
  }

  /** Plans the sum of some lines, from column `first` to before `end`, and gives its address. */
  #add(lines: readonly number[], first: number, end: number): number {
    const target = this.#lines.create();
    const list = this.#lines.arena.int32(lines.length);
    list.set(lines.map((line) => line + FLOAT_BYTES * first));
    const start = address(list);
    this.#additions.push([
      target + FLOAT_BYTES * first,
      start,
      start + list.byteLength,
      wholeVectors(end - first),
    ]);
    return target;
  }
}
