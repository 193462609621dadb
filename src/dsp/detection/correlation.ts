/** What an axis's declared correlation means for the cells that a detector averages. */
import type { Axis } from '../axis.ts';

/**
 * The correlation at every lag as a real number. A linear phase, such as a window's, changes no power and
 * is taken out; of any other phase only the sign is kept.
 */
export function realCorrelation({ correlation, count, periodCells }: Axis): Float64Array {
  const real = new Float64Array(count);
  real[0] = 1;
  if (!correlation || correlation.length < 4) return real;
  const turnPerCell = Math.atan2(correlation[3], correlation[2]);
  for (let lag = 1; lag < count; lag++) {
    const isMirrored = periodCells === count && 2 * lag > count;
    const at = 2 * (isMirrored ? count - lag : lag);
    if (at >= correlation.length) continue;
    const [re, im] = [correlation[at], isMirrored ? -correlation[at + 1] : correlation[at + 1]];
    const isNegative = Math.cos(Math.atan2(im, re) - lag * turnPerCell) < 0;
    real[lag] = Math.hypot(re, im) * (isNegative ? -1 : 1);
  }
  return real;
}

/** How many cells in a row are worth one independent cell when their powers are averaged: Σ |ρ|². */
export function cellsPerIndependent(axis: Axis): number {
  const squares = realCorrelation(axis).reduce((sum, value) => sum + value * value, 0);
  return axis.periodCells === axis.count ? squares : 2 * squares - 1;
}

/** The first lag at which the correlation is no more than `level`. */
export function lagAt(correlation: Float64Array, level: number): number {
  const lag = correlation.findIndex((value) => Math.abs(value) <= level);
  return lag < 0 ? correlation.length : lag;
}

/** Σ |ρ(i − j)|² over i in `first` and j in `second`. */
export function coupling(
  correlation: Float64Array,
  first: readonly number[],
  second: readonly number[],
): number {
  let sum = 0;
  for (const i of first) for (const j of second) sum += correlation[Math.abs(i - j)] ** 2;
  return sum;
}

/** False where the cells are as good as independent. */
export function isCorrelated(axis: Axis): boolean {
  return cellsPerIndependent(axis) > 1 + 1e-6;
}
