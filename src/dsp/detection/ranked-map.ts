import type { Arena } from '../kernels/arena.ts';
import { address, kernels } from '../kernels/engine.ts';
import { select } from '../select.ts';
import { allOffsets, cellsOfRegion, type Region } from './region.ts';
import type { RowRule } from './thresholds.ts';

export interface RankRule extends RowRule {
  readonly reference: Extract<RowRule['reference'], { detector: 'os' }>;
}

/** A copy of a power map with its columns continued round the circle, and the ranks of its reference cells. */
export class RankedMap {
  readonly region: Region;
  readonly columns: number;
  /** The columns that are repeated at each end of a line. */
  readonly margin: number;
  readonly lineFloats: number;
  readonly #lines: Float32Array;
  /** From a tested cell to its reference cells, in order of row. */
  readonly #byteOffsets: Int32Array;
  /** For each row near the top, how many of those cells lie above the map. */
  readonly #missing: readonly number[];
  readonly #list: Int32Array;
  readonly #powers: Float64Array;

  constructor(arena: Arena, region: Region, rows: number, columns: number) {
    this.region = region;
    this.columns = columns;
    this.margin = Math.max(...allOffsets(region.columns));
    this.lineFloats = columns + 2 * this.margin;
    this.#lines = arena.float32(rows * this.lineFloats);
    const cells = cellsOfRegion(region);
    this.#byteOffsets = arena.int32(cells.length);
    this.#byteOffsets.set(cells.map(({ row, column }) => 4 * (row * this.lineFloats + column)));
    let above = cells.length;
    this.#missing = Array.from({ length: Math.max(0, -cells[0].row) }, (_, row) => {
      while (cells[above - 1].row >= -row) above--;
      return above;
    });
    this.#list = arena.int32(columns);
    this.#powers = new Float64Array(cells.length);
  }

  load(power: Float32Array): void {
    const { columns, margin } = this;
    for (let row = 0; row * columns < power.length; row++) {
      this.#lines.set(power.subarray(row * columns, (row + 1) * columns), row * this.lineFloats + margin);
      kernels.wrapLine(this.lineAddress(row) + 4 * margin, columns, margin);
    }
  }

  /** Where a row's left margin starts. */
  lineAddress(row: number): number {
    return address(this.#lines) + 4 * row * this.lineFloats;
  }

  /** The power of the rule's rank among a cell's reference cells. */
  levelAt(row: number, column: number, { reference: { cells, rank } }: RankRule): number {
    const [lines, offsets, powers] = [this.#lines, this.#byteOffsets, this.#powers];
    const [centre, first] = [row * this.lineFloats + this.margin + column, this.#missing[row] ?? 0];
    for (let at = 0; at < cells; at++) powers[at] = lines[centre + (offsets[first + at] >> 2)];
    return select(powers.subarray(0, cells), rank - 1);
  }

  /** The columns in which the line at `testedAddress` crosses. Valid until the next call. */
  crossingColumns(row: number, testedAddress: number, { reference, factor }: RankRule): Int32Array {
    const count = kernels.listAboveRank(
      address(this.#list),
      testedAddress,
      this.lineAddress(row) + 4 * this.margin,
      address(this.#byteOffsets) + 4 * (this.#missing[row] ?? 0),
      reference.cells,
      reference.rank,
      factor,
      this.columns,
    );
    return this.#list.subarray(0, count);
  }
}
