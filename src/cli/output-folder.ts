import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { causeOf, InputError } from '../errors.ts';

/** Finds out before a long run, and not after it. */
export function checkWritable(folder: string): void {
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
  try {
    if (!statSync(existing).isDirectory()) throw new Error(`${existing} is a file`);
    accessSync(existing, constants.W_OK);
  } catch (error) {
    throw new InputError(
      `cannot write results to ${folder}: ${causeOf(error)}\n    Name another folder with --out.`,
    );
  }
}
