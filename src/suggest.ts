import { distance } from 'fastest-levenshtein';

const MOST_LISTED = 12;
const MOST_CHOICES = 100;
/** Longer text is no slip of the finger, and would take long to compare. */
const LONGEST_NAME = 200;

/** A name without the case, spaces and hyphens in which spellings differ. */
export const fold = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** The candidate that `name` is probably a misspelling of. */
export function nearestName(name: string, candidates: readonly string[]): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const typed = fold(name);
  const ranked = candidates
    .filter((candidate) => candidate.length <= LONGEST_NAME)
    .map((candidate) => {
      const known = fold(candidate);
      // A name without its unit, such as "prf" for "prfHz", is a near miss however long the unit is.
      const isPart =
        Math.min(typed.length, known.length) >= 3 && (known.includes(typed) || typed.includes(known));
      const edits = distance(typed, known);
      return { candidate, edits: isPart ? Math.min(edits, 1.5) : edits };
    })
    .sort((a, b) => a.edits - b.edits);
  return ranked[0]?.edits <= Math.max(2, typed.length / 3) ? ranked[0].candidate : undefined;
}

/** "Did you mean …?", or else the choices, or else `fallback` when they are too many to list. */
export function suggestName(name: string, candidates: readonly string[], fallback?: string): string {
  const nearest = nearestName(name, candidates);
  if (nearest !== undefined) return `Did you mean "${nearest}"?`;
  if (fallback && (candidates.length > MOST_LISTED || candidates.length === 0)) return fallback;
  const listed = candidates.length > MOST_CHOICES ? [...candidates.slice(0, MOST_CHOICES), '…'] : candidates;
  return candidates.length === 0 ? 'Remove it.' : `Choose from: ${listed.join(', ')}.`;
}
