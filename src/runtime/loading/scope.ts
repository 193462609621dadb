import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { isRecord, type JsonDocument, type JsonPath } from '../../formats/json-document.ts';
import type { Place, Problem } from '../../formats/problems.ts';
import { LIMITS } from '../../limits.ts';
import { suggestName } from '../../suggest.ts';
import { Refusal } from '../block.ts';
import type { ParamSchema } from '../params.ts';
import { checkProblemCount, ValueBudget } from './budget.ts';
import { CONSTANTS, evaluate, isExpression } from './expression.ts';

/** A value with its origin: a relative path is relative to where it was written. */
export interface Bound {
  readonly value: unknown;
  readonly directory: string;
  /** For messages, where a value comes from outside the file. */
  readonly via?: string;
}

/** Stops work on a value whose fault has been reported. */
class AlreadyReported extends Error {}

/** The variables of one flowgraph file, worked out as they are needed. */
export class Scope {
  readonly #values: Map<string, Bound | 'pending' | 'broken'>;
  #pendingCount = 0;

  constructor(
    readonly declared: Readonly<Record<string, unknown>>,
    given: ReadonlyMap<string, Bound | 'broken'>,
    readonly file: {
      readonly document: JsonDocument;
      readonly directory: string;
      readonly includedAt?: Place;
    },
    readonly problems: Problem[],
    readonly budget = new ValueBudget(),
  ) {
    this.#values = new Map(given);
  }

  /** Replaces the expressions in the JSON value at `path`. A member that comes out as null is left out. */
  resolve(raw: unknown, path: JsonPath): Bound {
    let { directory } = this.file;
    let via: string | undefined;
    const locate = (): Place => this.file.document.locate(path);
    const read = (name: string): unknown => {
      const bound = this.variable(name);
      if (typeof bound.value === 'string' || typeof bound.value === 'object') directory = bound.directory;
      via ??= bound.via;
      return bound.value;
    };
    const walk = (item: unknown, at: JsonPath): unknown => {
      if (isExpression(item)) {
        this.budget.spend(item, locate);
        return this.#reporting(at, () => evaluate(item, read));
      }
      if (Array.isArray(item))
        return item.map((element, i) => (typeof element === 'number' ? element : walk(element, [...at, i])));
      if (!isRecord(item)) return item;
      const members = Object.entries(item).map(([key, member]) => [key, walk(member, [...at, key])]);
      return Object.fromEntries(members.filter(([, member]) => member !== null));
    };
    const value = walk(raw, path);
    this.budget.spend(value, locate);
    return { value, directory, via };
  }

  variable(name: string): Bound {
    const known = this.#values.get(name);
    if (known === 'broken') throw new AlreadyReported();
    if (known === 'pending') {
      throw new Refusal(`variable "${name}" depends on itself`, { suggestion: 'Give it a plain value.' });
    }
    if (known) return known;
    if (!Object.hasOwn(this.declared, name)) {
      if (CONSTANTS.has(name)) return { value: CONSTANTS.get(name), directory: this.file.directory };
      const suggestion = suggestName(name, Object.keys(this.declared), 'Declare it under "variables".');
      throw new Refusal(`there is no variable "${name}"`, { suggestion });
    }
    if (this.#pendingCount >= LIMITS.variableDepth) {
      throw new Refusal(`variables may depend on each other ${LIMITS.variableDepth} deep`);
    }
    this.#values.set(name, 'pending');
    this.#pendingCount++;
    try {
      if (this.declared[name] === null) this.#reportUnset(name);
      const bound = this.resolve(this.declared[name], ['variables', name]);
      this.#values.set(name, bound);
      return bound;
    } catch (error) {
      this.#values.set(name, 'broken');
      throw error;
    } finally {
      this.#pendingCount--;
    }
  }

  #reportUnset(name: string): never {
    const { document, includedAt } = this.file;
    this.problems.push({
      message: `${includedAt ? 'parameter' : 'variable'} "${name}" has no value`,
      suggestion: includedAt ? 'Add it to the block.' : `Give it one with --set ${name}=…`,
      place: includedAt ?? document.locate(['variables', name]),
    });
    throw new AlreadyReported();
  }

  #reporting(path: JsonPath, compute: () => unknown): unknown {
    try {
      return compute();
    } catch (thrown) {
      // Long expressions within long expressions can use up the stack before they reach a limit of ours.
      const error =
        thrown instanceof RangeError ? new Refusal('its variables are nested too deeply') : thrown;
      if (!(error instanceof Refusal)) throw error;
      const place = this.file.document.locate(path);
      this.problems.push({ message: error.message, suggestion: error.advice.suggestion, place });
      checkProblemCount(this.problems);
      throw new AlreadyReported();
    }
  }
}

/** Gives 'broken' in place of a value whose fault has been reported. */
export function attempt(compute: () => Bound): Bound | 'broken' {
  try {
    return compute();
  } catch (error) {
    if (error instanceof AlreadyReported) return 'broken';
    throw error;
  }
}

/** A path as the user meant it, also if written on Windows. A shell leaves the ~ in `--set input=~/x` alone. */
export function resolveUserPath(directory: string, path: string): string {
  return resolve(directory, path.replaceAll('\\', '/').replace(/^~(?=\/)/, homedir));
}

/** Makes absolute every part of a parameter that its schema calls a path. */
export function withAbsolutePaths(
  value: unknown,
  schema: ParamSchema | undefined,
  directory: string,
): unknown {
  if (schema?.format === 'path' && (typeof value === 'string' || typeof value === 'number')) {
    return resolveUserPath(directory, String(value));
  }
  if (Array.isArray(value) && schema?.items) {
    return value.map((item) => withAbsolutePaths(item, schema.items, directory));
  }
  if (!isRecord(value) || !schema) return value;
  const patterns = Object.entries(schema.patternProperties ?? {});
  const schemaOf = (key: string): ParamSchema | undefined =>
    schema.properties?.[key] ?? patterns.find(([pattern]) => new RegExp(pattern).test(key))?.[1];
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [key, withAbsolutePaths(member, schemaOf(key), directory)]),
  );
}
