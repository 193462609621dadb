/** A few small files can stand for an enormous graph, so the loader counts as it goes and stops in time. */
import { type Place, type Problem, ProblemsError } from '../../formats/problems.ts';
import { LIMITS } from '../../limits.ts';

/** Text costs as much as a value for every so many characters. */
const CHARACTERS_PER_VALUE = 16;

interface Extent {
  readonly values: number;
  readonly depth: number;
}

/** Ends the loading of every file, where another fault ends only that of its own. */
export class LimitReached extends ProblemsError {}

export function checkBlockCount(count: number, place: Place): void {
  if (count <= LIMITS.blocks) return;
  throw new LimitReached([
    { message: `a flowgraph may have ${LIMITS.blocks} blocks, nested ones included`, place },
  ]);
}

export function checkConnectionCount(count: number, place?: Place): void {
  if (count <= LIMITS.connections) return;
  throw new LimitReached([
    { message: `a flowgraph may have ${LIMITS.connections} connections, nested ones included`, place },
  ]);
}

export function checkProblemCount(problems: readonly Problem[]): void {
  if (problems.length > LIMITS.problems) throw new LimitReached(problems);
}

/** Counts the values of a graph, with each variable and each nested flowgraph as often as it is used. */
export class ValueBudget {
  readonly #extents = new WeakMap<object, Extent>();
  #spent = 0;

  spend(value: unknown, locate: () => Place): void {
    const { values, depth } = this.#extentOf(value);
    this.#spent += values;
    if (this.#spent <= LIMITS.parameterValues && depth <= LIMITS.jsonDepth) return;
    const most =
      depth > LIMITS.jsonDepth
        ? `lists and objects ${LIMITS.jsonDepth} deep`
        : `${LIMITS.parameterValues} values`;
    const message = `a flowgraph may have ${most}, once its variables and nested flowgraphs are filled in`;
    throw new LimitReached([{ message, place: locate() }]);
  }

  /** A part that is used many times is measured once. */
  #extentOf(value: unknown): Extent {
    if (typeof value === 'string') return { values: 1 + value.length / CHARACTERS_PER_VALUE, depth: 0 };
    if (typeof value !== 'object' || value === null) return { values: 1, depth: 0 };
    const extent =
      this.#extents.get(value) ??
      Object.values(value).reduce<Extent>(
        (sum, member) => {
          const { values, depth } = this.#extentOf(member);
          return { values: sum.values + values, depth: Math.max(sum.depth, depth + 1) };
        },
        { values: 1, depth: 1 },
      );
    this.#extents.set(value, extent);
    return extent;
  }
}
