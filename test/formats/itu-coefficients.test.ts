import { expect, it } from 'vitest';
import { ituFileName, parseItuCoefficients } from '../../src/formats/itu-coefficients.ts';

const block = (label, count) =>
  `${label}\n${Array.from({ length: count }, (_, i) => ` ${i}.5E+00`).join('\n')}\n`;
const FILE = `month =  6 ITU Ionospheric coefficients\n${block('if2(10)', 10)}${block('fakp(29,16,6)', 2784)}${block('fakabp(2,6)', 12)}${block('dud(5,12,5)', 300)}${block('fam(14,12)', 168)}`;

it('finds the four blocks by their labels', () => {
  const { fakp, fakabp, dud, fam } = parseItuCoefficients(FILE, ituFileName(6), 6);
  expect([fakp[2783], fakabp[11], dud[0], fam[167]]).toEqual([2783.5, 11.5, 0.5, 167.5]);
});

it.each([
  [
    'a cut file',
    FILE.slice(0, -30),
    6,
    /COEFF06W.txt:\d+: block fam\(14,12\) has 16\d numbers instead of 168/,
  ],
  ['a web page', '<html></html>', 6, /no block fakp/],
  ['a damaged number', FILE.replace('2000.5E', '2000.5X'), 6, /:2014: "2000.5X\+00" is not a number/],
  ['another month', FILE, 7, /holds month 6, not month 7/],
])('refuses %s', (_, text, month, message) => {
  expect(() => parseItuCoefficients(text, 'COEFF06W.txt', month)).toThrow(message);
});
