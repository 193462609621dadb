import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean, range } from 'd3-array';
import { expect, it } from 'vitest';
import { blocks, Flowgraph } from '../../../src/index.ts';
import { scratchFolder } from '../../support/cli.ts';
import { examplesOf } from '../../support/manual.ts';
import { describeWithNumpy, python } from '../../support/numpy.ts';
import { describeWithShared, sharedPath } from '../../support/requirements.ts';

const RADAR = 'templates/my-flowgraph.json';
const STAGES = [
  ['channel'],
  ['framer', blocks.dwellFramer, { minRangeKm: 1000, maxRangeKm: 2000 }],
  ['matched', blocks.matchedFilter, {}],
  ['window', blocks.window, { window: 'hann' }],
  ['doppler', blocks.dopplerFft, { output: 'power' }],
  ['cfar', blocks.cfar, { pfa: 1e-8 }],
  ['group', blocks.group, {}],
];

it.each(['barker13', 'golay16'])(
  'a %s radar that is saved at any stage and resumed finds the same',
  async (code) => {
    const folder = scratchFolder();
    const radar = await Flowgraph.load(RADAR, {
      'code.code': code,
      'gate.pulses': 64,
      'channel.attenuationDb': 190,
    });
    const saved = STAGES.slice(0, 5).map(([id]) => id);
    for (const id of saved) {
      radar.add(`save ${id}`, blocks.npySink, { path: join(folder, `${id}.npy`) });
      radar.connect(id, `save ${id}`);
    }
    const { detections } = await radar.run({ seed: 1 });
    expect(detections).toHaveLength(1);
    for (const [at, id] of saved.entries()) {
      const resumed = new Flowgraph();
      resumed.add(id, blocks.npySource, { path: join(folder, `${id}.npy`) });
      for (const [step, stage] of STAGES.slice(at + 1).entries()) {
        resumed.add(...stage);
        resumed.connect(STAGES[at + step][0], stage[0]);
      }
      expect((await resumed.connect('doppler', 'group.map').run()).detections, id).toEqual(detections);
    }
  },
);

describeWithNumpy('the manual', () => {
  it('takes maps and truth to Python, and back into score', async () => {
    const folder = scratchFolder();
    const examples = examplesOf('files.md');
    const at = examples.findIndex(({ language }) => language === 'python');
    const [block, connections, script, back] = examples.slice(at - 2, at + 2).map(({ text }) => text);
    const radar = readFileSync(RADAR, 'utf8')
      .replace('"blocks": {', `$&${block}`)
      .replace('"connections": [', `$&${connections}`);
    writeFileSync(join(folder, 'radar.json'), radar);
    writeFileSync(join(folder, 'back.json'), back);
    await (await Flowgraph.load(join(folder, 'radar.json'))).run({ seed: 1 });
    expect(Number(python(folder, script).match(/\[(.*)\]/)[1])).toBeGreaterThan(15);
    const { counters } = await (await Flowgraph.load(join(folder, 'back.json'))).run();
    expect(counters.score).toEqual({ scans: 1, hits: 1, misses: 0, falseAlarms: 0 });
  });
});

describeWithShared('the example "maps"', () => {
  it('shows the measured Bragg regions, and flattens them', async () => {
    const graph = await Flowgraph.load('maps', { input: sharedPath('data/sea-echo/seasonde-tora.npy') });
    const { figures } = await graph.run();
    const overNoiseDb = (title, dopplerHz) => {
      const { x, values } = figures.find((figure) => figure.title.startsWith(title));
      const levelAt = (hz) => {
        const centre = Math.round((hz - x.start) / x.step);
        return mean(
          range(5, 30).flatMap((row) => range(-10, 11).map((bin) => values[row * x.count + centre + bin])),
        );
      };
      return levelAt(dopplerHz) - levelAt(1.8);
    };
    for (const braggHz of [-0.714, 0.667]) {
      expect(overNoiseDb('Before', braggHz)).toBeGreaterThan(15);
      expect(Math.abs(overNoiseDb('After', braggHz))).toBeLessThan(3);
    }
  });
});
