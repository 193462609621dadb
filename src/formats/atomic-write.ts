import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { checkFileAccess } from '../confinement.ts';
import { causeOf } from '../errors.ts';

/** The name under which a file is written until it is whole. */
export function temporaryPath(path: string): string {
  return `${path}.${process.pid}.partial`;
}

/** Writes every file under a temporary name before it renames any, so a failure leaves the old ones. */
export function writeFilesAtomically(files: Readonly<Record<string, string | Uint8Array>>): void {
  for (const path of Object.keys(files)) checkFileAccess(path, 'write');
  const written: string[] = [];
  let current = '';
  try {
    for (const [path, contents] of Object.entries(files)) {
      current = path;
      mkdirSync(dirname(path), { recursive: true });
      written.push(path);
      writeFileSync(temporaryPath(path), contents);
    }
    for (current of written) renameSync(temporaryPath(current), current);
  } catch (error) {
    for (const path of written) rmSync(temporaryPath(path), { force: true });
    throw new Error(`cannot write ${current}: ${causeOf(error)}`, { cause: error });
  }
}
