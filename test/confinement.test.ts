import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { checkDeviceAccess, confine, isInside } from '../src/confinement.ts';
import { Flowgraph } from '../src/flowgraph.ts';
import { writeFilesAtomically } from '../src/formats/atomic-write.ts';
import { packagePath } from '../src/formats/package-files.ts';
import { readText } from '../src/formats/text.ts';
import { scratchFolder } from './support/cli.ts';

const SHIP = packagePath('flowgraphs', 'scenarios', 'ship.json');

afterEach(() => confine(undefined));

function folders() {
  const top = scratchFolder();
  const inside = join(top, 'inside');
  mkdirSync(inside);
  writeFileSync(join(top, 'secret.txt'), 'secret');
  writeFileSync(join(inside, 'own.txt'), 'own');
  return { top, inside };
}

it('tells inside from outside through links, dots and names that share a start', () => {
  const { top, inside } = folders();
  symlinkSync(top, join(inside, 'up'));
  symlinkSync(join(top, 'not-yet.txt'), join(inside, 'dangling'));
  symlinkSync(join(inside, 'loop'), join(inside, 'loop'));
  const names = ['own.txt', 'new/deep.txt', '..dots', 'up/inside/own.txt', 'loop'];
  expect(names.filter((name) => !isInside(`${inside}/${name}`, inside))).toEqual([]);
  const outside = ['../secret.txt', 'up/secret.txt', 'up/../x', 'dangling', '../inside-too/a', 'new/../../a'];
  expect(outside.filter((name) => isInside(`${inside}/${name}`, inside))).toEqual([]);
});

it('keeps readers, writers and devices to what is allowed', () => {
  const { top, inside } = folders();
  confine({ who: 'the test', read: [inside], write: [], devices: ['network'] });
  expect(readText(join(inside, 'own.txt'))).toBe('own');
  expect(() => readText(join(top, 'secret.txt'))).toThrow('the test may not read outside its own folder');
  expect(() => writeFilesAtomically({ [join(inside, 'a.txt')]: 'a' })).toThrow('may not write');
  expect(() => checkDeviceAccess('network')).not.toThrow();
  expect(() => checkDeviceAccess('radio')).toThrow('the test may not use a radio');
});

it.each([
  ['a nested flowgraph', (path) => ({ blocks: { a: { type: `${path}.json` } } })],
  ['a plug-in', (path) => ({ plugins: [`${path}.js`], blocks: {} })],
  ['an array', (path) => ({ blocks: { a: { type: 'npy-source', path: `${path}.npy` } } })],
  ['chips', (path) => ({ blocks: { a: { type: 'code-source', file: `${path}.csv`, bandwidthHz: 1 } } })],
  ['a scenario', (path) => ({ blocks: { a: { type: 'scenario-transmitter', scenario: `${path}.json` } } })],
  ...['profile', 'grid', 'track', 'rcsFile'].map((field) => [
    `a scenario's ${field}`,
    (path) => ({
      blocks: { a: { type: 'scenario-transmitter', scenario: SHIP, set: { [field]: `${path}.csv` } } },
    }),
  ]),
])('refuses %s outside, in the same words whether or not it exists', async (_, graphWith) => {
  const { top, inside } = folders();
  for (const ending of ['json', 'js', 'npy', 'csv']) writeFileSync(join(top, `present.${ending}`), 'secret');
  confine({ who: 'the test', read: [inside, packagePath('flowgraphs')], write: [], devices: [] });
  const messages = [];
  for (const name of ['present', 'missing']) {
    writeFileSync(join(inside, 'graph.json'), JSON.stringify({ version: 1, ...graphWith(`../${name}`) }));
    const failure = await (await Flowgraph.load(join(inside, 'graph.json'))).check().catch((error) => error);
    messages.push(failure.message.replaceAll(name, 'NAME'));
  }
  expect(messages[0]).toContain('the test may not read outside its own folder');
  expect(messages[1]).toBe(messages[0]);
});

it('finds an example by name when the working directory may not be read', async () => {
  confine({ who: 'the test', read: [packagePath('flowgraphs')], write: [], devices: [] });
  expect((await Flowgraph.load('saavedra-2020')).origin.path).toContain('saavedra-2020.json');
  await expect(Flowgraph.load('package.json')).rejects.toThrow('may not read');
});
