/** The blocks on the built-in radio, which needs no library. */
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { confine } from '../../src/confinement.ts';
import { Arena } from '../../src/dsp/kernels/arena.ts';
import { blocks, defineBlock, Flowgraph, port } from '../../src/index.ts';
import { Radio } from '../../src/sdr/radio.ts';
import { scratchFolder, skywave } from '../support/cli.ts';
import { examplesOf } from '../support/manual.ts';

const RATE_HZ = 20_000;

/** Sample n is 1 + n / 2¹⁶ over 4, so that its value tells its index. `before` may hold it up. */
const ramp = (samples: number, before = async (_index: number) => {}) =>
  defineBlock({
    type: 'ramp',
    summary: '',
    params: {},
    inputs: {},
    outputs: { out: port.samples('complex') },
    describe: () => ({
      out: {
        kind: 'samples',
        type: 'complex',
        sampleRateHz: RATE_HZ,
        centerFrequencyHz: 6e6,
        delayS: 0,
        length: samples,
        facts: {},
      },
    }),
    create: () => ({
      async *produce() {
        for (let index = 0; index < samples; index += 1000) {
          const data = new Float32Array(2000).map((_, i) => (i % 2 ? 0 : rampAt(index + i / 2)));
          await before(index);
          yield { out: data };
        }
      },
    }),
  });

const rampAt = (index: number) => (1 + index / 2 ** 16) / 4;

function collect(graph: Flowgraph, output: string) {
  const stream = { real: [], tags: [] };
  graph.observe(output).subscribe(({ data, tags }) => {
    stream.real.push(...data.filter((_, i) => i % 2 === 0));
    stream.tags.push(...tags);
  });
  const isInGap = (n: number) =>
    stream.tags.some(
      ({ type, index, durationS }) =>
        type === 'gap' && n >= index && n < index + Math.round(durationS * RATE_HZ),
    );
  return { ...stream, isInGap };
}

function loop(source, params, block = blocks.sdrTransceiver) {
  const graph = new Flowgraph();
  graph.add('source', source);
  graph.add('radio', block, params);
  return graph.connect('source', 'radio');
}

it('gives back its input, with the calibration’s delay as latency and its gain divided out', async () => {
  const calibration = join(scratchFolder(), 'calibration.json');
  const measured = {
    version: 1,
    delayS: 137 / RATE_HZ,
    gainDb: -30,
    sampleRateHz: RATE_HZ,
    txGainDb: 0,
    rxGainDb: 0,
  };
  writeFileSync(calibration, JSON.stringify(measured));
  const graph = loop(ramp(20_000), {
    device: 'sim,delay=137,lossDb=30',
    calibration,
    rxGainDb: 12,
    fullScaleDbm: 36,
  });
  const { real, tags, isInGap } = collect(graph, 'radio');
  const beforeMs = Date.now();
  const { streams } = await graph.run({ allowTransmit: true });
  expect(streams['radio.out']).toMatchObject({
    delayS: 137 / RATE_HZ,
    length: 20_137,
    facts: { radio: { rx: { sampleRateHz: RATE_HZ, frequencyHz: 6e6, gainDb: 12 } } },
  });
  expect(real.length).toBe(20_137);
  const isRight = (value: number, n: number) => Math.abs(value - (n < 137 ? 0 : rampAt(n - 137))) < 1e-6;
  expect(real.findIndex((value, n) => !isRight(value, n) && !isInGap(n) && !isInGap(n - 137))).toBe(-1);
  expect(tags[0]).toMatchObject({ type: 'time', index: 0 });
  expect(Date.parse(tags[0].utc)).toBeGreaterThan(beforeMs);
  expect(Date.parse(tags[0].utc)).toBeLessThan(Date.now() - 1000);
});

const pausing = (samples: number) => ramp(samples, (index) => sleep(index === 14_000 ? 1200 : 0));

it.concurrent('turns a pause of the flowgraph into a gap, and moves no sample', async () => {
  const graph = loop(pausing(60_000), { device: 'sim' });
  const { real, isInGap } = collect(graph, 'radio');
  const { counters, warnings } = await graph.run({ allowTransmit: true });
  expect(real.length).toBe(60_000);
  expect(real.findIndex((value, n) => value !== (isInGap(n) ? 0 : rampAt(n)))).toBe(-1);
  expect(isInGap(14_000)).toBe(true);
  expect(counters.radio.lostSamples).toBe(real.filter((value) => value === 0).length);
  expect(counters.radio.underflows + counters.radio.lateBursts).toBeGreaterThan(0);
  expect(warnings.map(({ message }) => message).join()).toContain('transmitter was interrupted');
});

it.concurrent('sends every sample from a sink after such a pause', async () => {
  const { counters } = await loop(pausing(20_000), { device: 'sim' }, blocks.sdrSink).run({
    allowTransmit: true,
  });
  expect(counters.radio.sentSamples).toBe(20_000);
  expect(counters.radio.underflows + counters.radio.lateBursts).toBeGreaterThan(0);
});

it.concurrent('drops what a slow flowgraph cannot take, as a gap of the right length', async () => {
  const graph = new Flowgraph();
  graph.add('radio', blocks.sdrSource, {
    device: 'sim',
    sampleRateHz: 1e6,
    frequencyHz: 6e6,
    durationS: 2.5,
    bufferS: 0.05,
  });
  let wrong = 0;
  const slow = defineBlock({
    ...blocks.nullSink,
    create: () => ({
      async work({ in: { index, data } }) {
        // The tone turns by an eighth of a cycle a sample.
        const error = Math.hypot(
          data[0] - 0.1 * Math.cos((Math.PI * index) / 4),
          data[1] - 0.1 * Math.sin((Math.PI * index) / 4),
        );
        if ((data[0] || data[1]) && error > 1e-6) wrong++;
        if (index === 0) await sleep(1500);
      },
    }),
  });
  graph.add('slow', slow);
  const { radio } = (await graph.connect('radio', 'slow').run()).counters;
  expect(radio.lostSamples).toBeGreaterThan(500_000);
  expect(radio.receivedSamples + radio.lostSamples).toBe(2_500_000);
  expect(wrong).toBe(0);
});

it.concurrent('refuses to transmit NaN', async () => {
  const tx = { sampleRateHz: RATE_HZ, frequencyHz: 6e6, channel: 0 };
  const radio = await Radio.open({ backend: 'sim', args: '', tx, bufferS: 1, timeoutS: 30 });
  await radio.close();
  const arena = new Arena();
  for (const at of [0, 3, 6, 9]) {
    const samples = arena
      .float32(10)
      .fill(-0.5)
      .fill(Number.NaN, at, at + 1);
    expect(() => radio.send(samples)).toThrow(`sample ${at >> 1} is NaN`);
  }
  arena.release();
});

it('refuses a calibration for another rate, and gives the command to repeat it', async () => {
  const calibration = join(scratchFolder(), 'calibration.json');
  writeFileSync(calibration, JSON.stringify({ version: 1, delayS: 0, gainDb: 0, sampleRateHz: 250_000 }));
  const graph = await Flowgraph.load('hardware-loop', { calibration });
  await expect(graph.check()).rejects.toThrow(/is for 250000 S\/s.*\n.*--sample-rate-hz 200000/);
});

it('warns that an uncalibrated delay adds to the range', async () => {
  const { warnings } = await (await Flowgraph.load('hardware-loop', { device: 'sim,delay=9' })).check();
  expect(warnings).toMatchObject([{ message: expect.stringContaining('there is no calibration') }]);
});

it('opens no radio where it is confined', async () => {
  const graph = await Flowgraph.load('hardware-loop');
  confine({ who: 'the worker', read: ['/'], write: [], devices: [] });
  await expect(graph.check().finally(() => confine(undefined))).rejects.toThrow(
    'the worker may not use a radio',
  );
});

it('says so when calibration hears nothing, and writes no file', () => {
  const { status, stderr, cwd } = skywave(['calibrate', '--device', 'sim,lossDb=9999', '--allow-tx']);
  expect([status, stderr]).toEqual([1, expect.stringContaining('does not hear the transmitter')]);
  expect(existsSync(join(cwd, 'calibration.json'))).toBe(false);
});

it('says that a calibration cannot be saved before it transmits', () => {
  const flags = ['--device', 'sim', '--allow-tx', '--out', scratchFolder()];
  expect(skywave(['calibrate', ...flags])).toMatchObject({
    stdout: '',
    stderr: expect.stringContaining('a folder'),
  });
});

it('runs the commands of the manual without koffi, and says what a real radio needs', () => {
  const cwd = scratchFolder();
  for (const entry of ['dist', 'flowgraphs', 'package.json'])
    cpSync(entry, join(cwd, entry), { recursive: true });
  // Should koffi be found after all, there is still no library to load.
  const env = {
    ...process.env,
    NODE_PATH: '',
    SKYWAVE_SOAPY_LIBRARY: './absent.so',
    SKYWAVE_UHD_LIBRARY: './absent.so',
  };
  const run = (...args: string[]) =>
    spawnSync(process.execPath, ['dist/skywave.js', ...args], { cwd, env, encoding: 'utf8' });
  const commands = examplesOf('radios.md')[0]
    .text.split('\n')
    .map((line) => line.replace(/ *#.*/, '').split(' ').slice(1));
  const results = commands.map((args) => run(...args));
  expect(results.filter(({ status }) => status !== 0)).toEqual([]);
  const [found] = JSON.parse(
    readFileSync(join(cwd, 'skywave-out/hardware-loop/detections.json'), 'utf8'),
  ).detections;
  expect(Math.abs(found.rangeKm - 1400)).toBeLessThan(3);
  expect(Math.abs(found.radialSpeedKmh - 40)).toBeLessThan(5);
  expect(readFileSync(join(cwd, 'take.sigmf-meta'), 'utf8')).toContain('"core:hw": "Simulated radio"');
  expect(results.at(-1).stdout).toContain('sentSamples 400000');
  expect(run('devices')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('sim'),
    stderr: expect.stringContaining('koffi'),
  });
  expect(run('check', 'hardware-loop', '--set', 'device=driver=loop').stderr).toContain(
    'optional package koffi',
  );
});
