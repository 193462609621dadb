import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { type PendingFiles, writing } from './atomic-write.ts';
import { formatNpyHeader, WRITTEN_HEADER_BYTES } from './npy-header.ts';

/** Writes float32 or complex64 piece by piece. The file gets its name only when `files` are committed. */
export class NpyWriter {
  readonly #path: string;
  readonly #isComplex: boolean;
  #file: number | undefined;

  constructor(path: string, isComplex: boolean, files: Pick<PendingFiles, 'reserve'>) {
    this.#path = path;
    this.#isComplex = isComplex;
    const temporary = files.reserve(path);
    this.#file = writing(path, () => openSync(temporary, 'w'));
    try {
      this.append(new Uint8Array(WRITTEN_HEADER_BYTES));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  append(data: Float32Array | Uint8Array): void {
    writing(this.#path, () => writeFileSync(this.#file as number, data));
  }

  /** Completes the header. */
  finish(shape: readonly number[]): void {
    writing(this.#path, () => {
      writeSync(this.#file as number, formatNpyHeader(this.#isComplex, shape), 0, WRITTEN_HEADER_BYTES, 0);
      this.close();
    });
  }

  close(): void {
    const file = this.#file;
    this.#file = undefined;
    if (file !== undefined) closeSync(file);
  }
}
