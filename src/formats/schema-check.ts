import type { ErrorObject } from 'ajv';
import { LIMITS } from '../limits.ts';
import { nearestName, suggestName } from '../suggest.ts';
import type { JsonPath } from './json-document.ts';
import { schemaErrors } from './schema-errors.ts';

/** One way in which a value breaks its schema, in plain words. */
export interface SchemaFault {
  readonly path: JsonPath;
  readonly message: string;
  readonly suggestion: string;
}

interface Annotated {
  readonly description?: string;
  readonly unit?: string;
  readonly properties?: Readonly<Record<string, Annotated>>;
}

const TYPE_WORDS: Readonly<Record<string, string>> = {
  number: 'a number',
  integer: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list in [ ]',
  object: 'an object in { }',
};

const BOUND_WORDS: Readonly<Record<string, string>> = {
  '>=': 'at least',
  '<=': 'at most',
  '>': 'above',
  '<': 'below',
};

export function showValue(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? String(value));
  return text.length > 60 ? `${text.slice(0, 57)}…` : text;
}

/** Checks `value` against a JSON Schema and fills in its defaults. `noun` is what the user calls a member. */
export function checkSchema(schema: object, value: unknown, noun = 'field'): SchemaFault[] {
  const errors = schemaErrors(schema, value).slice(0, 2 * LIMITS.problems);
  return errors
    .filter((error) => !isExplainedByMisspelling(error, errors))
    .map((error) => explain(error, noun));
}

/** A misspelt member is also a missing one, and is reported once. */
function isExplainedByMisspelling(error: ErrorObject, all: readonly ErrorObject[]): boolean {
  return all.some(
    (other) =>
      error.keyword === 'required' &&
      other.keyword === 'additionalProperties' &&
      other.instancePath === error.instancePath &&
      nearestName(other.params.additionalProperty, memberNames(other)) === error.params.missingProperty,
  );
}

function memberNames(error: ErrorObject): string[] {
  return Object.keys(error.parentSchema?.properties ?? {});
}

function meaningOf({ description, unit }: Annotated = {}): string {
  return [description?.replace(/\.?$/, '.'), unit && `Unit: ${unit}.`].filter(Boolean).join(' ');
}

function explain(error: ErrorObject, noun: string): SchemaFault {
  const { keyword, params, data } = error;
  const schema = (error.parentSchema ?? {}) as Annotated;
  const path = error.instancePath
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  const nameOf = (...member: string[]): string => [...path, ...member].join('.') || 'the file';
  const mustBe = (wanted: string, suggestion = meaningOf(schema) || `Make it ${wanted}.`): SchemaFault => ({
    path,
    message: `${nameOf()} must be ${wanted}, not ${showValue(data)}`,
    suggestion,
  });
  switch (keyword) {
    case 'additionalProperties':
      return {
        path: [...path, params.additionalProperty],
        message: `unknown ${noun} "${nameOf(params.additionalProperty)}"`,
        suggestion: suggestName(params.additionalProperty, memberNames(error)),
      };
    case 'required':
      return {
        path: [...path, params.missingProperty],
        message: `${noun} "${nameOf(params.missingProperty)}" is missing`,
        suggestion: `Add it. ${meaningOf(schema.properties?.[params.missingProperty])}`.trim(),
      };
    case 'enum':
      return mustBe(
        'one of its choices',
        suggestName(typeof data === 'string' ? data : showValue(data), params.allowedValues.map(String)),
      );
    case 'type':
      return mustBe(
        [params.type]
          .flat()
          .map((type) => TYPE_WORDS[type] ?? type)
          .join(' or '),
      );
    case 'minItems':
    case 'maxItems':
      return mustBe(`a list of at ${keyword === 'minItems' ? 'least' : 'most'} ${params.limit}`);
    default:
      if (params.comparison) return mustBe(`${BOUND_WORDS[params.comparison]} ${params.limit}`);
      return { path, message: `${nameOf()} ${error.message}`, suggestion: meaningOf(schema) };
  }
}
