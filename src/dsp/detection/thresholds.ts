/** The factor on the level of the reference cells that gives a wanted Pfa, for each row of a map. */
import { bisectLeft, bisectRight } from 'd3-array';
import { remembered } from '../../remembered.ts';
import { powerRatioToDb } from '../units.ts';
import { equivalentReference, exponentialFactor } from './correlated-factor.ts';
import { CorrelatedMean } from './correlated-mean.ts';
import { isCorrelated } from './correlation.ts';
import { allOffsets, countCells, halvesOf, narrow, type Region } from './region.ts';
import { type Detector, type Reference, type Survival, textbookFactor } from './textbook.ts';
import type { MapAxes } from './window.ts';

export interface CfarDesign {
  readonly axes: MapAxes;
  readonly detector: Detector;
  readonly pfa: number;
  readonly region: Region;
  /** The axis along which greatest-of and smallest-of split the region. */
  readonly split: keyof Region;
  /** The ordered statistic's rank, as a share of the reference cells. */
  readonly quantile: number;
  /** How many spectra were averaged into each cell. */
  readonly looks: number;
  /** Take the cells as independent, whatever the axes declare. */
  readonly isTextbook: boolean;
  readonly survival?: Survival;
}

/** The cells of one row cross above factor × level. `reference` counts real cells. */
export interface RowRule {
  readonly reference: Reference;
  readonly factor: number;
}

interface RowCells {
  readonly region: Region;
  readonly reference: Reference;
}

/** Between two rows whose factors differ by less, the factor is interpolated. */
const SMOOTH_CHANGE = 0.02;
/** The same for what correlation adds to an ordered statistic's factor, which rises and falls. */
const SMOOTH_RANKED_CHANGE = 0.002;
const MOST_KEPT_DESIGNS = 32;

/** How many of the ascending offsets lie from `low` to `high`. */
const countWithin = (offsets: readonly number[], low: number, high: number): number =>
  Math.max(0, bisectRight(offsets, high) - bisectLeft(offsets, low));

/** Counts without listing, since every row near an edge has other cells. */
function referenceOf(
  { detector, split, quantile, region }: CfarDesign,
  rowsBefore: number,
  rowsAfter: number,
): Reference {
  const { rows, columns } = region;
  const cellsIn = (top: number, bottom: number, left = -Infinity, right = Infinity): number => {
    const beside = countWithin(columns.reference, left, right);
    const width = beside + countWithin(columns.guard, left, right);
    return countWithin(rows.reference, top, bottom) * width + countWithin(rows.guard, top, bottom) * beside;
  };
  const cells = cellsIn(-rowsBefore, rowsAfter);
  if (detector === 'ca') return { detector, cells };
  if (detector === 'os') return { detector, cells, rank: Math.max(1, Math.round(quantile * cells)) };
  const [first, second] =
    split === 'rows'
      ? [cellsIn(-rowsBefore, -1), cellsIn(1, rowsAfter)]
      : [cellsIn(-rowsBefore, rowsAfter, -Infinity, -1), cellsIn(-rowsBefore, rowsAfter, 1)];
  // A sliver of a half would need a threshold that hides every target.
  const isLopsided = 2 * Math.min(first, second) < Math.max(first, second);
  return isLopsided ? { detector: 'ca', cells: first + second } : { detector, halves: [first, second] };
}

function cellsOf(design: CfarDesign, rowsBefore: number, rowsAfter: number): RowCells {
  const existing = narrow(design.region, 'rows', (offset) => offset >= -rowsBefore && offset <= rowsAfter);
  const hasHalves = design.detector === 'go' || design.detector === 'so';
  return {
    region: hasHalves ? narrow(existing, design.split, (offset) => offset !== 0) : existing,
    reference: referenceOf(design, rowsBefore, rowsAfter),
  };
}

/** The rows at the edge and in the middle have the fewest. */
export function everyRowHasReference(design: CfarDesign, rowCount: number): boolean {
  return [0, (rowCount - 1) >> 1].every(
    (row) => countCells(cellsOf(design, row, rowCount - 1 - row).region) > 0,
  );
}

/** About how much more signal the middle row needs than it would if the noise level were known. */
export function cfarLossDb(design: CfarDesign): number {
  const { axes, pfa, looks } = design;
  const { region } = cellsOf(design, (axes.rows.count - 1) >> 1, axes.rows.count >> 1);
  const mean = new CorrelatedMean(axes);
  const factorFor = (cells: number): number => textbookFactor({ detector: 'ca', cells }, pfa, looks);
  return powerRatioToDb(factorFor(mean.independentCells(region)) / factorFor(1e4));
}

/** Solving can cost as much as a short run, and the trials of a sweep ask for the same design again. */
const solvedFactors = remembered((_design: string) => new Map<string, number>(), MOST_KEPT_DESIGNS);

function solvedFactorsOf({ axes: { rows, columns }, survival, ...rest }: CfarDesign): Map<string, number> {
  if (survival) return new Map();
  const likeness = [rows, columns].map((axis) => `${axis.count} ${axis.periodCells} ${axis.correlation}`);
  return solvedFactors(JSON.stringify([likeness, rest]));
}

export class Thresholds {
  readonly #design: CfarDesign;
  readonly #mean?: CorrelatedMean;
  readonly #reach: number;
  readonly #factors: Map<string, number>;

  constructor(design: CfarDesign) {
    const { rows, columns } = design.axes;
    this.#design = design;
    this.#factors = solvedFactorsOf(design);
    this.#reach = Math.max(...allOffsets(design.region.rows));
    if (!design.isTextbook && [rows, columns].some(isCorrelated)) {
      this.#mean = new CorrelatedMean(design.axes);
    }
  }

  /** The rule for each of `count` rows in a run, or undefined if some row has no reference cells. */
  forRows(count: number): RowRule[] | undefined {
    if (!everyRowHasReference(this.#design, count)) return undefined;
    const middle = Math.min(this.#reach, (count - 1) >> 1);
    const references = Array.from({ length: middle + 1 }, (_, row) =>
      referenceOf(this.#design, row, count - 1 - row),
    );
    const factors = this.#factorsOf(references, count);
    // The far edge mirrors the near one.
    return Array.from({ length: count }, (_, row) => {
      const at = Math.min(row, count - 1 - row, middle);
      const isMirrored = 2 * row >= count && count - 1 - row <= middle;
      return {
        factor: factors[at],
        reference: isMirrored ? referenceOf(this.#design, row, at) : references[at],
      };
    });
  }

  /** The factors of the first rows of `count`. An ordered statistic's jump with its rank, as the textbook's do. */
  #factorsOf(references: readonly Reference[], count: number): number[] {
    const jumps = references.map((one) =>
      one.detector === 'os' ? textbookFactor(one, this.#design.pfa) : 1,
    );
    const { detector, looks, survival } = this.#design;
    const smoothChange =
      detector !== 'os' ? SMOOTH_CHANGE : looks === 1 && !survival ? SMOOTH_RANKED_CHANGE : 0;
    const factors: number[] = [];
    const fill = (first: number, last: number): void => {
      for (const row of [first, last]) factors[row] ??= this.#factorOf(row, count - 1 - row);
      if (last - first < 2) return;
      const [from, to] = [first, last].map((row) => factors[row] / jumps[row]);
      const isSmooth =
        references[first].detector === references[last].detector &&
        last - first <= references.length / 2 &&
        Math.abs(to - from) < smoothChange * from;
      if (isSmooth) {
        for (let row = first + 1; row < last; row++) {
          factors[row] = jumps[row] * (from + ((to - from) * (row - first)) / (last - first));
        }
      } else {
        fill(first, (first + last) >> 1);
        fill((first + last) >> 1, last);
      }
    };
    fill(0, references.length - 1);
    return factors;
  }

  #factorOf(rowsBefore: number, rowsAfter: number): number {
    const { guard, reference } = this.#design.region.rows;
    const key = String(
      [guard, reference].flatMap((rows) => [
        countWithin(rows, -rowsBefore, 0),
        countWithin(rows, 0, rowsAfter),
      ]),
    );
    const factor = this.#factors.get(key) ?? this.#solve(cellsOf(this.#design, rowsBefore, rowsAfter));
    this.#factors.set(key, factor);
    return factor;
  }

  #solve({ region, reference }: RowCells): number {
    const { pfa, looks, split, survival } = this.#design;
    if (!this.#mean) return textbookFactor(reference, pfa, looks, survival);
    const cells = { region, reference, halves: halvesOf(region, split) };
    if (looks === 1 && !survival) return exponentialFactor(this.#mean, cells, pfa);
    // This errs on the safe side if the guard is shorter than the correlation.
    return textbookFactor(equivalentReference(this.#mean, cells), pfa, looks, survival);
  }
}
