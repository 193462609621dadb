import { appendFileSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Flowgraph } from '../../src/flowgraph.ts';
import { skywave } from '../support/cli.ts';
import { describeWithNumpy, python } from '../support/numpy.ts';
import {
  DICE,
  folderWith,
  PLUGIN,
  resultsIn,
  rowsOf,
  savedIn,
  startSkywave,
  textOf,
  until,
  words,
} from './support.ts';

/** On one thread unless it says otherwise, since each thread has to warm up. */
const sweep = (flags: string, cwd?: string) => skywave(['sweep', '--threads', '1', ...words(flags)], { cwd });

describe('a sweep on threads', () => {
  it('scores a flowgraph that has no score block, alike on one thread and two, and each trial replays', async () => {
    const flags = 'saavedra-2020 --vary noisePowerDbm=-233,-200 --trials 2 --seed 1';
    const { cwd, status, stdout } = sweep(`${flags} --threads 1 --out one`);
    expect(status).toBe(0);
    expect(stdout).toMatch(/-233 +2 +0 +1 \(0\.342 to 1\)/);
    sweep(`${flags} --threads 2 --out two`, cwd);
    expect(resultsIn(cwd, 'two')).toEqual(resultsIn(cwd, 'one'));
    const rows = rowsOf(cwd, 'one/trials.csv');
    expect(
      rows.map((row) => [row.point, row.trial, row.status, row['cfar.hits'], row['cfar.misses']].join()),
    ).toEqual(['0,0,ok,1,0', '0,1,ok,1,0', '1,0,ok,0,1', '1,1,ok,0,1']);
    const { seed, noisePowerDbm, strongest_snr_db } = rows[1];
    const replay = JSON.parse(
      skywave(words(`run saavedra-2020 --set noisePowerDbm=${noisePowerDbm} --seed ${seed} --json`)).stdout,
    );
    expect(replay.detections[0].snrDb).toBe(Number(strongest_snr_db));
    expect(replay.counters.cfar.crossings).toBe(Number(rows[1]['cfar.crossings']));
  });

  it('takes the counts of score blocks, and replays a later trial through the ionosphere', async () => {
    const { cwd } = sweep('detectors --set scans=2 --seed 1 --out scored');
    const [row] = rowsOf(cwd, 'scored/trials.csv');
    const { counters } = await (await Flowgraph.load('detectors', { scans: 2 })).run({
      seed: Number(row.seed),
    });
    for (const name of ['ca', 'go', 'so', 'os']) {
      const { scans, hits, misses, falseAlarms } = counters[`${name}Score`];
      const ours = ['scans', 'hits', 'misses', 'false_alarms'].map((field) =>
        Number(row[`${name}.${field}`]),
      );
      expect(ours).toEqual([scans, hits, misses, falseAlarms]);
    }
    const settings = '--set radar.set.pulses=128 --set doppler.length=128 --set pfa=1e-3';
    const frequencies = '--vary radar.set.frequencyHz=13e6,25e6';
    const { stderr } = sweep(`ship ${settings} ${frequencies} --trials 2 --seed 1 --out sky`, cwd);
    expect(stderr.match(/no ray at 25 MHz/g)).toHaveLength(1);
    const second = rowsOf(cwd, 'sky/trials.csv')[1];
    const replay = JSON.parse(skywave(words(`run ship ${settings} --seed ${second.seed} --json`)).stdout);
    expect(replay.detections[0].snrDb).toBe(Number(second.strongest_snr_db));
  });

  it('reports a trial that throws, crashes or hangs, runs the others, and keeps its words as text', () => {
    const cwd = folderWith({ ...DICE, 'dice.ts': PLUGIN });
    const flags = 'dice.json --vary mode=ok,throw,exit,crash,@ok --trials 2 --seed 1 --out out --json';
    const { status, stdout, stderr } = sweep(flags, cwd);
    expect(status).toBe(1);
    expect(stderr).toContain('6 of 10 trials failed');
    expect(stderr).toMatch(/skywave run dice.json --set mode=throw --seed \d+/);
    expect(JSON.parse(stdout).points.map(({ failed }) => failed)).toEqual([0, 2, 2, 2, 0]);
    const rows = rowsOf(cwd, 'out/trials.csv').filter(({ trial }) => trial === '1');
    expect(rows.map(({ cause }) => cause)).toEqual([
      '',
      expect.stringMatching(/^inner.json:\d+: block "a\/dice".*=1\+1 <script>, at dice.ts:\d+$/),
      'it ended its thread with exit code 3',
      'it crashed its thread: from a timer',
      '',
    ]);
    expect(rows[4].mode).toBe("'@ok");
    expect(textOf(cwd, 'out/report.html')).not.toContain('<script>');
    sweep('dice.json --set mode=spin --timeout 0.3 --trials 2 --threads 1 --out spin', cwd);
    expect(rowsOf(cwd, 'spin/trials.csv').map(({ cause }) => cause)).toEqual(
      Array(2).fill('it took longer than the time-out of 0.3 s'),
    );
  });

  it('ends when a run would, and lets no sink write', () => {
    const blocks = {
      noise: { type: 'noise-source', sampleRateHz: 1000 },
      head: { type: 'head', count: 100 },
      file: { type: 'npy-sink', path: 'noise.npy' },
      look: { type: 'probe' },
    };
    const connections = ['noise -> head -> file', 'noise -> look'];
    const cwd = folderWith({ 'endless.json': { version: 1, blocks, connections } });
    // Enough for the heaps to be bounded on the way.
    const { status, stderr } = sweep('endless.json --trials 2500 --out out', cwd);
    expect(stderr).not.toMatch(/error|flag/i);
    expect(stderr).toContain('block "file" writes no file in a sweep');
    expect([status, ...readdirSync(cwd).sort()]).toEqual([0, 'endless.json', 'out']);
  });

  it('does not count a point that cannot run as misses', () => {
    const { cwd } = sweep('pd-snr --set snrDb=20 --vary pfa=2,1e-4 --trials 3 --out out');
    const [bad, good] = rowsOf(cwd, 'out/summary.csv');
    expect(bad).toMatchObject({ failed: '3', 'ca.misses': '0', 'ca.pd': '' });
    expect(good).toMatchObject({ failed: '0', 'ca.hits': '12', 'ca.pd': '1' });
    expect(rowsOf(cwd, 'out/trials.csv')[0].cause).toContain('pfa must be at most 0.5');
  });

  it.each([
    ['saavedra-2020 --vary targetRange=1,2', '--vary targetRange: there is no variable "targetRange"'],
    ['saavedra-2020 --vary pfa=1e-3 --set pfa=1e-4', 'both --set and --vary'],
    ['saavedra-2020 --export dopler', 'Did you mean "doppler"'],
    ['saavedra-2020 --vary pfa=1:9999 --vary code=1:9999', 'may have 100000 points'],
    [
      'bad.json',
      /bad.json:3:2: error: flowgraph: nope: there is no such file.*\n.*bad.json:5:3: error: vary.x: the range/,
    ],
    ['later.json', 'version 2 sweep'],
  ])('refuses %s before it writes anything', (flags, message) => {
    const cwd = folderWith({
      'bad.json': { version: 1, flowgraph: 'nope', vary: { x: '2:1' } },
      'later.json': { version: 2 },
    });
    const { status, stderr } = sweep(flags, cwd);
    expect(stderr).toMatch(message);
    expect(status).toBe(2);
    expect(readdirSync(cwd).sort()).toEqual(['bad.json', 'later.json']);
  });
});

describe('resuming', () => {
  it('loses and repeats nothing after a kill and a torn line, and keeps a second sweep out', async () => {
    const cwd = folderWith(DICE);
    const flags = 'dice.json --vary x=1,2,100 --trials 20';
    const first = startSkywave(words(`sweep ${flags} --out out --threads 1`), {
      cwd,
      env: { GATE: 'never' },
    });
    await until(() => savedIn(cwd, 'out').length >= 10);
    expect(sweep(`${flags} --out out`, cwd)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('another sweep is running'),
    });
    const seed = (await first.kill()).stderr.match(/--seed (\d+)/)[1];
    const before = savedIn(cwd, 'out');
    appendFileSync(join(cwd, 'out/journal.jsonl'), '{"point":2,"trial":0,"values":{"a/dice.val');
    expect(sweep(`${flags} --out out`, cwd).stderr).toContain(`${before.length} are saved`);
    const after = savedIn(cwd, 'out');
    expect(after.slice(0, before.length)).toEqual(before);
    expect([after.length, new Set(after).size]).toEqual([60, 60]);
    sweep(`${flags} --seed ${seed} --threads 2 --out whole`, cwd);
    expect(resultsIn(cwd, 'out')).toEqual(resultsIn(cwd, 'whole'));
  });

  it('stops when an input is edited in mid-sweep, and on Ctrl-C', async () => {
    const cwd = folderWith(DICE);
    const launch = () =>
      startSkywave(words('sweep dice.json --vary x=1,100 --out out'), { cwd, env: { GATE: 'gate' } });
    const stopped = launch();
    await until(() => savedIn(cwd, 'out').length === 1);
    expect(await stopped.kill('SIGINT')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('1 of 2 trials are saved'),
    });
    expect(existsSync(join(cwd, 'out/sweep.lock'))).toBe(false);
    const edited = launch();
    await until(() => edited.output.stderr.includes('1 of 2 trials'));
    folderWith({ 'scale.ts': 'export const scale = 22;', gate: '' }, cwd);
    expect((await edited.ended).stderr).toContain('scale.ts was changed while the sweep ran');
    expect(savedIn(cwd, 'out')).toEqual(['0 0']);
  });

  it('adds trials and retries failed ones, but refuses other settings, flowgraphs or code', () => {
    const cwd = folderWith(DICE);
    const flags = 'dice.json --vary mode=ok,throw --seed 1 --out out';
    sweep(flags, cwd);
    sweep(`${flags} --trials 2 --retry-failed`, cwd);
    expect(savedIn(cwd, 'out').sort()).toEqual(['0 0', '0 1', '1 0', '1 0', '1 1']);
    expect(rowsOf(cwd, 'out/trials.csv')).toHaveLength(4);
    const results = resultsIn(cwd, 'out');
    for (const name of ['inner.json', 'scale.ts']) appendFileSync(join(cwd, name), '\n// changed');
    const { status, stderr } = sweep(`${flags} --set x=1 --seed 2`, cwd);
    expect(status).toBe(2);
    expect(stderr).toContain(
      'its seed is 1, and "set" has changed, and inner.json has changed, and dice.ts has changed',
    );
    expect(resultsIn(cwd, 'out')).toEqual(results);
    sweep(`${flags} --fresh`, cwd);
    expect(savedIn(cwd, 'out')).toHaveLength(2);
  });

  it('refuses once a table behind a scenario has changed', () => {
    const scenario = JSON.parse(
      textOf('flowgraphs/scenarios/north-america.json').replace(/^\s*\/\/.*$/gm, ''),
    );
    const profile = 'height_km,plasma_freq_mhz\n100,0\n200,5\n300,8\n400,5\n';
    const cwd = folderWith({
      'in/scene.json': scenario,
      'in/profile.csv': profile,
      'in/study.json': { $schema: 'any', version: 1, link: 'scene.json', set: { profile: 'profile.csv' } },
    });
    expect(sweep('in/study.json', cwd).status).toBe(0);
    writeFileSync(join(cwd, 'in/profile.csv'), profile.replace('8', '9'));
    expect(sweep('in/study.json', cwd).stderr).toContain('profile.csv has changed');
  });
});

describeWithNumpy('a data set', () => {
  it('has maps whose peaks lie where the labels say, and IQ with its truth', () => {
    const flags =
      'saavedra-2020 --vary targetRangeKm=uniform(1200,1500) --set targetSpeedKmh=-400 --trials 2 --seed 1';
    const { cwd } = sweep(`${flags} --export clutter --out maps`);
    const offsets = python(
      cwd,
      `import csv
for label in csv.DictReader(open('maps/data/labels.csv')):
    cells = abs(np.load('maps/data/' + label['file'])[int(label['item'])])
    row, column = np.unravel_index(cells.argmax(), cells.shape)
    print(max(abs(row - float(label['range_cell'])), abs(column - float(label['doppler_cell']))) < 1)`,
    );
    expect(offsets).toBe('True\nTrue');
    sweep(`${flags} --export receiver --export-format sigmf --out iq`, cwd);
    const [{ file, targetRangeKm }] = rowsOf(cwd, 'iq/data/index.csv');
    expect(JSON.parse(textOf(cwd, 'iq/data', file)).annotations).toMatchObject([
      {
        'core:label': 'ship',
        'core:sample_count': 150_000,
        'skywave:range_km': expect.closeTo(Number(targetRangeKm), -1),
      },
    ]);
    expect(resultsIn(cwd, 'iq')[0]).toBe(resultsIn(cwd, 'maps')[0]);
  });
});
