/** Arithmetic on variables. An expression is parsed and walked, and never run as code. */

import jsep from 'jsep';
import { causeOf } from '../../errors.ts';
import { showValue } from '../../formats/schema-check.ts';
import { LIMITS } from '../../limits.ts';
import { suggestName } from '../../suggest.ts';
import { Refusal } from '../block.ts';

const SYNTAX =
  "An expression has numbers, 'text', variables, + - * / % **, comparisons, && || ! and a ? b : c.";

const ARITHMETIC = new Map<string, (a: number, b: number) => number | boolean>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
  ['%', (a, b) => a % b],
  ['**', (a, b) => a ** b],
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
]);

const { abs, ceil, cos, exp, floor, log, log10, log2, max, min, round, sin, sqrt, tan } = Math;
const FUNCTIONS = new Map<string, (...values: number[]) => number>(
  Object.entries({ abs, ceil, cos, exp, floor, ln: log, log10, log2, max, min, round, sin, sqrt, tan }),
);

export const CONSTANTS: ReadonlyMap<string, number> = new Map([['pi', Math.PI]]);

/** As in a spreadsheet, an expression is a text that starts with "=". */
export function isExpression(value: unknown): value is string {
  return typeof value === 'string' && value.startsWith('=');
}

/** Evaluates an expression with its "=". Throws a Refusal that says what is wrong with it. */
export function evaluate(expression: string, variable: (name: string) => unknown): unknown {
  const noResult = (value: number): Refusal =>
    new Refusal(`${showValue(expression)} gives ${value}`, {
      suggestion: 'Look for a division by zero, or a root or logarithm of a negative number.',
    });

  /** NaN would make a comparison false without a word. */
  const defined = <Value>(value: Value): Value => {
    if (Number.isNaN(value)) throw noResult(Number.NaN);
    return value;
  };

  const numberOf = (node: jsep.Expression): number => {
    const value = valueFor(node);
    if (typeof value === 'number') return defined(value);
    throw new Refusal(`${subjectOf(node, value)} is not a number`, {
      suggestion: 'Write numbers like 12.5 or 6e6, with no unit.',
    });
  };

  /** Text is no condition, or "no" would count as true. */
  const holds = (node: jsep.Expression): boolean => {
    const value = valueFor(node);
    if (typeof value !== 'string') return Boolean(defined(value));
    throw new Refusal(`${subjectOf(node, value)} is not true or false`, {
      suggestion: 'Write true or false, or compare it, as in x != null.',
    });
  };

  const binary = ({ operator, left, right }: jsep.BinaryExpression): unknown => {
    if (operator === '&&') return valueFor(left) && valueFor(right);
    if (operator === '||') return valueFor(left) || valueFor(right);
    if (operator === '==' || operator === '===') return valueFor(left) === valueFor(right);
    if (operator === '!=' || operator === '!==') return valueFor(left) !== valueFor(right);
    const apply = ARITHMETIC.get(operator);
    if (!apply) {
      throw new Refusal(`there is no operator ${operator}`, { suggestion: `A power is a ** b. ${SYNTAX}` });
    }
    return apply(numberOf(left), numberOf(right));
  };

  const call = ({ callee, arguments: values }: jsep.CallExpression): number => {
    const name = String(callee.name);
    const apply = FUNCTIONS.get(name);
    if (!apply) {
      throw new Refusal(`there is no function "${name}"`, {
        suggestion: suggestName(name, [...FUNCTIONS.keys()]),
      });
    }
    if (apply.length === 1 && values.length !== 1) throw new Refusal(`${name} takes one number`);
    return apply(...values.map(numberOf));
  };

  const valueFor = (given: jsep.Expression): unknown => {
    const node = given as jsep.CoreExpression;
    if (node.type === 'Literal') return node.value;
    if (node.type === 'Identifier') return variable(node.name);
    if (node.type === 'BinaryExpression') return binary(node);
    if (node.type === 'CallExpression') return call(node);
    if (node.type === 'ConditionalExpression') {
      return valueFor(holds(node.test) ? node.consequent : node.alternate);
    }
    if (node.type === 'UnaryExpression' && node.operator === '-') return -numberOf(node.argument);
    if (node.type === 'UnaryExpression' && node.operator === '+') return numberOf(node.argument);
    if (node.type === 'UnaryExpression' && node.operator === '!') return !holds(node.argument);
    throw new Refusal(`cannot read ${showValue(expression)}`, { suggestion: SYNTAX });
  };

  const value = valueFor(parse(expression));
  if (typeof value === 'number' && !Number.isFinite(value)) throw noResult(value);
  return value;
}

function subjectOf(node: jsep.Expression, value: unknown): string {
  return node.type === 'Identifier' ? `${node.name} is ${showValue(value)}, which` : showValue(value);
}

function parse(expression: string): jsep.Expression {
  if (expression.length > LIMITS.expressionCharacters) {
    throw new Refusal(`an expression may have ${LIMITS.expressionCharacters} characters`, {
      suggestion: 'Split it into variables.',
    });
  }
  // The parser reads -a ** b as (-a) ** b, and mathematics as -(a ** b).
  if (/[=(,?:*/%+<>&|-]\s*-\s*([\w.]+|\w*\([^()]*\))\s*\*\*/.test(expression)) {
    throw new Refusal('-a ** b can be read in two ways', { suggestion: 'Write (-a) ** b or -(a ** b).' });
  }
  try {
    return jsep(expression.slice(1));
  } catch (error) {
    throw new Refusal(`cannot read ${showValue(expression)}: ${causeOf(error)}`, { suggestion: SYNTAX });
  }
}
