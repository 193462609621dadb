import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Flowgraph, InputError } from '../../src/index.ts';
import { scratchFolder } from '../support/cli.ts';
import { checkProperty } from '../support/signals.ts';

/** Writes the files and gives the path of the first. */
function write(files) {
  const folder = scratchFolder();
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isRaw = typeof contents === 'string' || Buffer.isBuffer(contents);
    writeFileSync(
      join(folder, name),
      isRaw ? contents : JSON.stringify({ version: 1, ...contents }, null, 1),
    );
  }
  return join(folder, Object.keys(files)[0]);
}

const run = async (files, variables) => (await Flowgraph.load(write(files), variables)).run({ seed: 1 });

const problemsOf = (files, variables) =>
  run(files, variables).then(
    () => [],
    ({ problems }) =>
      problems.map(({ place, message, suggestion }) => `${place.line}: ${message} | ${suggestion}`),
  );

const TONE = { type: 'signal-source', sampleRateHz: 1000, samples: 10 };

const SOUND = `{
  // a cömment
  "version": 1,
  "variables": { "count": "=2 * half", "half": 8, },
  "blocks": {
    "tone": { "type": "signal-source", "sampleRateHz": 1000, "samples": "=count" },
    "sink": { "type": "null-sink" },
  },
  "connections": ["tone -> sink"]
}`;

describe('faults', () => {
  it('are all reported at once, each with its line, cause and a suggestion', async () => {
    const text = `{ "version": 1, "variables": { "rateHz": 1000 },
      "blocks": {
        "tone": { "type": "signal-source", "sampleRateHz": "=rateHz" }
        "fast": { "type": "noise-source", "sampleRateHz": 2000 },
        "typo": { "type": "noise-sorce" },
        "loud": { "type": "gain", "gainDB": 3 },
        "sum": { "type": "add" },
        "fft": { "type": "doppler-fft" },
        "x": { "type": "gain" }, "y": { "type": "gain" },
        "idle": { "type": "head", "count": "=rate" },
        "cut": { "type": "head", "count": -1 }, "end": { "type": "null-sink" }
      },
      "connections": [
        "tone -> sum.a",
        "fast -> sum.b",
        "tone -> fft",
        "tone.output -> loud",
        "x -> y -> x",
        "tone -> cutt",
        "tone -> end", "fast -> end"
      ] }`;
    expect(await problemsOf({ 'a.json': text })).toEqual([
      '4: broken JSON: a comma is missing | Add a comma after the previous value.',
      '5: block "typo": unknown block type "noise-sorce" | Did you mean "noise-source"?',
      '6: block "loud" (gain): unknown parameter "gainDB" | Did you mean "gainDb"?',
      '10: there is no variable "rate" | Did you mean "rateHz"?',
      expect.stringMatching(/^10: input "in" of block "idle" \(head\) is not connected \| .*idle\.in/),
      expect.stringMatching(/^11: block "cut" \(head\): count must be at least 1, not -1 \| How many/),
      expect.stringMatching(
        /^15: .*tone.out gives complex samples at 1 kS\/s and fast.out gives .* 2 kS\/s \| .*resampler/,
      ),
      expect.stringMatching(
        /^16: tone.out gives .*samples.*, but fft.in takes complex dwells \| Put a block .*: "dwell-framer"\.$/,
      ),
      '17: block "tone" (signal-source) has no output "output" | Did you mean "out"?',
      expect.stringMatching(/^18: the connections form a cycle: x -> y -> x \| Remove/),
      '19: there is no block "cutt" | Did you mean "cut"?',
      expect.stringMatching(/^20: end.in is fed by both tone.out and fast.out \| /),
    ]);
  });

  it.each([
    ['', '1: the file is empty'],
    ['{ "version": 1, "site": {}, "ships": [] }', '1: this is no flowgraph'],
    ['[1]', '1: the file must be an object'],
    [SOUND.replace('"sink": {', "'sink': {"), "7: broken JSON: cannot read 'sink'"],
    [SOUND.replace('null-sink', 'C:\\data'), '7: broken JSON: a text has a lone backslash'],
    [SOUND.slice(0, -1), 'a { is never closed'],
    [SOUND.replace('"version": 1', '"version": 2'), '3: this is a version 2 flowgraph'],
    [SOUND.replace('"version": 1,', ''), 'field "version" is missing'],
    [
      SOUND.replace('"connections"', '"conections"'),
      '9: unknown field "conections" | Did you mean "connections"?',
    ],
    [SOUND.replace('"half": 8,', '"half": 8, "half": 9'), '4: "half" is given twice'],
    [SOUND.replace('"half": 8', '"half": "=count"'), '4: variable "count" depends on itself'],
    [
      SOUND.replace('"half": 8', '"half": null'),
      '4: variable "half" has no value | Give it one with --set half=',
    ],
    [
      SOUND.replace('"=count"', '"count"'),
      'samples must be a whole number, not "count" | An expression starts with =, as in "=count".',
    ],
    [
      SOUND.replace('"sampleRateHz"', '"samplerate"'),
      '6: block "tone" (signal-source): unknown parameter "samplerate"',
    ],
    [SOUND.replace('tone -> sink', 'tone -> sink", "tone > sink'), '9: cannot read the connection'],
  ])('fault %# gets one message', async (text, message) => {
    expect(await problemsOf({ 'a.json': text })).toEqual([expect.stringContaining(message)]);
  });

  it('in a damaged file are bad input, and never a crash', async () => {
    const path = write({ 'a.json': '' });
    const junk = fc.constantFrom(
      '',
      '{',
      '}',
      '[',
      ']',
      '"',
      ',',
      ':',
      'null',
      '[]',
      '{}',
      '-1',
      '"=',
      '.',
      '"__proto__"',
    );
    const property = fc.asyncProperty(fc.nat(SOUND.length), fc.nat(14), junk, async (at, cut, insert) => {
      writeFileSync(path, SOUND.slice(0, at) + insert + SOUND.slice(at + cut));
      await Flowgraph.load(path)
        .then((graph) => graph.check())
        .catch((error) => expect(error).toBeInstanceOf(InputError));
    });
    await checkProperty(property, 400);
  });
});

it.each([
  ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${SOUND.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${SOUND}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${SOUND}`, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(SOUND, 'latin1')],
])('reads %s', async (_, bytes) => {
  expect((await run({ 'a.json': bytes })).counters.sink.items).toBe(16);
});

describe('settings', () => {
  it.each([
    [{ half: '3' }, 6],
    [{ half: 2.5 }, 5],
    [{ count: '+9' }, 9],
    [{ 'tone.samples': '1e2' }, 100],
  ])('%o gives %i samples', async (variables, items) => {
    expect((await run({ 'a.json': SOUND }, variables)).counters.sink.items).toBe(items);
  });

  it('read False as Python prints it', async () => {
    const text = SOUND.replace('"=2 * half", "half": 8', '"=long ? 9 : 4", "long": true');
    expect((await run({ 'a.json': text }, { long: 'False' })).counters.sink.items).toBe(4);
  });

  it('reach into a parameter, and leave the rest of it', async () => {
    const channel = {
      type: 'channel',
      targets: [{ rangeKm: 9 }, { rangeKm: 300, rcsDbsm: 5 }],
      noise: { powerDbm: 0 },
    };
    const files = { 'a.json': { blocks: { tone: TONE, channel }, connections: ['tone -> channel'] } };
    const { resolved } = await run(files, {
      'channel.targets.1.rangeKm': '450',
      'channel.targets.0': 'null',
      'channel.noise.powerDbm': '-20',
      'channel.interferers.0.powerDbm': '3',
    });
    expect(resolved.blocks.channel).toMatchObject({
      targets: [{ rangeKm: 450, rcsDbsm: 5 }],
      noise: { powerDbm: -20 },
      interferers: [{ powerDbm: 3 }],
    });
    expect(await problemsOf(files, { 'channel.targets.7.rangeKm': '1' })).toEqual([
      expect.stringContaining('targets must be a list'),
    ]);
    expect(await problemsOf(files, { 'channel.noise.power': '1' })).toEqual([
      expect.stringContaining('Did you mean "powerDbm"?'),
    ]);
  });

  it('are checked by name and by value', async () => {
    expect(await problemsOf({ 'a.json': SOUND }, { halve: '3' })).toEqual([
      expect.stringContaining('Did you mean "half"?'),
    ]);
    expect(await problemsOf({ 'a.json': SOUND }, { half: '1,5' })).toEqual([
      expect.stringContaining('half is "1,5"'),
    ]);
  });

  it('give paths within a scenario’s changes relative to the working directory', async () => {
    const graph = await Flowgraph.load('ship', { 'radar.set.rcsFile': 'hull.csv' });
    await expect(graph.check()).rejects.toThrow(resolve('hull.csv'));
  });

  it('give paths relative to the working directory, and a file gives them relative to itself', async () => {
    const path = write({
      'a.json': { variables: { input: 'x' }, blocks: { file: { type: 'sigmf-source', file: '=input' } } },
    });
    const check = async (variables) => (await Flowgraph.load(path, variables)).check();
    await expect(check()).rejects.toThrow(join(dirname(path), 'x.sigmf-meta'));
    await expect(check({ input: 'y' })).rejects.toThrow(resolve('y.sigmf-meta'));
  });
});

describe('a nested flowgraph', () => {
  const files = (block, connections = ['tone -> twice -> sink']) => ({
    'main.json': {
      blocks: { tone: TONE, twice: { type: 'parts/twice.json', ...block }, sink: { type: 'null-sink' } },
      connections,
    },
    'parts/twice.json': {
      variables: { lag: null },
      blocks: { first: { type: 'once.json', lag: '=lag' }, second: { type: 'once.json', lag: '=10 * lag' } },
      connections: ['first -> second'],
      inputs: { in: 'first' },
      outputs: { out: 'second', early: 'first.out' },
    },
    'parts/once.json': {
      variables: { lag: 1 },
      blocks: { delay: { type: 'delay', samples: '=lag' } },
      inputs: { in: 'delay' },
      outputs: { out: 'delay' },
    },
  });

  it('takes parameters and exposes ports, at any depth', async () => {
    expect((await run(files({ lag: 2 }))).counters.sink.items).toBe(10 + 2 + 20);
    expect((await run(files({ lag: 2 }, ['tone -> twice.early -> sink']))).counters.sink.items).toBe(10 + 2);
  });

  it('lets a setting reach a block inside it, by the name that results show', async () => {
    expect((await run(files({ lag: 2 }), { 'twice/second/delay.samples': '7' })).counters.sink.items).toBe(
      10 + 2 + 7,
    );
    expect(await problemsOf(files({ lag: 2 }), { 'twice/secnd.lag': '7' })).toEqual([
      expect.stringContaining('Did you mean "twice/second"?'),
    ]);
  });

  it('can be observed and fed from TypeScript by its own ports', async () => {
    const graph = await Flowgraph.load(write(files({ lag: 2 }, ['twice -> sink'])));
    const lengths = [];
    graph
      .connect('tone', 'twice')
      .observe('twice.early')
      .subscribe(({ length }) => lengths.push(length));
    await graph.run();
    expect(lengths.reduce((a, b) => a + b)).toBe(12);
  });

  it('resolves to a flat file that runs alone', async () => {
    const { resolved } = await run(files({ lag: 2 }));
    expect(resolved).toMatchObject({
      seed: 1,
      blocks: { 'twice/second/delay': { type: 'delay', samples: 20, latency: false } },
    });
    expect((await run({ 'flat.json': resolved })).counters.sink.items).toBe(32);
  });

  it.each([
    [{ lag: 1, lagg: 2 }, undefined, 'unknown parameter "lagg" | Did you mean "lag"?'],
    [{}, undefined, 'parameter "lag" has no value'],
    [{ lag: 1 }, ['tone -> twice', 'twice.erly -> sink'], 'has no output "erly" | Did you mean "early"?'],
    [{ type: 'main.json' }, undefined, 'includes itself'],
    [{ type: 'gone.json' }, undefined, 'there is no file'],
  ])('with %o is refused', async (block, connections, message) => {
    expect(await problemsOf(files(block, connections))).toEqual([expect.stringContaining(message)]);
  });
});

it('warns of a run that would never end', async () => {
  const graph = await Flowgraph.load(write({ 'a.json': SOUND }), { 'tone.samples': null });
  expect((await graph.check()).warnings).toEqual([
    expect.objectContaining({ message: expect.stringContaining('never ends') }),
  ]);
});

it.each([
  ['chubut', 'Use "skywave link chubut"'],
  ['pd-snr', 'Use "skywave sweep pd-snr"'],
  ['flowgraphs/sweeps/pd-snr.json', '"skywave sweep FILE"'],
])('names the command for %s, which is no flowgraph', async (name, advice) => {
  await expect(Flowgraph.load(name)).rejects.toThrow(advice);
});
