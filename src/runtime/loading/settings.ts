import { parse } from 'jsonc-parser';
import type { Problem } from '../../formats/problems.ts';
import { suggestName } from '../../suggest.ts';
import { isExpression } from './expression.ts';
import type { FlowgraphFile } from './flowgraph-file.ts';
import type { Bound } from './scope.ts';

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
