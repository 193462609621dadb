import { InputError } from '../../errors.ts';
import { isRecord, parseJsonValue } from '../../formats/json-document.ts';
import type { Problem } from '../../formats/problems.ts';
import { LIMITS } from '../../limits.ts';
import { suggestName } from '../../suggest.ts';
import { isExpression } from './expression.ts';
import type { FlowgraphFile } from './flowgraph-file.ts';
import { attempt, type Bound, type Scope } from './scope.ts';

/** What a block is given, by the name of the parameter. */
export type Arguments = Map<string, Bound | 'broken'>;

/** Text from a command line is a number or JSON if it reads as one, unless it replaces plain text. */
function interpret(given: unknown, replaced: unknown): unknown {
  if (typeof given !== 'string' || (typeof replaced === 'string' && !isExpression(replaced))) return given;
  const text = given.trim().replace(/^−/, '-');
  if (/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text)) return Number(text);
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  const value = parseJsonValue(text);
  return value === undefined ? given : value;
}

function valueOfSetting(name: string, given: unknown, replaced: unknown): unknown {
  try {
    if (name.split('.').length <= LIMITS.jsonDepth) return interpret(given, replaced);
    throw new InputError(`a name may have ${LIMITS.jsonDepth} parts`);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--set ${name}: ${error.message}`) : error;
  }
}

/** Values for variables, or for parameters named "block.parameter", from outside a file. */
export function bindSettings(
  settings: Readonly<Record<string, unknown>>,
  { variables = {} }: FlowgraphFile,
  directories: Readonly<Record<string, string>> = {},
): Map<string, Bound> {
  return new Map(
    Object.entries(settings).map(([name, given]) => [
      name,
      {
        value: valueOfSetting(name, given, variables[name]),
        directory: Object.hasOwn(directories, name) ? directories[name] : process.cwd(),
        via: `from --set ${name}`,
      },
    ]),
  );
}

/** `known.block` has the blocks of nested flowgraphs too. */
export function unknownSettings(
  names: Iterable<string>,
  known: Readonly<Record<'block' | 'variable', string[]>>,
  shownFile: string,
): Problem[] {
  return [...names].flatMap((name) => {
    const [[owner], noun] = [name.split('.'), name.includes('.') ? 'block' : 'variable'] as const;
    if (known[noun].includes(noun === 'block' ? owner.normalize() : owner)) return [];
    return {
      message: `--set ${name}: there is no ${noun} "${owner}"`,
      suggestion: suggestName(owner, known[noun], `"skywave check" lists the ${noun}s.`),
      place: { file: shownFile },
    };
  });
}

/** A copy with the part at `path` replaced, or for null removed. A list may grow by one item. */
function withPart(whole: unknown, [key, ...deeper]: readonly string[], part: unknown): unknown {
  if (key === undefined) return part;
  const members = new Map(Array.isArray(whole) || isRecord(whole) ? Object.entries(whole) : []);
  const isList = !isRecord(whole) && (members.has(key) || key === String(members.size));
  members.set(key, withPart(members.get(key), deeper, part));
  const kept = [...members].filter(([, member]) => member !== null);
  return isList ? kept.map(([, item]) => item) : Object.fromEntries(kept);
}

/** The parameters written for a block, under any settings of "id.parameter" or "id.parameter.part". */
export function argumentsOf(
  { id, name }: { readonly id: string; readonly name: string },
  written: Readonly<Record<string, unknown>>,
  scope: Scope,
  settings: ReadonlyMap<string, Bound>,
): Arguments {
  const given: Arguments = new Map(
    Object.entries(written)
      .filter(([param]) => !settings.has(`${id}.${param}`))
      .map(([param, raw]) => [param, attempt(() => scope.resolve(raw, ['blocks', name, param]))]),
  );
  for (const [setting, bound] of settings) {
    const [owner, param, ...path] = setting.normalize().split('.');
    const whole = given.get(param);
    if (owner !== id || param === undefined || whole === 'broken') continue;
    // Unless the new part may be a path, the others stay relative to where they were written.
    const { directory } = whole && typeof bound.value !== 'string' ? whole : bound;
    given.set(param, { ...bound, directory, value: withPart(whole?.value, path, bound.value) });
  }
  return new Map([...given].filter(([, bound]) => bound === 'broken' || bound.value !== null));
}
