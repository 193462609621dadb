/** The factor on the level of the reference cells that gives a wanted Pfa, for each row of a map. */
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
const MOST_KEPT_DESIGNS = 32;

function cellsOf(design: CfarDesign, rowsBefore: number, rowsAfter: number): RowCells {
  const { detector, split, quantile } = design;
  const existing = narrow(design.region, 'rows', (offset) => offset >= -rowsBefore && offset <= rowsAfter);
  const cells = countCells(existing);
  if (detector === 'ca') return { region: existing, reference: { detector, cells } };
  if (detector === 'os') {
    return {
      region: existing,
      reference: { detector, cells, rank: Math.max(1, Math.round(quantile * cells)) },
    };
  }
  const region = narrow(existing, split, (offset) => offset !== 0);
  const [first, second] = halvesOf(region, split).map(countCells);
  // A sliver of a half would need a threshold that hides every target.
  const isLopsided = 2 * Math.min(first, second) < Math.max(first, second);
  return {
    region,
    reference: isLopsided ? { detector: 'ca', cells: first + second } : { detector, halves: [first, second] },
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
    const cells = Array.from({ length: middle + 1 }, (_, row) => cellsOf(this.#design, row, count - 1 - row));
    const factors = this.#factorsOf(cells);
    // The far edge mirrors the near one.
    return Array.from({ length: count }, (_, row) => {
      const at = Math.min(row, count - 1 - row, middle);
      const isMirrored = 2 * row >= count && count - 1 - row <= middle;
      return {
        factor: factors[at],
        reference: (isMirrored ? cellsOf(this.#design, row, at) : cells[at]).reference,
      };
    });
  }

  #factorsOf(rows: readonly RowCells[]): number[] {
    const factors: number[] = [];
    const fill = (first: number, last: number): void => {
      for (const row of [first, last]) factors[row] = this.#factorOf(rows[row]);
      if (last - first < 2) return;
      const { detector } = rows[first].reference;
      const change = factors[last] - factors[first];
      const isSmooth =
        detector !== 'os' &&
        detector === rows[last].reference.detector &&
        last - first <= rows.length / 2 &&
        Math.abs(change) < SMOOTH_CHANGE * factors[first];
      if (isSmooth) {
        for (let row = first + 1; row < last; row++) {
          factors[row] = factors[first] + (change * (row - first)) / (last - first);
        }
      } else {
        fill(first, (first + last) >> 1);
        fill((first + last) >> 1, last);
      }
    };
    fill(0, rows.length - 1);
    return factors;
  }

  #factorOf(cells: RowCells): number {
    const key = String(allOffsets(cells.region.rows));
    const factor = this.#factors.get(key) ?? this.#solve(cells);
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
