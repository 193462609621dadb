import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readChipsFile } from '../../src/formats/chips-file.ts';
import { scratchFolder } from '../support/cli.ts';

function read(contents) {
  const path = join(scratchFolder(), 'code.csv');
  writeFileSync(path, contents);
  return Array.from(readChipsFile(path).chips, (value) => Math.round(value * 1e9) / 1e9 + 0);
}

it.each([
  '1101',
  '+ + - +\n',
  '# my code\r\n1\r\n1\r\n\r\n-1\r\n1\r\n',
  '[1, 1, -1, 1]',
  '[\n  1,\n  1,\n  0,\n  1\n]',
  '2.5; 2.5; −2.5; 2.5',
  '10 10 -10 10',
  '\ufeffBit\n1\n1\n0\n1\n',
  'A code\nn;Phase (deg)\n0;0\n1;0\n2;180,0\n3;360\n',
  're,im\n1,0\n1,0\n-1,0\n1,0\n',
  Buffer.from('\ufeff1\t1\t0\t1', 'utf16le'),
])('reads %j', (contents) => {
  expect(read(contents)).toEqual([1, 0, 1, 0, -1, 0, 1, 0]);
});

it('combines level and phase', () => {
  expect(read('level,phase_deg\n7,90\n1,0\n')).toEqual([0, 1.4, 0.2, 0]);
});

it.each([
  ['', 'no chips'],
  ['1\n1\nx\n', 'code.csv:3: "x" is not a number'],
  ['1\n#DIV/0!\n', 'code.csv:2'],
  ['re,im\n1,0\n#N/A,1\n', 'code.csv:3'],
  ['1,0\n0,1\n', 'several rows and columns'],
  ['re,im\n1,0\n1,\n', 'code.csv:3: column im'],
  ['re,im\n0,0\n', 'every chip is zero'],
])('refuses %j', (contents, message) => {
  expect(() => read(contents)).toThrow(message);
});
