import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { getNodeValue } from 'jsonc-parser';
import { describe, expect, it } from 'vitest';
import { sourceFromTyped, typedFromNode } from '../../src/workbench/document/field-text.ts';
import { record, redo, startHistory, undo } from '../../src/workbench/document/history.ts';
import {
  appendAt,
  commentOn,
  nodeAt,
  parse,
  removeAt,
  renameAt,
  setAt,
} from '../../src/workbench/document/json-text.ts';

const SEEDED = { seed: 10, numRuns: 150 };
const plain = (text: string) => JSON.parse(JSON.stringify(getNodeValue(parse(text))));
const commentsIn = (text: string) => text.match(/note\d+/g) ?? [];

const { object } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(1, -2.5, true, null, 'a // b', '}, "x": ['),
    fc.array(tie('value'), { maxLength: 3 }),
    tie('object'),
  ),
  object: fc.dictionary(fc.constantFrom('a', 'b', 'c d', 'é"'), tie('value'), { maxKeys: 4 }),
}));

/** A value written with any mix of line ends, comments and trailing commas between its tokens. */
const messyText = fc
  .tuple(object, fc.infiniteStream(fc.nat(7)), fc.constantFrom('\n', '\r\n'))
  .map(([value, dice, eol]) => {
    let notes = 0;
    const gap = () =>
      [
        '',
        ' ',
        ' ',
        `${eol}  `,
        `${eol}\t`,
        ` // note${notes++}, ]${eol}  `,
        ` /* note${notes++} */ `,
        `${eol}/* note${notes++}${eol}*/${eol}`,
      ][dice.next().value];
    const list = (items: string[]) =>
      items.map((item) => gap() + item + gap()).join(',') +
      (items.length > 0 && dice.next().value < 2 ? ',' : '') +
      gap();
    const write = (item: unknown): string => {
      if (Array.isArray(item)) return `[${list(item.map(write))}]`;
      if (typeof item !== 'object' || item === null) return JSON.stringify(item);
      return `{${list(Object.entries(item).map(([key, member]) => `${JSON.stringify(key)}:${gap()}${write(member)}`))}}`;
    };
    return `${write(value)}${eol}`;
  });

function pathsIn(value: unknown): (string | number)[][] {
  if (typeof value !== 'object' || value === null) return [[]];
  const inner = Object.entries(value).flatMap(([key, member]) =>
    pathsIn(member).map((path) => [Array.isArray(value) ? Number(key) : key, ...path]),
  );
  return [[], ...inner];
}

const at = (value: unknown, path: (string | number)[]) => path.reduce((inner, key) => inner[key], value);
const isSubsequence = (short: string, long: string) =>
  [...long].reduce((found, character) => found + +(character === short[found]), 0) === short.length;

describe('edits of JSON in any layout', () => {
  it('add one value, and take no character away', () => {
    fc.assert(
      fc.property(messyText, fc.nat(), (text, pick) => {
        const expected = plain(text);
        const containers = pathsIn(expected).filter((path) => at(expected, path) instanceof Object);
        const path = containers[pick % containers.length];
        const container = at(expected, path);
        const edited = Array.isArray(container)
          ? appendAt(text, path, '6e6')
          : setAt(text, [...path, 'new'], '6e6');
        container[container.length ?? 'new'] = 6e6;
        expect(JSON.stringify(plain(edited))).toBe(JSON.stringify(expected));
        expect(isSubsequence(text.replace(/\s/g, ''), edited)).toBe(true);
        expect(edited).not.toMatch(text.includes('\r') ? /[^\r]\n/ : /\r/);
      }),
      SEEDED,
    );
  });

  it('remove one value, and no comment but those in it and on its line', () => {
    fc.assert(
      fc.property(messyText, fc.nat(), (text, pick) => {
        const expected = plain(text);
        const paths = pathsIn(expected).slice(1);
        fc.pre(paths.length > 0);
        const path = paths[pick % paths.length];
        const [container, key] = [at(expected, path.slice(0, -1)), path.at(-1)];
        if (Array.isArray(container)) container.splice(key, 1);
        else delete container[key];
        const edited = removeAt(text, path);
        expect(JSON.stringify(plain(edited))).toBe(JSON.stringify(expected));
        expect(isSubsequence(edited, text)).toBe(true);
        const node = nodeAt(parse(text), path);
        const item = node.parent.type === 'property' ? node.parent : node;
        const elsewhere =
          text.slice(0, item.offset) + text.slice(item.offset + item.length).replace(/.*/, '');
        expect(commentsIn(edited)).toEqual(expect.arrayContaining(commentsIn(elsewhere)));
      }),
      SEEDED,
    );
  });
});

describe('edits of a file as people write it', () => {
  const ship = readFileSync('flowgraphs/ship.json', 'utf8');

  it.each([
    [['variables', 'shipRangeKm'], '"shipRangeKm": 1400,', '"shipRangeKm": 7,'],
    [['blocks', 'group', 'x'], '{ "type": "group" }', '{ "type": "group", "x": 7 }'],
    [['variables', 'x'], '"pfa": 1e-8\n', '"pfa": 1e-8,\n    "x": 7\n'],
    [['seed'], '  "variables"', '  "seed": 7,\n  "variables"'],
  ])('set %j in the style around it', (path, before, after) => {
    expect(setAt(ship, path, '7')).toBe(ship.replace(before, after));
  });

  it('give back the same bytes when what was added is removed', () => {
    for (const path of pathsIn(plain(ship)).filter(
      (outer) => at(plain(ship), outer)?.constructor === Object,
    )) {
      expect(removeAt(setAt(ship, [...path, 'x'], '1'), [...path, 'x'])).toBe(ship);
    }
  });

  it('keep a comment with its own value', () => {
    const text = setAt('{\n  "a": 1 // about a\n}', ['b'], '2');
    expect(text).toBe('{\n  "a": 1, // about a\n  "b": 2\n}');
    const renamed = renameAt(text, ['a'], 'c');
    expect(['c', 'b'].map((name) => commentOn(renamed, nodeAt(parse(renamed), [name])))).toEqual([
      'about a',
      undefined,
    ]);
  });
});

describe('a field', () => {
  const hertz = { type: 'number', unit: 'Hz' };

  it.each([
    ['6e6', hertz, '6e6'],
    [' .5 ', hertz, '0.5'],
    ['−3', hertz, '-3'],
    ['13.2 MHz', hertz, '13.2e6'],
    ['2ms', { type: 'number', unit: 's' }, '2e-3'],
    ['5 m', { type: 'number', unit: 'km' }, '"5 m"'],
    ['1,5', hertz, '"1,5"'],
    ['=2 * rateHz', hertz, '"=2 * rateHz"'],
    ['13', { type: 'string' }, '"13"'],
    ['1 -1 1', { type: 'array', items: { type: 'number' } }, '[1, -1, 1]'],
    ['[1, =a + 1,', { type: 'array', items: { type: 'number' } }, '[1, "=a + 1"]'],
    ['true', {}, 'true'],
    ['[1] // no', {}, '"[1] // no"'],
    ['  ', {}, undefined],
  ])('reads %j', (typed, schema, source) => {
    expect(sourceFromTyped(typed, schema)).toBe(source);
  });

  it('shows a variable of any value so that it reads back the same', () => {
    const tricky = fc.constantFrom('13', 'true', '', ' ', '"', '[1]', '= 1 ');
    fc.assert(
      fc.property(fc.oneof(fc.jsonValue(), tricky), (value) => {
        const text = JSON.stringify(value, null, 1);
        expect(JSON.parse(sourceFromTyped(typedFromNode(text, parse(text), {}), {}))).toEqual(
          JSON.parse(text),
        );
      }),
      SEEDED,
    );
  });
});

it('makes one step of a gesture, in which an emptied field keeps its place and its comment', () => {
  const original = '{\n  "a": 1, // about a\n  "b": 2\n}';
  const emptied = record(startHistory(original), (text) => removeAt(text, ['a']), 'a');
  const filled = record(emptied, (text) => setAt(text, ['a'], '3'), 'a');
  expect(filled.text).toBe(original.replace('1', '3'));
  expect(undo(filled)).toMatchObject({ text: original, past: [] });
  expect(redo(undo(filled)).text).toBe(filled.text);
});
