/** Random input at every parser. FUZZ_SCALE=100 runs a hundred times as many cases. */

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { onEncodingWarning } from '../../src/formats/code-page.ts';
import { parseLatitudeDeg, parseLongitudeDeg } from '../../src/formats/coordinates.ts';
import { parseCsv } from '../../src/formats/csv-reader.ts';
import { formatCsv } from '../../src/formats/csv-writer.ts';
import { parseUtc } from '../../src/formats/dates.ts';
import { parseJsonDocument } from '../../src/formats/json-document.ts';
import { decodeText } from '../../src/formats/text.ts';
import { Refusal } from '../../src/runtime/block.ts';
import { evaluate } from '../../src/runtime/loading/expression.ts';
import { SAMPLES, sampleGraph } from '../support/block-samples.ts';
import { scratchFolder } from '../support/cli.ts';
import { expectClear, tryFlowgraph } from '../support/outcomes.ts';
import { randomGraphs } from '../support/random-graphs.ts';
import { bytesOf, damagedCopies, SAMPLE_FILES, tryFile } from '../support/sample-files.ts';

onEncodingWarning(() => {});

const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
const runs = (count: number) => ({ seed: 2010, numRuns: SCALE * count, endOnFailure: true, unbiased: true });

function saved(graph: object, folder: string): string {
  writeFileSync(join(folder, 'graph.json'), JSON.stringify(graph));
  return join(folder, 'graph.json');
}

describe('graphs of real blocks', { timeout: SCALE * 120_000 }, () => {
  it('run as they are', async () => {
    const folder = scratchFolder();
    for (const name of Object.keys(SAMPLES)) {
      expect([name, await tryFlowgraph(saved(sampleGraph(name), folder))]).toEqual([name, 'ran']);
    }
  });

  it('run or are refused with any parameters that their schemas allow', async () => {
    const folder = scratchFolder();
    const outcomes: string[] = [];
    const attempt = async (graph) => void outcomes.push(await tryFlowgraph(saved(graph, folder)));
    await fc.assert(fc.asyncProperty(randomGraphs, attempt), runs(70));
    expect(outcomes.filter((outcome) => outcome === 'ran').length).toBeGreaterThan(outcomes.length / 5);
  });

  it('run or are refused however they are wired', async () => {
    const folder = scratchFolder();
    const { blocks, connections } = sampleGraph('score');
    const end = fc.tuple(
      fc.constantFrom(...Object.keys(blocks), 'nobody', ''),
      fc.constantFrom('', '', '', '.in', '.out', '.truth', '.map', '.constructor', '.'),
    );
    const chain = fc
      .array(end, { maxLength: 3 })
      .map((ends) => ends.map((parts) => parts.join('')).join(' -> '));
    const kept = fc.subarray(connections, { minLength: connections.length - 2 });
    const attempt = async (some, more) =>
      void (await tryFlowgraph(saved({ version: 1, blocks, connections: [...some, ...more] }, folder)));
    await fc.assert(fc.asyncProperty(kept, fc.array(chain, { maxLength: 2 }), attempt), runs(25));
  });

  it('run or are refused with any --set', async () => {
    const path = saved({ ...sampleGraph('targets'), variables: { x: 1 } }, scratchFolder());
    const part = fc.constantFrom('targets', '0', '1', '-1', 'rangeKm', 'length', '__proto__', 'type', '');
    const name = fc.oneof(
      fc.constant('x'),
      fc.array(part, { maxLength: 3 }).map((parts) => ['targets', ...parts].join('.')),
    );
    const value = fc.oneof(
      fc.json(),
      fc.string(),
      fc.constantFrom('null', '1,5', '[[', '{"a":1,"a":2}', '1e999', '=x'),
    );
    const attempt = async (settings) =>
      void (await tryFlowgraph(path, { settings, given: JSON.stringify(settings) }));
    await fc.assert(fc.asyncProperty(fc.dictionary(name, value, { maxKeys: 2 }), attempt), runs(40));
    expect(Object.keys(Object.prototype)).toEqual([]);
  });
});

describe.each(Object.entries(SAMPLE_FILES))('a %s', { timeout: SCALE * 120_000 }, (_, sample) => {
  it('is read when sound, and read or refused when damaged', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, sample.name), bytesOf(sample));
    expect(await sample.read(join(folder, sample.name), '')).toSatisfy((result) =>
      typeof result === 'string' ? result === 'ran' : !!result,
    );
    await fc.assert(
      fc.asyncProperty(damagedCopies(sample), (bytes) => tryFile(sample, bytes, folder)),
      runs(30),
    );
  });
});

describe('an expression', () => {
  const OPERATIONS = {
    '+': [1, (a, b) => a + b],
    '-': [1, (a, b) => a - b],
    '*': [2, (a, b) => a * b],
    '/': [2, (a, b) => a / b],
    '**': [3, (a, b) => a ** b],
  } as const;
  type Term = { text: string; value: number; rank: number };
  const within = (term: Term, rank: number) => (term.rank < rank ? `(${term.text})` : term.text);
  const { term } = fc.letrec<{ term: Term }>((tie) => ({
    term: fc.oneof(
      { maxDepth: 5 },
      fc.integer({ min: 1, max: 9 }).map((value) => ({ text: `${value}`, value, rank: 9 })),
      fc.constant({ text: 'x', value: 2.5, rank: 9 }),
      tie('term').map((inner) => ({ text: `-(${within(inner, 0)})`, value: -inner.value, rank: 0 })),
      {
        weight: 4,
        arbitrary: fc
          .tuple(tie('term'), fc.constantFrom(...Object.entries(OPERATIONS)), tie('term'))
          .map(([a, [sign, [rank, apply]], b]) => {
            // Only the brackets that the rules of precedence need. A power groups from the right.
            const [left, right] = sign === '**' ? [rank + 1, rank] : [rank, rank + 1];
            const value = Number.isNaN(a.value + 0 * Math.sign(b.value))
              ? Number.NaN
              : apply(a.value, b.value);
            return { text: `${within(a, left)} ${sign} ${within(b, right)}`, value, rank };
          }),
      },
    ),
  }));

  it('has the value of the tree that it was printed from', () => {
    const check = ({ text, value }: Term) => {
      const compute = () => evaluate(`=${text}`, () => 2.5);
      if (Number.isFinite(value)) expect(compute()).toBe(value);
      else expect(compute).toThrow(/gives (NaN|-?Infinity)/);
    };
    fc.assert(fc.property(term, check), runs(500));
  });

  it('made of any tokens gives a value or a refusal', () => {
    const token = fc.constantFrom(
      ...`1 2.5e3 1e x list 'a' " ( ) [ ] , . ? : + - ** ! && == < ; max abs this null \\`.split(' '),
    );
    const check = (tokens: string[]) => {
      try {
        expect(evaluate(`=${tokens.join(' ')}`, (name) => (name === 'list' ? [1] : 3))).toBeDefined();
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
    };
    fc.assert(fc.property(fc.array(token, { maxLength: 7 }), check), runs(2000));
  });
});

describe('what was written', () => {
  it('as JSON comes back the same, from any form of Unicode', () => {
    const forms = [
      (text) => Buffer.from(text),
      (text) => Buffer.from(text, 'utf16le'),
      (text) => Buffer.from(text, 'utf16le').swap16(),
    ];
    const check = (value, encode) => {
      const text = JSON.stringify(value, null, 1);
      const read = parseJsonDocument(decodeText(encode(`\ufeff${text.replaceAll('\n', '\r\n')}`)), 'a.json');
      expect([JSON.stringify(read.value, null, 1), read.problems]).toEqual([text, []]);
    };
    fc.assert(
      fc.property(fc.jsonValue({ stringUnit: 'grapheme' }), fc.constantFrom(...forms), check),
      runs(200),
    );
  });

  it('as CSV comes back the same, or is called ambiguous, in any dialect', () => {
    const number = fc
      .tuple(fc.integer({ min: -1e7, max: 1e7 }), fc.nat({ max: 5 }))
      .map(([digits, places]) => digits / 10 ** places);
    const dialect = fc.constantFrom(
      [',', '.'],
      [';', ','],
      [';', '.'],
      ['\t', ','],
      ['\t', '.'],
      ['|', '.'],
      [' ', '.'],
    );
    const check = (rows: number[][], [delimiter, mark]: string[]) => {
      const text = formatCsv(['a_km', 'b_hz'], rows).replaceAll(',', delimiter).replaceAll('.', mark);
      try {
        const table = parseCsv(`A title\n\n${text}`, 'a.csv', { required: ['a_km', 'b_hz'] });
        expect(table.rows.map((row) => [row.number('a_km'), row.number('b_hz')])).toEqual(rows);
      } catch (error) {
        expect(error.message).toMatch(/"-?\d{1,3}[.,]\d{3}" is ambiguous/);
      }
    };
    fc.assert(
      fc.property(fc.array(fc.tuple(number, number), { minLength: 1, maxLength: 4 }), dialect, check),
      runs(200),
    );
  });

  it('as a date comes back the same, as Intl and Date spell it', () => {
    const seconds = fc.integer({ min: -2e9, max: 4e9 });
    const spellings = [
      (time: Date) => time.toISOString(),
      (time: Date) => time.toUTCString(),
      ...['de', 'sv', 'ja'].map((locale) => (time: Date) => time.toLocaleString(locale, { timeZone: 'UTC' })),
      ...['en-US', 'en-GB', 'es', 'fr', 'de'].map((locale) => {
        const format = new Intl.DateTimeFormat(locale, {
          dateStyle: 'medium',
          timeStyle: 'medium',
          timeZone: 'UTC',
        });
        return (time: Date) => format.format(time);
      }),
    ];
    const check = (second, spell) =>
      void expect(+parseUtc(spell(new Date(1000 * second)))).toBe(1000 * second);
    fc.assert(fc.property(seconds, fc.constantFrom(...spellings), check), runs(300));
  });
});

it('any text is a date, a latitude and a longitude, or is refused', () => {
  const token = fc.constantFrom(
    ...`0 1 15 60 91 2010 1e9 - + / . , : T Z S W E pm jun ° ' "`.split(' '),
    ' ',
  );
  const check = (tokens: string[], parse) => {
    try {
      expect(Number.isFinite(+parse(tokens.join('')))).toBe(true);
    } catch (error) {
      expectClear(error);
    }
  };
  const parser = fc.constantFrom<unknown>(parseUtc, parseLatitudeDeg, parseLongitudeDeg);
  fc.assert(fc.property(fc.array(token, { maxLength: 9 }), parser, check), runs(2000));
});
