/**
 * The exact false-alarm rate of cell averaging among correlated complex Gaussian cells.
 *
 * Let C be the covariance of the reference cells and c their covariance with the tested cell x. Then
 * |x|² − t Σ|reference|² is a quadratic form with one positive eigenvalue, and its residue there gives
 *
 *     t = s v(s),   Pfa = 1 / (det(I + sC) (1 + s v′/v)),   where v(s) = 1 − s cᵀ(I + sC)⁻¹c,
 *
 * for any s > 0. The covariance of the whole window is a Kronecker product, so one small eigenproblem per
 * axis diagonalises it. The guard cells are then taken out by a Schur complement.
 */
import { range, sum } from 'd3-array';
import { EigenvalueDecomposition } from 'ml-matrix';
import { coupling, lagAt, realCorrelation } from './correlation.ts';
import { allOffsets, countCells, type Offsets, patchesOf, type Region, runsOf } from './region.ts';
import { solveFactor } from './solve.ts';
import { textbookFactor } from './textbook.ts';
import type { MapAxes } from './window.ts';

/** On a long, oversampled axis, cells that are at least this alike are merged into their mean. */
const ALIKE = 0.7;
/** A line has fewer independent cells than an area, so their detail matters more. */
const LONG_AXIS_CELLS = { area: 32, line: 100 };
/** Past these sizes the window is so large that the variance of its mean tells all. */
const MOST = { axisCells: 200, guardCells: 250 };
/** A mode this weak is mostly rounding. */
const NEGLIGIBLE_VARIANCE = 1e-6;

/** The offsets of cells that are merged. */
type Bin = readonly number[];

interface Bins {
  readonly guard: readonly Bin[];
  /** The guard's come first. */
  readonly all: readonly Bin[];
}

interface AxisModes {
  readonly variances: readonly number[];
  /** Each guard cell in the basis of the modes, and last the covariance with the tested cell. */
  readonly vectors: readonly (readonly number[])[];
  /** The variance that is left after merging, in all cells and in the guard. */
  readonly kept: { readonly all: number; readonly guard: number };
}

export interface MeanThreshold {
  readonly factor: number;
  /** The number of independent cells whose mean would vary as much, at the moment of a false alarm. */
  readonly independentCells: () => number;
}

function binsOf(offsets: readonly number[], width: number): Bin[] {
  return runsOf(offsets).flatMap(({ first, length }) => {
    const count = Math.ceil(length / width);
    const edge = (bin: number): number => first + Math.round((bin * length) / count);
    return range(count).map((bin) => range(edge(bin), edge(bin + 1)));
  });
}

class CorrelatedAxis {
  readonly #modes = new Map<string, AxisModes>();

  constructor(readonly correlation: Float64Array) {}

  bins({ guard, reference }: Offsets, longAxisCells: number): Bins {
    const wanted = Math.ceil((guard.length + reference.length) / longAxisCells);
    const width = Math.max(1, Math.min(lagAt(this.correlation, ALIKE) - 1, wanted));
    const guardBins = binsOf(guard, width);
    return { guard: guardBins, all: [...guardBins, ...binsOf(reference, width)] };
  }

  modes(bins: Bins): AxisModes {
    const key = `${bins.guard.length}/${bins.all.join(';')}`;
    const modes = this.#modes.get(key) ?? this.#diagonalise(bins);
    this.#modes.set(key, modes);
    return modes;
  }

  #diagonalise({ guard, all }: Bins): AxisModes {
    const covariance = (a: Bin, b: Bin): number => {
      let total = 0;
      for (const i of a) for (const j of b) total += this.correlation[Math.abs(i - j)];
      return total / Math.sqrt(a.length * b.length);
    };
    const withAll = (bin: Bin): number[] => all.map((other) => covariance(bin, other));
    const eigen = new EigenvalueDecomposition(all.map(withAll), { assumeSymmetric: true });
    const cells = eigen.eigenvectorMatrix.to2DArray();
    const covariancesWithModes = (offset: number): number[] => {
      const withBins = withAll([offset]);
      return all.map((_, mode) => sum(withBins, (value, at) => value * cells[at][mode]));
    };
    const ofBins = eigen.realEigenvalues.map((value) => Math.max(0, value));
    const isMerged = all.some((bin) => bin.length > 1);
    const gains = isMerged ? gainsOf(ofBins, all.flat().map(covariancesWithModes)) : ofBins.map(() => 1);
    const variances = ofBins.map((variance, mode) => variance * gains[mode]);
    const tested = covariancesWithModes(0).map((value, mode) => value * Math.sqrt(gains[mode]));
    const guardCells = cells.slice(0, guard.length);
    const varianceOf = (cell: readonly number[]): number =>
      sum(variances, (variance, mode) => variance * cell[mode] ** 2);
    return {
      variances,
      vectors: [...guardCells, tested],
      kept: { all: sum(variances), guard: sum(guardCells, varianceOf) },
    };
  }
}

/**
 * A mode of merged cells is a staircase, whose variance uᵀCu is too low. One step of power iteration gives
 * that of the smooth mode, |Cu|² / uᵀCu. `covariances` holds Cu, with a row for each cell before merging.
 */
function gainsOf(variances: readonly number[], covariances: readonly (readonly number[])[]): number[] {
  return variances.map((variance, mode) =>
    variance > NEGLIGIBLE_VARIANCE ? sum(covariances, (cell) => cell[mode] ** 2) / variance ** 2 : 1,
  );
}

function weightedDot(a: readonly number[], b: readonly number[], weights: Float64Array): number {
  let total = 0;
  for (let at = 0; at < weights.length; at++) total += a[at] * b[at] * weights[at];
  return total;
}

/** The pivots of Gaussian elimination on a symmetric matrix, given by its lower triangle and destroyed. */
function pivotsOf(lower: Float64Array[]): Float64Array {
  const pivots = new Float64Array(lower.length);
  for (let i = 0; i < lower.length; i++) {
    const row = lower[i];
    for (let j = 0; j < i; j++) {
      const above = lower[j];
      let value = row[j];
      for (let k = 0; k < j; k++) value -= row[k] * above[k];
      row[j] = value;
    }
    pivots[i] = row[i];
    for (let j = 0; j < i; j++) {
      pivots[i] -= (row[j] * row[j]) / pivots[j];
      row[j] /= pivots[j];
    }
  }
  return pivots;
}

/** ln det(I + sC) and v(s). */
function tilt(rows: AxisModes, columns: AxisModes, count: number, s: number): { logDet: number; v: number } {
  // What merging has lost lies in many small eigenvalues, for which ln(1 + sλ) is sλ.
  let logDet = s * (count - rows.kept.all * columns.kept.all + rows.kept.guard * columns.kept.guard);
  const inverse = rows.variances.map((ofRow) => {
    const line = new Float64Array(columns.variances.length);
    for (let mode = 0; mode < line.length; mode++) {
      line[mode] = 1 / (1 + s * ofRow * columns.variances[mode]);
      logDet -= Math.log(line[mode]);
    }
    return line;
  });
  const overColumns = columns.vectors.map((a, i) =>
    columns.vectors
      .slice(0, i + 1)
      .map((b) => new Float64Array(inverse.map((line) => weightedDot(a, b, line)))),
  );
  const [lastRow, lastColumn] = [rows.vectors.length - 1, columns.vectors.length - 1];
  const cells = Array.from({ length: lastRow * lastColumn }, (_, at) => ({
    row: rows.vectors[at % lastRow],
    column: Math.floor(at / lastRow),
  }));
  cells.push({ row: rows.vectors[lastRow], column: lastColumn });
  const lower = cells.map(({ row, column }, i) => {
    const line = new Float64Array(i + 1);
    for (let j = 0; j <= i; j++) {
      line[j] = weightedDot(row, cells[j].row, overColumns[column][cells[j].column]);
    }
    return line;
  });
  const pivots = pivotsOf(lower);
  for (const pivot of pivots.subarray(0, -1)) logDet += Math.log(pivot);
  return { logDet, v: 1 - s * pivots[pivots.length - 1] };
}

function isLarge(rows: Bins, columns: Bins): boolean {
  const longest = Math.max(rows.all.length, columns.all.length);
  return longest > MOST.axisCells || rows.guard.length * columns.guard.length > MOST.guardCells;
}

/** Thresholds on the mean of any region of a map with the correlation that its axes declare. */
export class CorrelatedMean {
  readonly #rows: CorrelatedAxis;
  readonly #columns: CorrelatedAxis;

  constructor({ rows, columns }: MapAxes) {
    this.#rows = new CorrelatedAxis(realCorrelation(rows));
    this.#columns = new CorrelatedAxis(realCorrelation(columns));
  }

  /** The number of independent cells whose mean would vary as much. */
  independentCells(region: Region): number {
    const patches = patchesOf(region);
    let variance = 0;
    for (const a of patches) {
      for (const b of patches) {
        variance +=
          coupling(this.#rows.correlation, a.rows, b.rows) *
          coupling(this.#columns.correlation, a.columns, b.columns);
      }
    }
    return countCells(region) ** 2 / variance;
  }

  threshold(region: Region, pfa: number): MeanThreshold {
    const independentCells = this.independentCells(region);
    const estimate = textbookFactor({ detector: 'ca', cells: independentCells }, pfa);
    const isLine = [region.rows, region.columns].some((offsets) => allOffsets(offsets).length === 1);
    const longAxisCells = isLine ? LONG_AXIS_CELLS.line : LONG_AXIS_CELLS.area;
    const rowBins = this.#rows.bins(region.rows, longAxisCells);
    const columnBins = this.#columns.bins(region.columns, longAxisCells);
    if (isLarge(rowBins, columnBins)) return { factor: estimate, independentCells: () => independentCells };

    const [rows, columns] = [this.#rows.modes(rowBins), this.#columns.modes(columnBins)];
    const count = countCells(region);
    const step = 1e-3;
    let here = { logDet: 0, v: 1 };
    const logPfa = (s: number): number => {
      here = tilt(rows, columns, count, s);
      const slope = Math.log(tilt(rows, columns, count, s * (1 + step)).v / here.v) / Math.log1p(step);
      return -here.logDet - Math.log1p(slope);
    };
    const s = solveFactor(logPfa, pfa, estimate / count, 3e-4);
    return {
      factor: s * here.v * count,
      independentCells: () => {
        const [below, above] = [-0.02, 0.02].map(
          (change) => tilt(rows, columns, count, s * (1 + change)).logDet,
        );
        return ((above - below) / 2) ** 2 / (2 * here.logDet - above - below);
      },
    };
  }
}
