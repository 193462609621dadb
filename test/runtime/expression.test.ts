import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Refusal } from '../../src/runtime/block.ts';
import { evaluate } from '../../src/runtime/loading/expression.ts';
import { checkProperty } from '../support/signals.ts';

const VARIABLES = new Map(Object.entries({ x: 3, code: 'chirp' }));

function variable(name) {
  if (!VARIABLES.has(name)) throw new Refusal(`there is no variable "${name}"`);
  return VARIABLES.get(name);
}

it.each([
  ['=1 + 2 * x', 7],
  ['=(1 + 2) * x', 9],
  ['=10 - 4 - x', 3],
  ['=2 ** x ** 2', 512],
  ['=10 ** -x', 0.001],
  ['=(-x) ** 2', 9],
  ['=-(x ** 2)', -9],
  ['=10 * log10(1e3) + max(1, x, 2)', 33],
  ["=code == 'chirp' ? 0.002 : unknown", 0.002],
  ["=code != 'chirp' && unknown", false],
  ['=x > 5 ? 1 : null', null],
])('%s is %s', (expression, value) => {
  expect(evaluate(expression, variable)).toBe(value);
});

it.each([
  ['=2 ^ x', 'there is no operator ^'],
  ['=-x ** 2', 'can be read in two ways'],
  ['=(x) ** 2 + -x ** 2', 'can be read in two ways'],
  ['=code * 2', 'code is "chirp", which is not a number'],
  ['=code ? 1 : 2', 'code is "chirp", which is not true or false'],
  ['=!code', 'is not true or false'],
  ['=1 / (x - 3)', 'gives Infinity'],
  ['=sqr(x)', 'there is no function "sqr"'],
  ['=sqrt(1, 2)', 'takes one number'],
  ['=x.constructor', 'cannot read'],
  ['=process.exit(1)', 'there is no function'],
  ['=2 x', 'cannot read'],
  ['=', 'cannot read'],
  [`=${'('.repeat(100_000)}`, 'may have 2000 characters'],
])('refuses faulty expression %#', (expression, message) => {
  expect(() => evaluate(expression, variable)).toThrow(message);
});

it('answers any run of tokens with a value or a refusal', () => {
  const token = fc.constantFrom(
    ...'x code 1 2.5 e + - * / ** ( ) ? : , . [ ] \' " ! == sqrt null this'.split(' '),
  );
  const property = fc.property(fc.array(token, { maxLength: 9 }), (tokens) => {
    try {
      expect(evaluate(`=${tokens.join(' ')}`, variable)).not.toBeNaN();
    } catch (error) {
      expect(error).toBeInstanceOf(Refusal);
    }
  });
  checkProperty(property, 2000);
});
