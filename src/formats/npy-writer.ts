import { closeSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { checkFileAccess } from '../confinement.ts';
import { causeOf } from '../errors.ts';
import { temporaryPath } from './atomic-write.ts';
import { formatNpyHeader, WRITTEN_HEADER_BYTES } from './npy-header.ts';

/** Writes float32 or complex64 piece by piece. The file gets its name only from `commit`. */
export class NpyWriter {
  readonly #path: string;
  readonly #isComplex: boolean;
  #file: number | undefined;

  constructor(path: string, isComplex: boolean) {
    checkFileAccess(path, 'write');
    this.#path = path;
    this.#isComplex = isComplex;
    this.#file = this.#attempt(() => {
      mkdirSync(dirname(path), { recursive: true });
      return openSync(temporaryPath(path), 'wx');
    });
    this.append(new Uint8Array(WRITTEN_HEADER_BYTES));
  }

  append(data: Float32Array | Uint8Array): void {
    this.#attempt(() => writeFileSync(this.#file as number, data));
  }

  /** Completes the header. */
  finish(shape: readonly number[]): void {
    this.#attempt(() => {
      writeSync(this.#file as number, formatNpyHeader(this.#isComplex, shape), 0, WRITTEN_HEADER_BYTES, 0);
      this.#closeFile();
    });
  }

  commit(): void {
    this.#attempt(() => renameSync(temporaryPath(this.#path), this.#path));
  }

  /** Removes what was written, unless it was committed. */
  close(): void {
    this.#closeFile();
    rmSync(temporaryPath(this.#path), { force: true });
  }

  #closeFile(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }

  #attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw new Error(`cannot write ${this.#path}: ${causeOf(error)}`, { cause: error });
    }
  }
}
