import { parse } from 'jsonc-parser';
import { isRecord } from '../../formats/json-document.ts';
import type { Problem } from '../../formats/problems.ts';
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
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text)) return Number(text);
  const errors: never[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, disallowComments: true });
  return errors.length === 0 && value !== undefined ? value : given;
}

/** Values for variables, or for parameters named "block.parameter", from outside a file. */
export function bindSettings(
  settings: Readonly<Record<string, unknown>>,
  { variables = {}, blocks = {} }: FlowgraphFile,
  shownFile: string,
  problems: Problem[],
): Map<string, Bound> {
  const bound = new Map<string, Bound>();
  for (const [name, given] of Object.entries(settings)) {
    const isParameter = name.includes('.');
    const [owner] = name.split('.');
    const [noun, known] = isParameter ? ['block', blocks] : ['variable', variables];
    if (Object.hasOwn(known, owner)) {
      const value = interpret(given, isParameter ? undefined : variables[name]);
      bound.set(name, { value, directory: process.cwd(), via: `from --set ${name}` });
    } else {
      problems.push({
        message: `--set ${name}: there is no ${noun} "${owner}"`,
        suggestion: suggestName(owner, Object.keys(known), `"skywave check" lists the variables.`),
        place: { file: shownFile },
      });
    }
  }
  return bound;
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

/** The parameters written for block `name`, under any settings of "name.parameter" or "name.parameter.part". */
export function argumentsOf(
  name: string,
  written: Readonly<Record<string, unknown>>,
  scope: Scope,
  settings: ReadonlyMap<string, Bound>,
): Arguments {
  const given: Arguments = new Map(
    Object.entries(written)
      .filter(([param]) => !settings.has(`${name}.${param}`))
      .map(([param, raw]) => [param, attempt(() => scope.resolve(raw, ['blocks', name, param]))]),
  );
  for (const [setting, bound] of settings) {
    const [owner, param, ...path] = setting.split('.');
    const whole = given.get(param);
    if (owner !== name || param === undefined || whole === 'broken') continue;
    // Unless the new part may be a path, the others stay relative to where they were written.
    const { directory } = whole && typeof bound.value !== 'string' ? whole : bound;
    given.set(param, { ...bound, directory, value: withPart(whole?.value, path, bound.value) });
  }
  return new Map([...given].filter(([, bound]) => bound === 'broken' || bound.value !== null));
}
