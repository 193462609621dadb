import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { checkDeviceAccess, confine, isInside } from '../src/confinement.ts';
import { writeFilesAtomically } from '../src/formats/atomic-write.ts';
import { readText } from '../src/formats/text.ts';
import { scratchFolder } from './support/cli.ts';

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
