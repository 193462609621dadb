/** `--set name=value`: changes to a scenario, made before it is checked. */

import { InputError } from '../errors.ts';
import { isRecord, parseJsonValue } from '../formats/json-document.ts';
import { resolveUserPath } from '../runtime/loading/scope.ts';
import type { ParamSchema } from '../runtime/params.ts';
import { nearestName } from '../suggest.ts';
import { foreignToWindow, rivalsOf } from './fields/alternatives.ts';
import { scenarioSchema } from './schema.ts';

/**
 * By dotted path, such as `ships.0.groundRangeKm`, or by as much of its end as is unique. Text is read as the
 * field's type, null removes a field, and undefined changes nothing.
 */
export type Overrides = Readonly<Record<string, unknown>>;

interface Field {
  readonly path: readonly string[];
  readonly schema: ParamSchema;
}

const isIndex = (key: string): boolean => /^\d+$/.test(key);

/** Every field below a schema. The first item stands for a list. */
function fieldsOf(schema: ParamSchema, path: readonly string[] = []): Field[] {
  const members = schema.items ? { 0: schema.items } : (schema.properties ?? {});
  return Object.entries(members).flatMap(([key, member]) => [
    { path: [...path, key], schema: member },
    ...fieldsOf(member, [...path, key]),
  ]);
}

function findField(name: string): Field {
  const keys = name.replace(/\[(\d+)\]/g, '.$1').split('.');
  const pattern = keys.map((key) => (isIndex(key) ? '0' : key)).join('.');
  const fields = fieldsOf(scenarioSchema);
  const nameOf = ({ path }: Field): string => path.join('.');
  const whole = fields.filter((field) => nameOf(field) === pattern);
  const matches = whole.length > 0 ? whole : fields.filter((field) => nameOf(field).endsWith(`.${pattern}`));
  if (matches.length === 1) {
    return { ...matches[0], path: [...matches[0].path.slice(0, -keys.length), ...keys] };
  }
  if (matches.length > 1) throw new InputError(`it could mean ${matches.map(nameOf).join(' or ')}.`);
  const lastKey = nearestName(
    keys[keys.length - 1],
    fields.map(({ path }) => path[path.length - 1]),
  );
  const near = fields.filter(({ path }) => path.at(-1) === lastKey).map(nameOf);
  const advice =
    near.length > 0 ? `Did you mean ${near.join(' or ')}?` : 'They are listed in docs/scenarios.md.';
  throw new InputError(`a scenario has no such field. ${advice}`);
}

export function isPathField(name: string): boolean {
  const key = name.split('.').at(-1);
  return fieldsOf(scenarioSchema).some(({ path, schema }) => schema.format === 'path' && path.at(-1) === key);
}

function valueOfText(text: string, schema: ParamSchema): unknown {
  if (text.trim() === 'null') return null;
  if (schema.format === 'path') return resolveUserPath('.', text);
  if (schema.type === 'string') return text;
  const number = Number(text.replace('−', '-'));
  if (text.trim() !== '' && Number.isFinite(number) && schema.type !== 'array') return number;
  const isBareList = schema.type === 'array' && !text.trim().startsWith('[');
  // The schema check says what was wanted in place of other text.
  return (
    parseJsonValue(
      isBareList ? `[${text}]` : text.replace(/^\s*(true|false)\s*$/i, (word) => word.toLowerCase()),
    ) ?? text
  );
}

function memberOf(parent: unknown, path: readonly string[], depth: number): Record<string, unknown> {
  const key = path[depth];
  if (Array.isArray(parent) ? Number(key) <= parent.length : isRecord(parent)) {
    return parent as Record<string, unknown>;
  }
  const where = path.slice(0, depth).join('.');
  throw new InputError(
    Array.isArray(parent)
      ? `${where} has only ${parent.length}, counted from 0.`
      : `${where} in the file has no fields.`,
  );
}

/** Changes `fields` in place, and returns the full path. A field takes the place of its alternatives. */
export function applyOverride(fields: unknown, name: string, given: unknown): readonly string[] {
  const { path, schema } = findField(name);
  const value = typeof given === 'string' ? valueOfText(given, schema) : structuredClone(given);
  let parent = memberOf(fields, path, 0);
  for (let depth = 1; depth < path.length; depth++) {
    parent[path[depth - 1]] ??= isIndex(path[depth]) ? [] : {};
    parent = memberOf(parent[path[depth - 1]], path, depth);
  }
  const key = path[path.length - 1];
  if (value === null && Array.isArray(parent)) parent.splice(Number(key), 1);
  else if (value === null) delete parent[key];
  else {
    for (const rival of key === 'window' ? foreignToWindow(value) : rivalsOf(path[0], key)) {
      delete parent[rival];
    }
    parent[key] = value;
  }
  return path;
}
