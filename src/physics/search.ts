/** One-dimensional searches. */

export interface Bracket {
  readonly low: number;
  readonly high: number;
  readonly valueAtLow: number;
  readonly valueAtHigh: number;
}

const MOST_ITERATIONS = 100;

/**
 * A zero of `f` between two points where its signs differ, by the Illinois form of false position.
 * It stops when the bracket is narrower than `width` or |f| is at most `residual`.
 */
export function findRoot(f: (x: number) => number, bracket: Bracket, width: number, residual = 0): number {
  let { low: old, high: latest, valueAtLow: oldValue, valueAtHigh: latestValue } = bracket;
  if (Math.abs(oldValue) <= residual) return old;
  for (let i = 0; i < MOST_ITERATIONS; i++) {
    if (Math.abs(latestValue) <= residual || (i > 0 && Math.abs(latest - old) <= width)) break;
    const x = latest - (latestValue * (latest - old)) / (latestValue - oldValue);
    const value = f(x);
    if (value * latestValue < 0) [old, oldValue] = [latest, latestValue];
    else oldValue /= 2;
    [latest, latestValue] = [x, value];
  }
  return latest;
}

export function findRootBetween(f: (x: number) => number, low: number, high: number, width: number): number {
  return findRoot(f, { low, high, valueAtLow: f(low), valueAtHigh: f(high) }, width);
}

/** Where `f` is largest in an interval with one maximum, by golden section. */
export function findMaximum(f: (x: number) => number, low: number, high: number, width: number): number {
  const shorterPart = (3 - Math.sqrt(5)) / 2;
  // The best point so far always lies nearer to `near` than to `far`.
  let [near, far] = [low, high];
  let best = near + shorterPart * (far - near);
  let bestValue = f(best);
  while (Math.abs(far - near) > width) {
    const x = best + shorterPart * (far - best);
    const value = f(x);
    if (value > bestValue) [near, best, bestValue] = [best, x, value];
    else [near, far] = [x, near];
  }
  return best;
}
