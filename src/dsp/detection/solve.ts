const MOST_STEPS = 100;
const LONGEST_STEP = 3;

/**
 * The x > 0 at which a rising, positive `f` reaches `target`, to a relative `tolerance` in `f`. Secant
 * steps in log-log space, where the curves of detection theory are nearly straight, kept inside a
 * bracket. A value that is not a number counts as too high.
 */
export function solveRising(
  f: (x: number) => number,
  target: number,
  guess: number,
  tolerance = 1e-9,
): number {
  let [low, high] = [-Infinity, Infinity];
  let at = Math.log(guess);
  let previous = { at: Number.NaN, miss: Number.NaN };
  for (let step = 0; step < MOST_STEPS && high - low > 1e-13; step++) {
    const miss = Math.log(f(Math.exp(at)) / target);
    if (Math.abs(miss) < tolerance) break;
    if (miss < 0) low = at;
    else high = at;
    const secant = (miss - previous.miss) / (at - previous.at);
    const slope = secant > 0 && secant < Infinity ? secant : 1;
    previous = { at, miss };
    at -= Number.isNaN(miss) ? LONGEST_STEP : Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, miss / slope));
    if (!(at > low && at < high)) at = (low + high) / 2;
  }
  return Math.exp(at);
}

/** The factor at which a false-alarm probability, given as its logarithm, has fallen to `pfa`. */
export function solveFactor(
  logPfa: (factor: number) => number,
  pfa: number,
  guess = -Math.log(pfa),
  tolerance?: number,
): number {
  return solveRising((factor) => Math.max(0, -logPfa(factor)), -Math.log(pfa), guess, tolerance);
}
