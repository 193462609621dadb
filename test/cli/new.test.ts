import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Flowgraph } from '../../src/index.ts';
import { shippedExamples } from '../../src/runtime/loading/flowgraph-file.ts';
import { relocateFlowgraph } from '../../src/runtime/loading/relocate.ts';
import { scratchFolder, skywave } from '../support/cli.ts';

it('new block writes nothing if one of its files exists', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'mine.json'), 'kept');
  expect(skywave(['new', 'block', 'mine'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('mine.json'),
  });
  expect(readdirSync(cwd)).toEqual(['mine.json']);
  expect(readFileSync(join(cwd, 'mine.json'), 'utf8')).toBe('kept');
});

it.each(["it's", 'cfar'])('new block refuses the name %s', (name) => {
  const { status, cwd } = skywave(['new', 'block', name]);
  expect([status, readdirSync(cwd)]).toEqual([2, []]);
});

it('new flowgraph writes a radar that finds its target', async () => {
  const { cwd } = skywave(['new', 'flowgraph', 'in here/radar']);
  const { detections } = await (await Flowgraph.load(join(cwd, 'in here/radar.json'))).run({ seed: 1 });
  expect(detections).toMatchObject([
    { rangeKm: expect.closeTo(1400, -1), radialSpeedKmh: expect.closeTo(60, -1) },
  ]);
});

it('a copy keeps its comments, and its paths lead to the same inputs', () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'old'));
  for (const name of ['a.npy', 'out.npy', 'gain']) writeFileSync(join(cwd, 'old', name), '');
  const flowgraph = (folder) => `{ "title": "a.npy", // a.npy
    "plugins": ["${folder || './'}mine", "a-package"], "variables": { "input": "${folder}a.npy" },
    "blocks": { "a": { "type": "gain", "path": "=x ? '${folder}a.npy' : 'b'" }, "b": { "type": "npy-sink", "path": "out.npy" } } }`;
  writeFileSync(join(cwd, 'old/graph.json'), flowgraph(''));
  expect(skywave(['new', 'flowgraph', 'new/copy', '--from', 'old/graph.json'], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, 'new/copy.json'), 'utf8')).toBe(flowgraph('../old/'));
});

it.each([...shippedExamples()])(
  'a copy of the example %s checks as the original does',
  async (name, path) => {
    const folder = scratchFolder();
    const text = relocateFlowgraph(readFileSync(path, 'utf8'), name, join(path, '..'), folder);
    writeFileSync(join(folder, 'copy.json'), text);
    const outcome = async (file) =>
      (await Flowgraph.load(file)).check().then(
        ({ blocks }) => blocks,
        ({ problems }) => problems.map(({ message }) => message),
      );
    expect(await outcome(join(folder, 'copy.json'))).toEqual(await outcome(path));
  },
);
