import { expect, it } from 'vitest';
import { describeDetections } from '../../../src/blocks/detection/detections.ts';
import { compare, score } from '../../../src/blocks/detection/index.ts';
import { Flowgraph } from '../../../src/flowgraph.ts';
import { runBlock } from '../../../src/runtime/harness.ts';

// Cells of 15 km and 0.1 Hz, which fold at 3747 km and 40 Hz. 1 Hz is 89.94 km/h.
const facts = {
  waveform: { bandwidthHz: 1e4 },
  timing: { periodS: 0.025, pulsesPerScan: 400 },
  carrierHz: 6e6,
};
const at = (rangeKm, dopplerHz, target) => ({ rangeKm, dopplerHz, target, snrDb: 20 });

function run(detections, truth, { params, firstIndex, known = facts, detector = 'mine' } = {}) {
  const inputs = {
    in: { description: { facts: { detector } }, data: detections, firstIndex },
    truth: { description: { facts: known }, data: truth },
  };
  return runBlock(score, { params, inputs });
}

it('gives hits, misses, false alarms and errors', async () => {
  const detections = [at(1410, 1), at(1403, 1.05), at(1200, -3)];
  const { outputs, counters, figures } = await run([detections], [[at(1400, 1, 'a'), at(1500, 1, 'b')]]);
  const [result] = outputs.out.records;
  expect(result).toMatchObject({
    block: 'mine',
    scan: 0,
    misses: ['b'],
    falseAlarms: [detections[0], detections[2]],
  });
  expect(result.hits).toEqual([
    {
      target: 'a',
      rangeErrorKm: 3,
      dopplerErrorHz: expect.closeTo(0.05),
      speedErrorKmh: expect.closeTo(4.497),
      snrDb: 20,
    },
  ]);
  expect(counters).toEqual({ scans: 1, hits: 1, misses: 1, falseAlarms: 2 });
  expect(figures[0].rows).toEqual([['mine', 1, 1, 1, 2, 0.5, 2, 3, 4.5]]);
});

it('does not count the scans that a clutter map swallowed', async () => {
  const truth = Array.from({ length: 6 }, (_, scan) => [at(1400 + 100 * scan, 1, 'a')]);
  const { outputs, counters, warnings } = await run([[at(1800, 1)], []], truth, { firstIndex: 4 });
  expect(counters).toEqual({ scans: 2, hits: 1, misses: 1, falseAlarms: 0 });
  expect(outputs.out.buffers.map(({ index }) => index)).toEqual([4, 5]);
  expect(warnings).toEqual([]);
});

it('looks for a target where it folds to, and for one detection a target', async () => {
  const { counters } = await run([[at(253, -15)]], [[at(4000, 25, 'far'), at(250, -15.1, 'near')]]);
  expect(counters).toMatchObject({ hits: 1, misses: 1 });
  expect((await run([[at(253, -15)]], [[at(4000, 25, 'far')]])).counters.hits).toBe(1);
});

it('takes its tolerances from the parameters, and needs them where the cells are not known', async () => {
  const lists = [[[at(1430, 1.5)]], [[at(1400, 1, 'a')]]];
  expect((await run(...lists)).counters.hits).toBe(0);
  const params = { rangeToleranceKm: 31, dopplerToleranceHz: 0.6, table: false };
  expect(await run(...lists, { params, known: {} })).toMatchObject({ counters: { hits: 1 }, figures: [] });
  await expect(run(...lists, { known: {} })).rejects.toThrow('Give rangeToleranceKm');
});

it('finds a Golay target beyond a quarter of the PRF, where its map folds', async () => {
  const graph = await Flowgraph.load('noise-only', {
    scans: 1,
    pfa: 1e-9,
    'code.code': 'golay16',
    'channel.attenuationDb': 160,
    'channel.targets': [{ rangeKm: 1400, dopplerHz: 13 }],
  });
  graph.add('score', score);
  graph.connect('group', 'score').connect('channel.truth', 'score.truth');
  const { detections, counters } = await graph.run({ seed: 1 });
  expect(detections[0].dopplerHz).toBeCloseTo(13 - 20, 0);
  expect(counters.score).toMatchObject({ hits: 1, misses: 0 });
});

it('allows two cells each way in maps of which only the axes are known', async () => {
  const description = describeDetections('mine', { rows: { step: 5 }, columns: { step: 0.5 }, facts: {} });
  const inputs = {
    in: { description, data: [[at(1409, 1.9)], [at(1411, 1)], [at(1400, 2.1)]] },
    truth: { description: {}, data: Array(3).fill([at(1400, 1, 'a')]) },
  };
  const { outputs } = await runBlock(score, { inputs });
  expect(outputs.out.records.map(({ hits }) => hits.length)).toEqual([1, 0, 0]);
});

it('warns of a detector that keeps silent about scans, which would hide its misses', async () => {
  const { warnings } = await run([[at(1400, 1)]], Array(4).fill([at(1400, 1, 'a')]), { firstIndex: 1 });
  expect(warnings.join()).toContain('"mine" sent nothing for 2 of the scans');
});

it('warns of scans without truth', async () => {
  expect((await run([[], [], []], [[]])).warnings.join()).toContain('no truth came for 2 of the scans');
});

it('compare puts detectors side by side', async () => {
  const truth = Array(2).fill([at(1400, 1, 'a'), at(1500, 1, 'b')]);
  const scoresOf = async (detector, detections) => {
    const { description, buffers } = (await run(detections, truth, { detector })).outputs.out;
    return { description, data: buffers.map(({ records }) => records) };
  };
  const a = await scoresOf('ca', [[at(1400, 1)], [at(1400, 1), at(1100, 0)]]);
  const c = await scoresOf('os', [[at(1400, 1), at(1500, 1)], [at(1400, 1)]]);
  const { figures } = await runBlock(compare, { inputs: { a, c } });
  expect(figures.map(({ rows }) => rows)).toEqual([
    [
      ['ca', 2, 2, 2, 1, 0.5, 0.5, 0, 0],
      ['os', 2, 3, 1, 0, 0.75, 0, 0, 0],
    ],
    [
      ['a', 1, 1],
      ['b', 0, 0.5],
    ],
  ]);
});
