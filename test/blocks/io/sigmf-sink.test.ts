import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { SAMPLE_TYPE_NAMES } from '../../../src/formats/sample-types.ts';
import { blocks, defineBlock, Flowgraph, port } from '../../../src/index.ts';
import { SKYWAVE, scratchFolder } from '../../support/cli.ts';
import { play, readJson, record, saved } from '../../support/iq.ts';
import { describeWithNumpy, python } from '../../support/numpy.ts';
import { describeWithShared, sharedPath } from '../../support/requirements.ts';

const VALUES = [0.5, -0.25, -1, 0.125];

describeWithNumpy('with NumPy', () => {
  it('writes all 28 datatypes, with their hashes', async () => {
    const folder = scratchFolder();
    for (const datatype of SAMPLE_TYPE_NAMES) {
      const type = datatype[0] === 'c' ? 'complex' : 'real';
      await record(blocks.sigmfSink, { path: join(folder, datatype), datatype }, VALUES, { type, pieces: 1 });
    }
    const script = `import glob, hashlib, re
for name in glob.glob('*-meta'):
    fields, data = json.load(open(name))['global'], open(name[:-4] + 'data', 'rb').read()
    kind, bits, order = re.match(r'.(.)(\\d+)(.*)', fields['core:datatype']).groups()
    x = np.frombuffer(data, ('>' if order == '_be' else '<') + kind + str(int(bits) // 8))
    x = x if kind == 'f' else x / 2 ** (int(bits) - 1) - (kind == 'u')
    print(x.tolist(), fields['core:sha512'] == hashlib.sha512(data).hexdigest())`;
    expect(python(folder, script).split('\n')).toEqual(Array(28).fill('[0.5, -0.25, -1.0, 0.125] True'));
  });
});

it('makes captures of time and gap tags, and leaves out what stood in for lost samples', async () => {
  const path = join(scratchFolder(), 'take.sigmf-meta');
  const tags = [
    { type: 'time', index: 0, utc: '2024-12-31T23:59:59.996000001Z' },
    { type: 'gap', index: 2, durationS: 0.003 },
    { type: 'time', index: 6, utc: '2025-01-01T03:00:00+02:00' },
  ];
  const stream = { type: 'real', centerFrequencyHz: 6e6, delayS: 0.25 };
  const params = { path, description: 'd', author: 'a', hardware: 'h', hash: false };
  await record(blocks.sigmfSink, params, [1, 2, 0, 0, 0, 3, 4], { ...stream, tags, pieces: 3 });
  const { global, captures } = readJson(path);
  expect(captures.map(Object.values)).toEqual([
    [0, 0, 6e6, '2024-12-31T23:59:59.996000001Z'],
    [2, 5, 6e6, '2025-01-01T00:00:00.001000001Z'],
    [3, 6, 6e6, '2025-01-01T01:00:00Z'],
  ]);
  expect(['description', 'author', 'hw', 'sha512'].map((name) => global[`core:${name}`])).toEqual([
    'd',
    'a',
    'h',
    undefined,
  ]);
  expect(statSync(path.replace(/meta$/, 'data')).size).toBe(16);
  expect(await play(path)).toMatchObject({
    values: [1, 2, 0, 0, 0, 3, 4],
    description: stream,
    warnings: [],
  });
});

it('keeps every sample at its index, wherever gaps fall and buffers end', async () => {
  const path = join(scratchFolder(), 'take');
  const gaps = fc.array(fc.tuple(fc.nat(19), fc.nat(22)), { maxLength: 3 });
  const property = fc.asyncProperty(gaps, fc.integer({ min: 1, max: 20 }), async (spans, pieces) => {
    const isLost = (i) => spans.some(([start, length]) => i >= start && i < start + length);
    const values = Array.from({ length: 20 }, (_, i) => (isLost(i) ? 0 : i + 1));
    const tags = spans.map(([index, length]) => ({ type: 'gap', index, durationS: length / 1000 }));
    await record(blocks.sigmfSink, { path }, values, { type: 'real', tags, pieces });
    expect(await play(path)).toMatchObject({ values, warnings: [] });
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

describeWithShared('a recording with its detections', () => {
  it('is valid SigMF, marks each echo, and gives the same detections again', async () => {
    const path = join(scratchFolder(), 'copy.sigmf-meta');
    const graph = await Flowgraph.load('recording', {
      input: sharedPath('reference/captures/barker13.sigmf-meta'),
      pulses: 150,
    });
    graph.add('slower', blocks.filter, { cutoffHz: 8000 });
    graph.add('save', blocks.sigmfSink, { path });
    for (const [from, to] of [
      ['receiver', 'slower'],
      ['slower', 'save'],
      ['group', 'save.detections'],
    ])
      graph.connect(from, to);
    const { detections, streams } = await graph.run();

    const metadata = readJson(path);
    const ajv = new Ajv2020({ strict: false, unicodeRegExp: false, validateFormats: false });
    expect(
      ajv.validate(readJson(sharedPath('data/sigmf/sigmf-schema.json')), metadata),
      ajv.errorsText(),
    ).toBe(true);
    const { sampleRateHz, centerFrequencyHz, delayS } = streams['slower.out'];
    expect(delayS * sampleRateHz).toBeGreaterThan(5);
    const echoes = [0, 1].flatMap((scan) => [
      [scan, 1401.5, 2.4],
      [scan, 2330.9, -6],
    ]);
    expect(metadata.annotations).toHaveLength(4);
    for (const [i, [scan, rangeKm, dopplerHz]] of echoes.entries()) {
      const annotation = metadata.annotations[i];
      const startS = delayS + (scan * 150) / 40 + (2 * rangeKm) / 299_792.458;
      expect(Math.abs(annotation['core:sample_start'] - startS * sampleRateHz)).toBeLessThan(1);
      expect(annotation['core:freq_lower_edge']).toBeCloseTo(centerFrequencyHz + dopplerHz - 5000, 0);
    }

    const again = await (await Flowgraph.load('recording', { input: path, pulses: 150 })).run();
    expect(again.detections.map(({ rangeKm }) => rangeKm)).toEqual(
      detections.map(({ rangeKm }) => expect.closeTo(rangeKm, -0.5)),
    );
  });
});

/** Records ten buffers, beside a block that fails in the third, or only when the sink has finished. */
async function failingRun(sink, path, when) {
  const fail = () => Promise.reject(new Error('broken'));
  const breaker = defineBlock({
    ...{ type: 'breaker', summary: 'Fails.', params: {}, inputs: { in: port.samples() }, outputs: {} },
    describe: () => ({}),
    create: () => ({
      work: ({ in: { index } }) => (when === 'early' && index === 200 ? fail() : undefined),
      close: fail,
    }),
  });
  const graph = new Flowgraph();
  graph.add('tone', blocks.signalSource, {
    sampleRateHz: 1000,
    frequencyHz: 0,
    samples: when === 'early' ? undefined : 1000,
  });
  graph.add('save', sink, { path });
  graph.add('breaker', breaker);
  for (const to of ['save', 'breaker']) graph.connect('tone', to);
  const onProgress = vi.fn();
  await expect(graph.run({ bufferSamples: 100, onProgress })).rejects.toThrow('broken');
  return onProgress.mock.lastCall[0].warnings.map(({ message }) => message).join();
}

it.each([
  ['sigmfSink', 'take.sigmf-meta', 'take.partial-1.sigmf-meta'],
  ['sigmfSink', 'take.sigmf', 'take.partial-1.sigmf-meta'],
  ['iqSink', 'take.wav', 'take.partial-1.wav'],
  ['iqSink', 'take_1ksps.cf32', 'take_1ksps.partial-1.cf32'],
])('a failed %s leaves %s as it was, and what it had as %s', async (sink, name, partial) => {
  const folder = scratchFolder();
  const path = join(folder, name);
  await record(blocks[sink], { path }, [9, 9]);
  await record(blocks[sink], { path }, VALUES);
  expect(readdirSync(folder).filter((file) => /partial|earlier/.test(file))).toEqual([]);
  expect(await failingRun(blocks[sink], path, 'early')).toContain(partial);
  await failingRun(blocks[sink], path, 'late');
  expect(await play(path)).toMatchObject({ values: VALUES, warnings: [] });
  const [early, late] = [
    await play(join(folder, partial)),
    await play(join(folder, partial.replace('-1', '-2'))),
  ];
  expect(early.description.length).toBeGreaterThanOrEqual(300);
  expect([early.values.slice(-2), late.description.length]).toEqual([[1, 0], 1000]);
  expect(early.warnings).toEqual(sink === 'iqSink' ? [] : [expect.stringContaining('cut short')]);
});

it.each(['SIGINT', 'SIGKILL'])('leaves a recording that opens after %s', async (signal) => {
  const cwd = scratchFolder();
  const plugin = `import { defineOperatorBlock, port } from 'skywave-radar';
    import { delay } from 'rxjs';
    export default defineOperatorBlock({ type: 'slow', summary: 'Waits.', params: {}, inputs: { in: port.samples() },
      outputs: { out: port.samples() }, describe: ({ inputs }) => ({ out: inputs.in }), mostUnanswered: 1, operator: () => delay(20) });`;
  saved('slow.js', plugin, cwd);
  const tone = { type: 'signal-source', sampleRateHz: 1000, frequencyHz: 0 };
  const graph = { tone, slow: { type: 'slow' }, save: { type: 'sigmf-sink', path: 'take' } };
  saved(
    'f.json',
    JSON.stringify({
      version: 1,
      plugins: ['./slow.js'],
      blocks: graph,
      connections: ['tone -> slow -> save'],
    }),
    cwd,
  );
  const child = spawn(process.execPath, [SKYWAVE, 'run', 'f.json'], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  await vi.waitFor(() => expect(existsSync(join(cwd, 'take.sigmf-meta')), stderr).toBe(true), 60_000);
  child.kill(signal);
  await once(child, 'close');
  const { values, warnings } = await play(join(cwd, 'take'));
  expect([values.slice(-2), warnings]).toEqual([[1, 0], [expect.stringContaining('stopped or failed')]]);
  expect(/kept as .*take.sigmf-meta/.test(stderr)).toBe(signal === 'SIGINT');
});

it('can replace the recording that it is playing', async () => {
  const path = join(scratchFolder(), 'take');
  await record(blocks.sigmfSink, { path }, VALUES);
  const graph = new Flowgraph();
  graph.add('file', blocks.iqSource, { path });
  graph.add('save', blocks.sigmfSink, { path, datatype: 'cs8' });
  graph.connect('file', 'save');
  await graph.run();
  expect([...new Int8Array(readFileSync(`${path}.sigmf-data`))]).toEqual([64, -32, -128, 16]);
});

it('refuses before it records', async () => {
  const path = join(scratchFolder(), 'take');
  await expect(record(blocks.sigmfSink, { path, datatype: 'ri8' }, VALUES)).rejects.toThrow(
    'Set datatype to ci8',
  );
  await expect(record(blocks.sigmfSink, { path: `${path}.wav` }, VALUES)).rejects.toThrow(
    '"iq-sink" writes WAV',
  );
  mkdirSync(`${path}.sigmf-meta`);
  await expect(record(blocks.sigmfSink, { path }, VALUES)).rejects.toThrow('a folder, not a file');
});
