/** Finds the cells of a power map that stand out from those around them. Columns wrap; rows end. */
import type { Arena } from '../kernels/arena.ts';
import { address, kernels } from '../kernels/engine.ts';
import { BlankCellCheck } from './blank-cells.ts';
import { PASS_COST_CELLS, RankScreen } from './rank-screen.ts';
import { RankedMap, type RankRule } from './ranked-map.ts';
import { countCells, halvesOf, runsOf } from './region.ts';
import type { RowAddress } from './row-sums.ts';
import { SlidingSum, wholeVectors } from './sliding-sum.ts';
import { type CfarDesign, type RowRule, Thresholds } from './thresholds.ts';

/** A cell whose power exceeded the threshold. */
export interface Crossing {
  readonly row: number;
  readonly column: number;
  /** In the map's units of power. */
  readonly threshold: number;
}

export interface CfarResult {
  readonly crossings: Crossing[];
  readonly cellsTested: number;
}

type Report = (row: number, column: number, threshold: number) => void;
/** Tests a run of whole rows, with one rule each. */
type Search = (power: Float32Array, tested: Float32Array, rules: readonly RowRule[], report: Report) => void;

const CHOICES = { go: 1, so: -1, ca: 0, os: 0 };

function searchByMeans(arena: Arena, { axes, detector, region, split }: CfarDesign): Search {
  const columns = axes.columns.count;
  const regions = detector === 'ca' ? [region] : halvesOf(region, split);
  const parts = regions.map((part) => new SlidingSum(arena, part, columns));
  const [zeros, combined] = [0, 1].map(() => address(arena.float32(wholeVectors(columns))));
  const list = arena.int32(columns);
  const level = new Float32Array(list.buffer, parts.length === 1 ? parts[0].sums : combined, columns);
  const [listAddress, levelAddress] = [address(list), address(level)];

  return (power, tested, rules, report) => {
    const [start, testedStart] = [address(power), address(tested)];
    const rowAddress: RowAddress = (row) =>
      row >= 0 && row < rules.length ? start + 4 * row * columns : zeros;
    for (let row = 0; row < rules.length; row++) {
      const { reference, factor } = rules[row];
      for (const part of parts) part.advanceTo(row, rowAddress);
      const cells = 'halves' in reference ? reference.halves[0] : reference.cells;
      if (parts.length === 2) {
        const weight = 'halves' in reference ? cells / reference.halves[1] : 1;
        const choice = CHOICES[reference.detector];
        kernels.combineLines(
          combined,
          parts[0].sums,
          1,
          parts[1].sums,
          weight,
          choice,
          wholeVectors(columns),
        );
      }
      const count = kernels.listAbove(
        listAddress,
        testedStart + 4 * row * columns,
        levelAddress,
        factor / cells,
        columns,
      );
      for (let at = 0; at < count; at++) report(row, list[at], (factor / cells) * level[list[at]]);
    }
  };
}

function searchByRank(arena: Arena, { axes, region }: CfarDesign): Search {
  const map = new RankedMap(arena, region, axes.rows.count, axes.columns.count);
  const screen =
    countCells(region) > PASS_COST_CELLS ? new RankScreen(arena, map, axes.rows.count) : undefined;

  return (power, tested, rowRules, report) => {
    const rules = rowRules as readonly RankRule[];
    map.load(power);
    screen?.sift(tested, rules);
    for (const [row, rule] of rules.entries()) {
      const line = screen ? screen.openRow(row) : address(tested) + 4 * row * map.columns;
      if (line === undefined) continue;
      for (const column of map.crossingColumns(row, line, rule)) {
        report(row, column, rule.factor * map.levelAt(row, column, rule));
      }
    }
  };
}

/** All that follows from the statistics of the cells. */
interface Tuning {
  readonly thresholds: Thresholds;
  readonly blankCells: BlankCellCheck;
  /** By the number of rows in a run. */
  readonly rules: Map<number, RowRule[] | undefined>;
}

function tuningOf(design: CfarDesign): Tuning {
  return { thresholds: new Thresholds(design), blankCells: new BlankCellCheck(design), rules: new Map() };
}

export class Cfar {
  readonly #design: CfarDesign;
  readonly #rows: number;
  readonly #columns: number;
  readonly #search: Search;
  #tuning: Tuning;

  constructor(arena: Arena, design: CfarDesign) {
    this.#design = design;
    this.#rows = design.axes.rows.count;
    this.#columns = design.axes.columns.count;
    this.#search = (design.detector === 'os' ? searchByRank : searchByMeans)(arena, design);
    this.#tuning = tuningOf(design);
  }

  setStatistics(statistics: Pick<CfarDesign, 'looks' | 'survival'>): void {
    this.#tuning = tuningOf({ ...this.#design, ...statistics });
  }

  /** Compares `tested` with the level of the reference cells in `power`. Both must lie in kernel memory. */
  detect(power: Float32Array, tested = power): CfarResult {
    const crossings: Crossing[] = [];
    let cellsTested = 0;
    for (const { first, length } of this.#liveRuns(power)) {
      const rules = this.#rulesFor(length) ?? [];
      const [cells, testedCells] = [power, tested].map((map) =>
        map.subarray(first * this.#columns, (first + rules.length) * this.#columns),
      );
      const found: Crossing[] = [];
      this.#search(cells, testedCells, rules, (row, column, threshold) =>
        found.push({ row, column, threshold }),
      );
      for (const cell of this.#tuning.blankCells.sift(cells, testedCells, found)) {
        crossings.push({ ...cell, row: first + cell.row });
      }
      cellsTested += cells.length;
    }
    return { crossings, cellsTested };
  }

  /**
   * A row of zeros was blanked and holds no noise, so it ends a run as the edge of the map does. Where
   * that leaves a cell with no reference, the map is free of noise and its zeros count.
   */
  #liveRuns(power: Float32Array): { first: number; length: number }[] {
    const live: number[] = [];
    for (let row = 0; row < this.#rows; row++) {
      const end = (row + 1) * this.#columns;
      let at = row * this.#columns;
      while (at < end && power[at] === 0) at++;
      if (at < end) live.push(row);
    }
    const runs = runsOf(live);
    const canStandAlone = runs.length > 0 && runs.every(({ length }) => this.#rulesFor(length));
    return canStandAlone ? runs : [{ first: 0, length: this.#rows }];
  }

  #rulesFor(rows: number): RowRule[] | undefined {
    const { rules, thresholds } = this.#tuning;
    if (!rules.has(rows)) rules.set(rows, thresholds.forRows(rows));
    return rules.get(rows);
  }
}
