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
export function exponentialFactor(mean: CorrelatedMean, cells: CorrelatedCells, pfa: number): number {
  const { region, reference } = cells;
  const overMean = (alike: Reference, count: number, meanPfa = pfa): number =>
    textbookFactor(alike, pfa) / textbookFactor({ detector: 'ca', cells: count }, meanPfa);
  if (reference.detector === 'ca') return mean.threshold(region, pfa).factor;
  if (reference.detector === 'os') {
    return mean.threshold(region, pfa).factor * overMean(reference, reference.cells);
  }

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

/** The independent cells that a reference is worth, leaving aside its correlation with the tested cell. */
export function equivalentReference(
  mean: CorrelatedMean,
  { region, halves, reference }: CorrelatedCells,
): Reference {
  if (reference.detector === 'os') return reference;
  if (reference.detector === 'ca') return { ...reference, cells: mean.independentCells(region) };
  return { ...reference, halves: [mean.independentCells(halves[0]), mean.independentCells(halves[1])] };
}
