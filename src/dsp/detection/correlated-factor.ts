/** The factor of each detector among correlated cells. */
import type { CorrelatedMean } from './correlated-mean.ts';
import type { Region } from './region.ts';
import { type Reference, textbookFactor } from './textbook.ts';

export interface CorrelatedCells {
  readonly region: Region;
  readonly halves: readonly [Region, Region];
  /** Counts real cells. */
  readonly reference: Reference;
}

/** The correlation between the means of the two halves, which touch. */
function likenessOf(mean: CorrelatedMean, { region, halves }: CorrelatedCells): number {
  const [a, b] = halves.map((half) => mean.independentCells(half));
  return Math.max(0, Math.min(0.9, (a + b) / mean.independentCells(region) - 1));
}

/**
 * Cell averaging is solved exactly. The other detectors differ from it by how unevenly the reference
 * cells share their sum, which is taken from the textbook for equally uneven independent cells.
 */
export function singleLookFactor(mean: CorrelatedMean, cells: CorrelatedCells, pfa: number): number {
  const { region, reference } = cells;
  const overMean = (alike: Reference, count: number, meanPfa = pfa): number =>
    textbookFactor(alike, pfa) / textbookFactor({ detector: 'ca', cells: count }, meanPfa);
  if (reference.detector === 'ca') return mean.threshold(region, pfa).factor;
  if (reference.detector === 'os')
    return mean.threshold(region, pfa).factor * overMean(reference, reference.cells);

  // Greatest-of fails when both halves are low, and smallest-of when either is.
  const { detector } = reference;
  const halfPfa = detector === 'go' ? Math.sqrt(pfa) : pfa / 2;
  const halves = cells.halves.map((half) => mean.threshold(half, halfPfa));
  const likeness = likenessOf(mean, cells);
  const [a, b] = halves.map((half) => half.independentCells() / (1 - likeness));
  const alike: Reference = { detector, halves: [a, b] };
  if (detector === 'go') return mean.threshold(region, pfa).factor * overMean(alike, a + b);
  return halves[a < b ? 0 : 1].factor * overMean(alike, Math.min(a, b), halfPfa);
}

/**
 * For cells that are means of several looks, the textbook's factor for as many independent cells as the
 * reference is worth. It errs on the safe side if the guard is shorter than the correlation.
 */
export function averagedFactor(
  mean: CorrelatedMean,
  cells: CorrelatedCells,
  pfa: number,
  looks: number,
): number {
  const { region, reference } = cells;
  if (reference.detector === 'os') return textbookFactor(reference, pfa, looks);
  if (reference.detector === 'ca')
    return textbookFactor({ ...reference, cells: mean.independentCells(region) }, pfa, looks);
  const [a, b] = cells.halves.map((half) => mean.independentCells(half));
  return textbookFactor({ ...reference, halves: [a, b] }, pfa, looks);
}
