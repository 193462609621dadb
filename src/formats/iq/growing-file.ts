import { closeSync, existsSync, openSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { checkFileAccess } from '../../confinement.ts';
import { writing } from '../atomic-write.ts';

/** NAME.partial-1, NAME.partial-2 and so on. */
export function* partialStems(stem: string): Generator<string> {
  for (let number = 1; ; number++) yield `${stem}.partial-${number}`;
}

/** A recording under way. It replaces nothing, and unlike a temporary file it outlives a failure. */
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
      try {
        this.#file = openSync(this.path, 'wx');
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      }
      return this.#file !== undefined;
    });
  }
}
