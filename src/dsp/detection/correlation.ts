/** What an axis's declared correlation means for the cells that a detector averages. */
import type { Axis } from '../axis.ts';
import { runsOf } from './region.ts';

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

const commonDivisor = (a: number, b: number): number => (b === 0 ? Math.abs(a) : commonDivisor(b, a % b));

/** Σ |ρ(i − j)|² over i in `first` and j in `second`, which both ascend. */
export function coupling(
  correlation: Float64Array,
  first: readonly number[],
  second: readonly number[],
): number {
  const stride = second.reduce(commonDivisor, first.reduce(commonDivisor, 0)) || 1;
  const [a, b] = [first, second].map((offsets) => runsOf(offsets.map((offset) => offset / stride)));
  let sum = 0;
  for (const one of a) {
    for (const other of b) {
      const [end, otherEnd] = [one.first + one.length, other.first + other.length];
      for (let lag = one.first - otherEnd + 1; lag < end - other.first; lag++) {
        const pairs = Math.min(end, otherEnd + lag) - Math.max(one.first, other.first + lag);
        sum += pairs * correlation[Math.abs(lag) * stride] ** 2;
      }
    }
  }
  return sum;
}

/** False where the cells are as good as independent. */
export function isCorrelated(axis: Axis): boolean {
  return cellsPerIndependent(axis) > 1 + 1e-6;
}
