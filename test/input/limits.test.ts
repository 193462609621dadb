import { spawnSync } from 'node:child_process';
import { linkSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { Flowgraph } from '../../src/flowgraph.ts';
import { parseCsv } from '../../src/formats/csv-reader.ts';
import { parseJsonDocument } from '../../src/formats/json-document.ts';
import { readTableText } from '../../src/formats/text.ts';
import { LIMITS } from '../../src/limits.ts';
import { sampleGraph } from '../support/block-samples.ts';
import { SKYWAVE, scratchFolder } from '../support/cli.ts';
import { tryFlowgraph } from '../support/outcomes.ts';
import { SAMPLE_FILES } from '../support/sample-files.ts';

const TONE = { type: 'signal-source', sampleRateHz: 8000, frequencyHz: 1, samples: 10 };

/** Saves the graphs as 0.json, 1.json and so on, and gives what becomes of the first. */
function outcomeOf(graphs: object[], folder = scratchFolder()) {
  for (const [i, graph] of graphs.entries()) {
    writeFileSync(join(folder, `${i}.json`), JSON.stringify({ version: 1, ...graph }));
  }
  return tryFlowgraph(join(folder, '0.json'));
}

const named = (count: number, make: (i: number) => unknown) =>
  Object.fromEntries(range(count).map((i) => [`n${i}`, make(i)]));

/** Each of `depth` files holds the next, `copies` times over. */
const nest = (depth: number, copies: number, extra = {}, last: object = { blocks: { n0: TONE } }) => [
  ...range(depth).map((level) => ({
    blocks: named(copies, () => ({ type: `${level + 1}.json` })),
    ...extra,
  })),
  last,
];

describe.each(Object.entries(SAMPLE_FILES))('in place of a %s', (_, { name, read }) => {
  it.each([
    [
      'an enormous file',
      /the limit for a file of this kind is|not a \.npy file/,
      (path) => [writeFileSync(path, ''), truncateSync(path, 2 ** 33)],
    ],
    ['an endless device', /it is a device/, (path) => symlinkSync('/dev/zero', path)],
    ['a folder', /it is a folder/, (path) => symlinkSync('.', path)],
  ])('%s is refused', async (_, message, make) => {
    const path = join(scratchFolder(), name);
    make(path);
    expect(await (async () => read(path, ''))().catch((error) => error.message)).toMatch(message);
  });
});

describe('a pipe', () => {
  const piped = (script: string, cwd = scratchFolder(), input = '') =>
    spawnSync('bash', ['-c', script, process.execPath, SKYWAVE], { cwd, input, encoding: 'utf8' });

  it('gives a flowgraph whose paths start at the working directory, and a file that is read twice', () => {
    const folder = scratchFolder();
    const graph = sampleGraph('pulse-gate');
    graph.blocks['code-source'] = { type: 'code-source', file: 'chips.txt', bandwidthHz: 1e4 };
    writeFileSync(join(folder, 'chips.txt'), '1 1 -1');
    const script =
      '"$0" "$1" run /dev/stdin && "$0" "$1" run skywave-out/stdin/*resolved.json --set code-source.file=<(echo 1 -1)';
    expect(piped(script, folder, JSON.stringify(graph))).toMatchObject({
      status: 0,
      stdout: 'Done.\nDone.\n',
    });
  });

  it('is given up when it passes the limit', () => {
    const { status, stderr } = piped('yes | "$0" "$1" check /dev/stdin');
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining('the limit for a file of this kind is 32 MB'),
    ]);
  });
});

it('takes JSON up to its depth, and refuses it beyond', () => {
  const nested = (depth: number) => () => parseJsonDocument('['.repeat(depth) + ']'.repeat(depth), 'a.json');
  expect(nested(LIMITS.jsonDepth)).not.toThrow();
  expect(nested(1e6)).toThrow('a.json:1:65: error: its brackets are nested too deeply');
  expect(() => parseJsonDocument('[}'.repeat(1e5), 'a.json')).toThrow('nested too deeply');
});

it('refuses an object with too many members', () => {
  const parse = (count: number) => () =>
    parseJsonDocument(JSON.stringify(named(count, () => ({ a: 1 }))), 'a.json');
  expect(parse(LIMITS.jsonMembers)).not.toThrow();
  expect(parse(LIMITS.jsonMembers + 1)).toThrow('the limit is 20000 members');
});

it('refuses a table with too many lines, or too long a line', () => {
  const parse = (text: string) => () => parseCsv(text, 'a.csv', { required: ['a'] });
  expect(parse(`a${'\n1'.repeat(LIMITS.tableLines)}`)).toThrow('a table may have 2000000 lines');
  expect(parse(`a\n${'1,'.repeat(1e5)}`)).toThrow('a.csv:2: a line may have');
});

it.each([
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['CR', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
])('counts the lines of a table in %s before it decodes them', (_, encode) => {
  const path = join(scratchFolder(), 'a.csv');
  // In UTF-16, one byte of 上 is that of a line feed.
  const full = `上${'\n'.repeat(LIMITS.tableLines)}`;
  writeFileSync(path, encode(full));
  expect(readTableText(path) === full).toBe(true);
  writeFileSync(path, encode(`${full}\n`));
  expect(() => readTableText(path)).toThrow('a table may have 2000000 lines');
});

describe('a flowgraph', () => {
  it.each([
    ['a symbolic', symlinkSync],
    ['a hard', linkSync],
  ])('that includes itself through %s link is refused', async (_, link) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, '0.json'), '');
    link(join(folder, '0.json'), join(folder, 'other.json'));
    expect(await outcomeOf([{ blocks: { a: { type: 'other.json' } } }], folder)).toContain('includes itself');
  });

  it('that includes itself by an ever longer path is refused', async () => {
    const folder = scratchFolder();
    symlinkSync('.', join(folder, 'here'));
    expect(await outcomeOf([{ blocks: { a: { type: 'here/0.json' } } }], folder)).toContain(
      'includes itself',
    );
  });

  it('may be nested to the limit and no deeper', async () => {
    expect(await outcomeOf(nest(LIMITS.flowgraphDepth, 1))).toBe('ran');
    expect(await outcomeOf(nest(LIMITS.flowgraphDepth + 1, 1))).toContain('may be nested 32 deep');
  });

  it('that stands for 10^20 blocks is refused', async () => {
    expect(await outcomeOf(nest(20, 10))).toContain('may have 10000 blocks');
  });

  it('whose input fans out tenfold at each level has one connection', async () => {
    const inputs = { in: ['n0', 'n0.in', ...Array(8).fill('n0')] };
    const [, ...inner] = nest(20, 1, { inputs }, { blocks: { n0: { type: 'null-sink' } }, inputs });
    const outer = { blocks: { tone: TONE, rest: { type: '1.json' } }, connections: ['tone -> rest'] };
    expect(await outcomeOf([outer, ...inner])).toBe('ran');
  });

  it.each([
    ['double at each step', (i) => [`=n${i + 1}`, `=n${i + 1}`], 50, 'may have 4000000 values'],
    ['each wrap the next', (i) => [`=n${i + 1}`], 90, 'lists and objects 64 deep'],
    ['each need the next', (i) => `=n${i + 1}`, 5000, 'may depend on each other 100 deep'],
    ['are long sums of the next', (i) => `=n${i + 1}${'+1'.repeat(990)}`, 90, 'nested too deeply'],
  ])('whose variables %s is refused', async (_, make, count, message) => {
    const variables = { ...named(count, make), [`n${count}`]: 1 };
    expect(await outcomeOf([{ variables, blocks: { fir: { type: 'fir', taps: '=n0' } } }])).toContain(
      message,
    );
  });

  it('with endless faults has the first of them listed', async () => {
    const blocks = { tone: TONE, fir: { type: 'fir', taps: Array(200_000).fill('x') } };
    for (const graph of [
      { blocks },
      { blocks: { tone: TONE }, connections: range(50_000).map((i) => `a${i} -> tone`) },
    ]) {
      const message = await outcomeOf([graph]);
      expect(message).toContain('There are more errors');
      expect(message.match(/error:/g).length).toBeLessThanOrEqual(LIMITS.problems);
    }
  });

  it.each([
    ['doppler-fft', { 'doppler-fft.length': 2 ** 20 }, 'the limit is 512 MB'],
    ['cfar', { 'doppler-fft.length': 100_000 }, 'the limits are 16385 along an axis'],
    ['decimator', { 'decimator.bandwidthHz': 0.5 }, 'a band of 0.5 Hz is too narrow'],
    ['spectrum probe', { 'noise-source.samples': 100, 'noise-source.output': 'real' }, 'ran'],
  ])('with a %s and %j gives "%s"', async (name, settings, message) => {
    const path = join(scratchFolder(), 'a.json');
    writeFileSync(path, JSON.stringify(sampleGraph(name)));
    expect(await tryFlowgraph(path, { settings })).toContain(message);
  });

  it('refuses a setting that is nested too deeply', async () => {
    await expect(Flowgraph.load('ship', { pfa: '['.repeat(1e5) })).rejects.toThrow('--set pfa: its brackets');
    await expect(Flowgraph.load('ship', { [`radar${'.0'.repeat(1e4)}`]: 1 })).rejects.toThrow(
      'may have 64 parts',
    );
  });
});

it('states every limit in the manual', () => {
  const page = readFileSync('docs/input-files.md', 'utf8').replace(/(?<=\d) (?=\d{3})/g, '');
  const shown = (name: string, value: number) =>
    name.endsWith('Bytes') ? `${value / 2 ** 20} MB` : `${value}`;
  const missing = Object.entries(LIMITS).filter(
    ([name, value]) => !new RegExp(`\\b${shown(name, value)}\\b`).test(page),
  );
  expect(missing).toEqual([]);
});
