/** Bytes that are read from start to end, whether they lie in a file or come out of a decompressor. */
import { statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { checkFileAccess } from '../confinement.ts';
import { causeOf, InputError } from '../errors.ts';

export interface ByteReader {
  /** Fills `target`, unless the bytes end first. Gives how many it read. */
  read(target: Uint8Array): Promise<number>;
  /** Gives how many there were to skip. */
  skip(bytes: number): Promise<number>;
  close(): Promise<void>;
}

export interface ByteSource {
  /** For messages. */
  readonly name: string;
  readonly size: number;
  open(): Promise<ByteReader>;
}

export function unreadable(name: string, error: unknown): InputError {
  return error instanceof InputError ? error : new InputError(`${name}: cannot read it: ${causeOf(error)}`);
}

export function fileSource(path: string): ByteSource {
  checkFileAccess(path, 'read');
  try {
    const stats = statSync(path);
    if (!stats.isFile())
      throw new Error(`it is a ${stats.isDirectory() ? 'folder' : 'pipe or device'}, not a file`);
    const { size } = stats;
    return {
      name: path,
      size,
      open: () =>
        open(path).then(
          (file) => fileReader(file, size),
          (error: unknown) => Promise.reject(unreadable(path, error)),
        ),
    };
  } catch (error) {
    throw unreadable(path, error);
  }
}

function fileReader(file: FileHandle, size: number): ByteReader {
  let position = 0;
  return {
    async read(target) {
      let filled = 0;
      while (filled < target.length) {
        const { bytesRead } = await file.read(target, filled, target.length - filled, position);
        if (bytesRead === 0) break;
        filled += bytesRead;
        position += bytesRead;
      }
      return filled;
    },
    async skip(bytes) {
      const skipped = Math.max(0, Math.min(bytes, size - position));
      position += skipped;
      return skipped;
    },
    close: () => file.close(),
  };
}

/** A fault in `chunks` is reported as one of the file `name`. */
export function chunkReader(name: string, chunks: AsyncIterable<Uint8Array>): ByteReader {
  const iterator = chunks[Symbol.asyncIterator]();
  let chunk: Uint8Array = new Uint8Array(0);
  async function advance(bytes: number, target?: Uint8Array): Promise<number> {
    let passed = 0;
    while (passed < bytes) {
      if (chunk.length === 0) {
        const { done, value } = await iterator
          .next()
          .catch((error) => Promise.reject(unreadable(name, error)));
        if (done) break;
        chunk = value;
      }
      const taken = Math.min(chunk.length, bytes - passed);
      target?.set(chunk.subarray(0, taken), passed);
      chunk = chunk.subarray(taken);
      passed += taken;
    }
    return passed;
  }
  return {
    read: (target) => advance(target.length, target),
    skip: (bytes) => advance(bytes),
    // A fault in what was never read is no concern of the reader's.
    close: async () => void (await iterator.return?.().catch(() => {})),
  };
}

/** The next bytes, or as many as there are. */
export async function readBytes(reader: ByteReader, most: number): Promise<Buffer> {
  const bytes = Buffer.alloc(most);
  return bytes.subarray(0, await reader.read(bytes));
}

export async function withReader<Result>(
  source: Pick<ByteSource, 'open'>,
  use: (reader: ByteReader) => Promise<Result>,
): Promise<Result> {
  const reader = await source.open();
  try {
    return await use(reader);
  } finally {
    await reader.close();
  }
}

export function readStart(source: ByteSource, most: number): Promise<Buffer> {
  return withReader(source, (reader) => readBytes(reader, Math.min(most, source.size)));
}
