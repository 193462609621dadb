import { InputError } from '../errors.ts';
import { LIMITS } from '../limits.ts';

/** Where in a user's input something stands. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** How the value got there, if it was written somewhere else. */
  readonly via?: string;
}

export interface Problem {
  readonly message: string;
  readonly suggestion?: string;
  /** Missing for a graph built in code. */
  readonly place?: Place;
}

export function formatPlace({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

/** `file:line:column: error: cause`, which editors and terminals turn into a link. */
export function formatProblem(
  { message, suggestion, place }: Problem,
  severity: 'error' | 'warning',
): string {
  const where = place ? `${formatPlace(place)}: ` : '';
  const via = place?.via ? ` (${place.via})` : '';
  return `${where}${severity}: ${message}${via}${suggestion ? `\n    ${suggestion}` : ''}`;
}

function inFileOrder(a: Problem, b: Problem): number {
  return (
    (a.place?.file ?? '').localeCompare(b.place?.file ?? '') || (a.place?.line ?? 0) - (b.place?.line ?? 0)
  );
}

/** Everything that is wrong with an input, at once. */
export class ProblemsError extends InputError {
  override name = 'ProblemsError';
  readonly problems: readonly Problem[];

  constructor(
    problems: readonly Problem[],
    readonly warnings: readonly Problem[] = [],
  ) {
    const sorted = problems.slice(0, LIMITS.problems).sort(inFileOrder);
    const lines = [
      ...sorted.map((problem) => formatProblem(problem, 'error')),
      ...(problems.length > sorted.length ? ['There are more errors. Mend these first.'] : []),
      ...warnings.slice(0, LIMITS.problems).map((warning) => formatProblem(warning, 'warning')),
    ];
    super([...new Set(lines)].join('\n'));
    this.problems = sorted;
  }
}
