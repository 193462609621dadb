import { InputError } from '../errors.ts';
import type { JsonPath } from '../formats/json-document.ts';
import { type Place, type Problem, ProblemsError } from '../formats/problems.ts';

export interface FieldProblem extends Problem {
  /** The field or section at fault. A slip of syntax has none. */
  readonly field?: JsonPath;
}

/** Gathers what is wrong with a scenario, so that the user learns all of it at once. */
export class Faults {
  readonly #locate: (path: JsonPath) => Place;
  readonly warnings: string[] = [];
  readonly #problems: FieldProblem[];

  constructor(locate: (path: JsonPath) => Place, earlier: readonly Problem[] = []) {
    this.#locate = locate;
    this.#problems = [...earlier];
  }

  add(path: JsonPath, message: string, suggestion?: string): void {
    this.#problems.push({ message, suggestion, place: this.#locate(path), field: path });
  }

  /** The result, or undefined after noting its InputError against a field. */
  attempt<Result>(path: JsonPath, make: () => Result): Result | undefined {
    try {
      return make();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.add(path, `${path.join('.')}: ${error.message}`);
      return undefined;
    }
  }

  /** Throws if anything is wrong. Otherwise every attempt has succeeded, and its result is there. */
  settle<Results extends object>(results: Results): { [Name in keyof Results]: NonNullable<Results[Name]> } {
    if (this.#problems.length > 0) throw new ProblemsError(this.#problems);
    return results as { [Name in keyof Results]: NonNullable<Results[Name]> };
  }
}
