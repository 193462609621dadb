/** The COEFFmmW.txt files of ITU-R Study Group 3, of which radio noise needs four blocks. */
import { InputError } from '../errors.ts';
import type { NoiseCoefficients } from '../physics/noise.ts';

/** The file's name for a month from 1 to 12. In a data folder it lies under itu/. */
export function ituFileName(month: number): string {
  return `COEFF${String(month).padStart(2, '0')}W.txt`;
}

/** The numbers between a label such as `fam(14,12)` and the next label. */
function readBlock(lines: readonly string[], name: string, shape: readonly number[], path: string): number[] {
  const label = `${name}(${shape.join(',')})`;
  const start = lines.findIndex((line) => line.trim() === label);
  if (start < 0) throw new InputError(`${path}: it has no block ${label}. Is it a whole ITU-R COEFF file?`);
  const values: number[] = [];
  for (let index = start + 1; index < lines.length && !lines[index].includes('('); index++) {
    for (const field of lines[index].match(/\S+/g) ?? []) {
      const value = Number(field);
      if (!Number.isFinite(value)) throw new InputError(`${path}:${index + 1}: "${field}" is not a number.`);
      values.push(value);
    }
  }
  const expected = shape.reduce((product, size) => product * size);
  if (values.length === expected) return values;
  throw new InputError(
    `${path}:${start + 1}: block ${label} has ${values.length} numbers instead of ${expected}. The file is damaged.`,
  );
}

/** `path` names the file in messages. With `month`, another month's file is refused. */
export function parseItuCoefficients(text: string, path: string, month?: number): NoiseCoefficients {
  const stated = Number(text.match(/^\s*month\s*=\s*(\d+)/)?.[1] ?? month);
  if (month !== undefined && stated !== month) {
    throw new InputError(`${path}:1: it holds month ${stated}, not month ${month}.`);
  }
  const lines = text.split('\n');
  return {
    fakp: readBlock(lines, 'fakp', [29, 16, 6], path),
    fakabp: readBlock(lines, 'fakabp', [2, 6], path),
    dud: readBlock(lines, 'dud', [5, 12, 5], path),
    fam: readBlock(lines, 'fam', [14, 12], path),
  };
}
