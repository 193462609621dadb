/**
 * CFAR theory for independent cells. A cell crosses when its power exceeds factor × level, where the
 * level is the mean of the reference cells (ca), the greater or smaller of the means of their two halves
 * (go, so), or the power of a given rank among them (os).
 */
import { solveFactor, solveRising } from './solve.ts';
import { betaCdf, gammaCdf, gammaSurvival, logGamma } from './special-functions.ts';

export const DETECTORS = ['ca', 'go', 'so', 'os'] as const;
export type Detector = (typeof DETECTORS)[number];

/** How many independent cells give the level. Counts may be fractional; rank 1 is the weakest cell. */
export type Reference =
  | { readonly detector: 'ca'; readonly cells: number }
  | { readonly detector: 'go' | 'so'; readonly halves: readonly [number, number] }
  | { readonly detector: 'os'; readonly cells: number; readonly rank: number };

/** ln E[exp(−factor × level)], which is ln Pfa for exponential cells. */
function textbookLogPfa(reference: Reference, factor: number): number {
  const ofMean = (cells: number): number => -cells * Math.log1p(factor / cells);
  if (reference.detector === 'ca') return ofMean(reference.cells);
  if (reference.detector === 'os') {
    const logProduct = (top: number): number => logGamma(top + 1) - logGamma(top + 1 - reference.rank);
    return logProduct(reference.cells) - logProduct(reference.cells + factor);
  }
  const whenChosen = (own: number, other: number): number => {
    const x = other / (own + other + factor);
    const chance = reference.detector === 'go' ? betaCdf(other, own, x) : betaCdf(own, other, 1 - x);
    return Math.exp(ofMean(own)) * chance;
  };
  const [first, second] = reference.halves;
  return Math.log(whenChosen(first, second) + whenChosen(second, first));
}

/** P(level ≤ z) in noise of unit mean, where each cell is the mean of `looks` exponential ones. */
function levelCdf(reference: Reference, looks: number, z: number): number {
  const ofMean = (cells: number): number => gammaCdf(cells * looks, cells * looks * z);
  if (reference.detector === 'ca') return ofMean(reference.cells);
  if (reference.detector === 'os') {
    return betaCdf(reference.rank, reference.cells - reference.rank + 1, ofMean(1));
  }
  const [first, second] = reference.halves.map(ofMean);
  return reference.detector === 'go' ? first * second : first + second - first * second;
}

/** Gives the mean of any function of the level, over the level's distribution down to `rarest`. */
export function averagingOverLevel(
  reference: Reference,
  looks: number,
  rarest: number,
): (ofLevel: (level: number) => number) => number {
  const steps = 400;
  const cdf = (z: number): number => levelCdf(reference, looks, z);
  const lowest = solveRising(cdf, rarest, 1, 0.1);
  const highest = solveRising((z) => -Math.log1p(-cdf(z)), 20, 1, 0.1);
  const levelAt = (step: number): number => lowest * (highest / lowest) ** (step / steps);
  const below = Array.from({ length: steps + 1 }, (_, step) => (step === steps ? 1 : cdf(levelAt(step))));
  return (ofLevel) => {
    let sum = 0;
    for (let step = 0; step < steps; step++) {
      sum += (below[step + 1] - below[step]) * ofLevel(levelAt(step + 0.5));
    }
    return sum;
  };
}

/** P(tested cell > x), for a cell that is not distributed as the reference cells are. */
export type Survival = (x: number) => number;

/** The factor that gives `pfa`. For cell averaging and one look it is n (pfa^(−1/n) − 1). */
export function textbookFactor(reference: Reference, pfa: number, looks = 1, survival?: Survival): number {
  if (looks === 1 && !survival) return solveFactor((factor) => textbookLogPfa(reference, factor), pfa);
  const exceeds = survival ?? ((x: number): number => gammaSurvival(looks, looks * x));
  const average = averagingOverLevel(reference, looks, 1e-5 * pfa);
  return solveFactor((factor) => Math.log(average((level) => exceeds(factor * level))), pfa);
}
