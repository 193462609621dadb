/**
 * Rules out most cells of an ordered-statistic CFAR, at a cost that does not depend on the window.
 *
 * If so many reference cells reach a level L that the ranked one must too, no power up to factor × L can cross.
 * A summed-area table counts those cells for every window at once. Each pass takes its L from a cell that is
 * still open, so a map needs about one for each level of background in it. No crossing is ever ruled out.
 */
import type { Arena } from '../kernels/arena.ts';
import { address, kernels } from '../kernels/engine.ts';
import type { RankedMap, RankRule } from './ranked-map.ts';
import { allOffsets, countCells, type Offsets } from './region.ts';
import { wholeVectors } from './sliding-sum.ts';

/** A pass costs each cell about as much as ranking it among so many reference cells. */
export const PASS_COST_CELLS = 70;
/** L over the level of the chosen cell: low enough for its like, whose levels scatter. */
const LEVEL_SHARE = 0.6;
const MOST_WASTED_PASSES = 2;
const GOLDEN_RATIO = 0.618_033_988_75;

/** The offsets along an axis are the multiples of `stride` up to `window`, and the guard's up to `guard`. */
interface Reach {
  readonly stride: number;
  readonly window: number;
  readonly guard: number;
}

function reachOf(offsets: Offsets): Reach {
  const all = allOffsets(offsets);
  return { stride: all.length > 1 ? all[1] - all[0] : 1, window: -all[0], guard: -offsets.guard[0] };
}

export class RankScreen {
  readonly #map: RankedMap;
  readonly #down: Reach;
  readonly #across: Reach;
  readonly #openFloats: number;
  /** The tested powers, with −∞ for those that are ruled out. */
  readonly #open: Float32Array;
  readonly #openInRow: Int32Array;
  readonly #tableFloats: number;
  /** Its first line is zeros, as are the first `stride` entries of every line. */
  readonly #table: number;
  readonly #running: number;

  constructor(arena: Arena, map: RankedMap, rows: number) {
    this.#map = map;
    this.#down = reachOf(map.region.rows);
    this.#across = reachOf(map.region.columns);
    this.#openFloats = wholeVectors(map.columns);
    this.#open = arena.float32(rows * this.#openFloats).fill(-Infinity);
    this.#openInRow = new Int32Array(rows);
    this.#tableFloats = this.#across.stride + map.lineFloats;
    this.#table = address(arena.int32((rows + 1) * this.#tableFloats));
    this.#running = address(arena.int32(this.#tableFloats));
  }

  /** The address of a row of the tested powers after `sift`, or undefined if none in it is left. */
  openRow(row: number): number | undefined {
    return this.#openInRow[row] > 0 ? address(this.#open) + 4 * row * this.#openFloats : undefined;
  }

  sift(tested: Float32Array, rules: readonly RankRule[]): void {
    const { columns, region } = this.#map;
    for (let row = 0; row < rules.length; row++) {
      this.#open.set(tested.subarray(row * columns, (row + 1) * columns), row * this.#openFloats);
    }
    this.#openInRow.fill(columns);
    const cellsWorthAPass = (rules.length * this.#map.lineFloats * PASS_COST_CELLS) / countCells(region);
    let open = tested.length;
    for (let pass = 1, wasted = 0; open > cellsWorthAPass && wasted <= MOST_WASTED_PASSES; pass++) {
      const { row, column } = this.#openCell(Math.floor(((pass * GOLDEN_RATIO) % 1) * open));
      const left = this.#strikeOut(LEVEL_SHARE * this.#map.levelAt(row, column, rules[row]), rules);
      if (open - left < cellsWorthAPass) wasted++;
      open = left;
    }
  }

  #openCell(number: number): { row: number; column: number } {
    let [row, column, before] = [0, 0, number];
    while (before >= this.#openInRow[row]) before -= this.#openInRow[row++];
    while (!(this.#open[row * this.#openFloats + column] > -Infinity) || before-- > 0) column++;
    return { row, column };
  }

  /** Gives how many cells are left. */
  #strikeOut(level: number, rules: readonly RankRule[]): number {
    const [map, down, across] = [this.#map, this.#down, this.#across];
    const line = (row: number): number => this.#table + 4 * Math.max(0, row + 1) * this.#tableFloats;
    const skip = 4 * across.stride;
    for (let row = 0; row < rules.length; row++) {
      const [own, above, running] = [line(row) + skip, line(row - down.stride) + skip, this.#running + skip];
      kernels.countAtLevel(own, above, running, map.lineAddress(row), level, across.stride, map.lineFloats);
    }
    let left = 0;
    for (const [row, { reference, factor }] of rules.entries()) {
      const open = this.openRow(row);
      if (open === undefined) continue;
      const toLastRow = Math.floor((rules.length - 1 - row) / down.stride) * down.stride;
      const box = (part: 'window' | 'guard'): [lower: number, upper: number, width: number] => [
        line(row + Math.min(down[part], toLastRow)) + 4 * (map.margin - across[part]),
        line(row - down[part] - down.stride) + 4 * (map.margin - across[part]),
        8 * across[part] + skip,
      ];
      const spare = reference.cells - reference.rank;
      this.#openInRow[row] = kernels.strikeOut(
        open,
        ...box('window'),
        ...box('guard'),
        spare,
        level,
        factor,
        this.#openFloats,
      );
      left += this.#openInRow[row];
    }
    return left;
  }
}
