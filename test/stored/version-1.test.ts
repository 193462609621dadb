/** Files that Skywave 0.1.0 wrote or read. They are never edited: a new version of a format gets a new folder. */
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { beforeEach, expect, it } from 'vitest';
import { blocks, Flowgraph, loadScenario, runBlock } from '../../src/index.ts';
import { readCalibration } from '../../src/sdr/calibration-file.ts';
import { skywaveVersion } from '../../src/sweep/manifest.ts';
import { scratchFolder, skywave } from '../support/cli.ts';

let cwd: string;
beforeEach(() => {
  cwd = scratchFolder();
  cpSync('test/stored/version-1', cwd, { recursive: true });
});

const at = (name: string) => join(cwd, name);
const textOf = (name: string) => readFileSync(at(name), 'utf8');
const edit = (name: string, from, to) => writeFileSync(at(name), textOf(name).replace(from, to));
const floatsOf = (name: string, start = 0) =>
  new Float32Array(new Uint8Array(readFileSync(at(name))).buffer, start);
const within = (value, tolerance) => expect.toSatisfy((found) => Math.abs(found - value) <= tolerance);
const RANGE_CELL_KM = 299_792.458 / (2 * 5000);

it.each(['flowgraph.json', 'flowgraph.resolved.json'])('runs %s, and finds its target', async (name) => {
  const { seed, detections, counters, warnings, resolved } = await (await Flowgraph.load(at(name))).run();
  const stored = JSON.parse(textOf('detections.json'));
  expect({ seed, warnings, counters }).toMatchObject({ seed: 7, warnings: [], counters: stored.counters });
  expect(detections).toMatchObject([{ rangeKm: within(600, RANGE_CELL_KM / 4), dopplerHz: within(25, 1) }]);
  expect(Object.keys(detections[0])).toEqual(expect.arrayContaining(Object.keys(stored.detections[0])));
  const asStored = JSON.parse(textOf('flowgraph.resolved.json'));
  for (const id of ['array', 'recording']) asStored.blocks[id].path = at(asStored.blocks[id].path);
  expect(resolved).toMatchObject(asStored);
});

it('reads the scenario', () => {
  const scenario = loadScenario(at('scenario.json'), { data: cwd });
  expect(scenario).toMatchObject({
    site: { latDeg: -42.28, lonDeg: within(-63.4, 1e-9) },
    time: new Date('2010-06-15T15:00Z'),
    frequencyHz: 13e6,
    powerW: 500e3,
    transmit: { gainDb: 20, azimuthDeg: 98, azimuthBeamwidthDeg: 10 },
    receive: { gainDb: 30, azimuthDeg: 98, azimuthBeamwidthDeg: 0.5 },
    dwell: { waveform: { name: 'barker13', bandwidthHz: 20e3 }, prfHz: 40, pulses: 1024 },
    processing: { window: 'kaiser', kaiserBeta: 7, pfa: 1e-6 },
    noise: { manMade: 'rural' },
    losses: { systemDb: 3 },
    sea: { windFromDeg: 200 },
    ships: [{ name: 'supply vessel' }],
  });
  expect(scenario.environmentAt(scenario.time).climatology.indices.rz12).toBe(16);
  expect(scenario.ships[0].voyage(0)).toMatchObject({
    latDeg: within(-42.767, 1e-3),
    lonDeg: within(-46.3, 1e-3),
    speedKmh: 30,
  });
});

it('reads the array with its side file', async () => {
  const { outputs, warnings } = await runBlock(blocks.npySource, { params: { path: at('map.npy') } });
  const { rows, columns } = JSON.parse(textOf('map.npy.json'));
  const withArrays = (axis) =>
    Object.fromEntries(
      Object.entries(axis).map(([key, value]) => [
        key,
        Array.isArray(value) ? Float64Array.from(value) : value,
      ]),
    );
  expect(warnings).toEqual([]);
  expect(outputs.out.description).toMatchObject({
    layout: 'map',
    type: 'power',
    rows: withArrays(rows),
    columns: withArrays(columns),
    facts: {
      carrierHz: 15e6,
      timing: { periodS: 0.01, pulsesPerScan: 16 },
      compressedBy: 'matched',
      waveform: { name: 'barker5', bandwidthHz: 5000, durationS: 0.001 },
    },
  });
  const [map] = outputs.out.data;
  expect(map).toEqual(floatsOf('map.npy', 128));
  // 600 km is ten cells past the first, and 25 Hz twelve.
  expect(map.indexOf(Math.max(...map))).toBe(10 * 16 + 12);
  expect(outputs.truth.records).toMatchObject([
    { target: 'aircraft', scan: 0, rangeKm: within(600, 0.1), radialSpeedKmh: 899.4 },
  ]);
});

it('plays the SigMF recording', async () => {
  const { outputs, warnings } = await runBlock(blocks.iqSource, { params: { path: at('echo.sigmf-meta') } });
  expect(warnings).toEqual([]);
  expect(outputs.out.description).toMatchObject({
    type: 'complex',
    sampleRateHz: 5000,
    centerFrequencyHz: 15e6,
    length: 800,
  });
  expect(outputs.out.data).toEqual(floatsOf('echo.sigmf-data'));
});

it('reads the calibration', () => {
  expect(readCalibration(at('calibration.json'))).toEqual({
    ...JSON.parse(textOf('calibration.json')),
    delayS: within(137 / 200e3, 1e-9),
    gainDb: -30,
  });
});

const SWEEP = ['sweep', 'sweep.json', '--out', 'sweep-results', '--threads', '1'];

it('reports the finished sweep of another build, and adds no trial to it', () => {
  const [storedTrials, storedJournal] = ['trials.csv', 'journal.jsonl'].map((name) =>
    textOf(`sweep-results/${name}`),
  );
  const { status, stdout, stderr } = skywave([...SWEEP, '--json'], { cwd });
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout).skywave).toBe('0.1.0');
  expect(textOf('sweep-results/trials.csv')).toBe(storedTrials);
  expect(skywave([...SWEEP, '--trials', '3'], { cwd }).stderr).toContain('it was begun by Skywave 0.1.0');
  expect(textOf('sweep-results/journal.jsonl')).toBe(storedJournal);
});

it('resumes the sweep, and reports the stored trials with the new ones', () => {
  // The format is under test. Trials of two builds are never mixed, whatever their format.
  edit('sweep-results/journal.jsonl', '"skywave":"0.1.0"', `"skywave":"${skywaveVersion()}"`);
  const trials = () => parse(textOf('sweep-results/trials.csv'), { columns: true });
  const [storedTrials, storedJournal] = [trials(), textOf('sweep-results/journal.jsonl')];

  const { status, stdout, stderr } = skywave([...SWEEP, '--trials', '3', '--json'], { cwd });
  expect(status, stderr).toBe(0);
  const added = textOf('sweep-results/journal.jsonl').replace(storedJournal, '').trim().split('\n');
  expect(added.map((line) => JSON.parse(line).trial)).toEqual([2, 2]);
  expect(trials().filter(({ trial }) => trial !== '2')).toMatchObject(storedTrials);
  expect(JSON.parse(stdout).seed).toBe(3);
  expect(parse(textOf('sweep-results/summary.csv'), { columns: true })).toMatchObject([
    { noiseDbm: '-125', trials: '3', 'cfar.hits': '3' },
    { noiseDbm: '-90', trials: '3', 'cfar.hits': '0' },
  ]);
  expect(textOf('sweep-results/report.html')).toContain('The very small radar, in two noises');
});

const play = (block, name) => runBlock(block, { params: { path: at(name) } });
const sweep = () => Promise.reject(new Error(skywave(SWEEP, { cwd }).stderr));

it.each([
  ['flowgraph.json', () => Flowgraph.load(at('flowgraph.json'))],
  ['scenario.json', async () => loadScenario(at('scenario.json'))],
  ['calibration.json', async () => readCalibration(at('calibration.json'))],
  ['map.npy.json', () => play(blocks.npySource, 'map.npy')],
  ['echo.sigmf-meta', () => play(blocks.iqSource, 'echo.sigmf-meta')],
  ['sweep.json', sweep],
  ['sweep-results/journal.jsonl', sweep],
])('says that %s is of a later version, and not that its new field is a mistake', async (name, open) => {
  edit(name, /"version": ?("?)1/, '"novelty": true, "version": $12');
  const message = await open().then(String, (error) => error.message);
  expect(message).toMatch(/version 2.* this Skywave reads up to/);
  expect(message).toContain(name.split('/').at(-1));
  expect(message).not.toContain('novelty');
});
