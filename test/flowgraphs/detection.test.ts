/** Quick versions of validation/detection.ts, and the examples that compare detectors. */
import { expect, it } from 'vitest';
import { Flowgraph } from '../../src/index.ts';
import { measureFalseAlarms } from '../../validation/detection/false-alarms.ts';
import { measurePd, SETUPS } from '../../validation/detection/pd.ts';
import { measureRandomSea } from '../../validation/detection/random-sea.ts';

// 1500 crossings, 600 of them in edge cells, in clumps of up to 3: the rates are known to 4 % and 7 %.
it.each([0, 7, 31])('noise-only holds 1e-3 for every detector at β = %d, also at the edges', async (beta) => {
  for (const { ratio, edgeRatio } of await measureFalseAlarms(1e-3, beta, 12)) {
    expect(Math.abs(ratio - 1)).toBeLessThan(0.15);
    expect(Math.abs(edgeRatio - 1)).toBeLessThan(0.2);
  }
});

// Each has trials enough to know the SNR to 0.1 dB.
it.each([
  [0, 13, 10],
  [1, 13, 80],
  [3, 13, 40],
])('Pd is within 0.3 dB of theory for Swerling %d at %d dB', async (swerling, snrDb, scans) => {
  for (const { excessDb } of await measurePd(Object.values(SETUPS)[0], swerling, snrDb, scans)) {
    expect(Math.abs(excessDb)).toBeLessThan(0.3);
  }
});

it('random-sea finds the ship', async () => {
  const { scans, hits, falseAlarms } = await measureRandomSea(2);
  expect([scans, hits]).toEqual([2, 2]);
  expect(falseAlarms / scans).toBeLessThan(0.5);
});

it('in detectors, ordered-statistic finds the neighbour that cell averaging loses', async () => {
  const { figures, warnings } = await (await Flowgraph.load('detectors', { scans: 10 })).run({ seed: 1 });
  const { columns, rows } = figures.find(({ title }) => title.endsWith('target by target'));
  const pd = (target, detector) => rows.find(([name]) => name === target)[columns.indexOf(detector)];
  expect([pd('strong', 'ca'), pd('strong', 'os'), pd('beside the strong one', 'ca')]).toEqual([1, 1, 0]);
  expect(pd('beside the strong one', 'os')).toBeGreaterThanOrEqual(0.8);
  expect(warnings).toEqual([]);
});

it('a strong echo is one detection after a map that divides each cell by its own noisy mean', async () => {
  const settings = {
    pulses: 128,
    scans: 12,
    targetSpeedKmh: 400,
    noisePowerDbm: -265,
    signalToClutterDb: 100,
  };
  const graph = await Flowgraph.load('random-sea', { ...settings, 'clutter.rangeCells': 1 });
  expect((await graph.run({ seed: 1 })).counters.score).toEqual({
    scans: 8,
    hits: 8,
    misses: 0,
    falseAlarms: 0,
  });
});

it('rounding error is no detection where there is next to no noise', async () => {
  const settings = { code: 'chirp', targetRangeKm: 1303.846, targetSpeedKmh: -46.15, noisePowerDbm: -400 };
  const { detections } = await (await Flowgraph.load('saavedra-2020', settings)).run({ seed: 15 });
  expect(detections).toHaveLength(1);
});

it('in disturbed-sea, only the cleaned chain finds the ship', async () => {
  const { counters } = await (await Flowgraph.load('disturbed-sea', { scans: 3 })).run({ seed: 1 });
  expect([counters.rawScore.hits, counters.cleanedScore.hits]).toEqual([0, 1]);
});

it.each([
  ['barker13', 'so'],
  ['golay16', 'os'],
])('a fast %s echo at 80 dB is one detection for %s', async (code, detector) => {
  const targets = [{ rangeKm: 1403.3, dopplerHz: 8.77 }];
  const graph = await Flowgraph.load('noise-only', {
    detector,
    pfa: 1e-9,
    kaiserBeta: 7,
    scans: 1,
    'code.code': code,
    'channel.attenuationDb': 102,
    'channel.targets': targets,
  });
  const { detections } = await graph.run({ seed: 1 });
  expect(detections).toHaveLength(1);
  expect(detections[0].snrDb).toBeGreaterThan(70);
  // At 219 m/s it has come 0.82 km nearer by the middle of the dwell.
  expect(detections[0].rangeKm).toBeCloseTo(1403.3 - 0.82, 1);
  expect(detections[0].dopplerHz).toBeCloseTo(8.77, 2);
});
