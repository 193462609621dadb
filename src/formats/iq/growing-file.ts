import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { checkFileAccess } from '../../confinement.ts';
import { causeOf, InputError } from '../../errors.ts';

export function writing<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new Error(`cannot write ${path}: ${causeOf(error)}`, { cause: error });
  }
}

/** Refuses now what would otherwise fail only when a long recording is given its name. */
export function checkDestination(path: string): void {
  checkFileAccess(path, 'write');
  if (!existsSync(path) || statSync(path).isFile()) return;
  throw new InputError(`cannot write ${path}: it is a folder or a device, not a file`);
}

/** NAME.partial-1, NAME.partial-2 and so on. */
export function* partialStems(stem: string): Generator<string> {
  for (let number = 1; ; number++) yield `${stem}.partial-${number}`;
}

/** A recording under way. It replaces nothing until `moveTo`, and unlike a temporary file it outlives a failure. */
export class GrowingFile {
  readonly stem: string;
  readonly path: string;
  #file: number | undefined;

  /** Takes the first of `stems` that is free with every one of `extensions`. Its own is the first. */
  constructor(stems: Iterable<string>, extensions: readonly string[]) {
    [this.stem, this.path] = ['', ''];
    for (const stem of stems) {
      [this.stem, this.path] = [stem, stem + extensions[0]];
      checkFileAccess(this.path, 'write');
      if (!extensions.some((extension) => existsSync(stem + extension)) && this.#create()) break;
    }
  }

  append(bytes: Uint8Array): void {
    writing(this.path, () => writeFileSync(this.#file as number, bytes));
  }

  rewriteStart(bytes: Uint8Array): void {
    writing(this.path, () => writeSync(this.#file as number, bytes, 0, bytes.length, 0));
  }

  moveTo(path: string): void {
    this.close();
    writing(path, () => renameSync(this.path, path));
  }

  remove(): void {
    this.close();
    rmSync(this.path, { force: true });
  }

  close(): void {
    const file = this.#file;
    this.#file = undefined;
    if (file !== undefined) writing(this.path, () => closeSync(file));
  }

  /** False if another writer has just taken the name. */
  #create(): boolean {
    return writing(this.path, () => {
      mkdirSync(dirname(this.path), { recursive: true });
      try {
        this.#file = openSync(this.path, 'wx');
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      }
      return this.#file !== undefined;
    });
  }
}
