/** Reads a user's file whole, within a limit, whatever kind of file it turns out to be. */
import { closeSync, fstatSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { isatty } from 'node:tty';
import { checkFileAccess, currentConfinement } from '../confinement.ts';
import { causeOf, InputError } from '../errors.ts';
import { MEGABYTE } from '../limits.ts';

const STANDARD_INPUT = /^\/(dev\/stdin|dev\/fd\/0|proc\/self\/fd\/0)$/;
const CHUNK_BYTES = 1 << 16;
const RETRY_MS = 5;

/** A pipe gives its contents once, and a block reads its file both to describe and to run. */
const drainedPipes = new Map<string, Uint8Array>();

function tooLarge(mostBytes: number, bytes?: number): Error {
  const size = bytes === undefined ? 'it is too large' : `it has ${Math.ceil(bytes / MEGABYTE)} MB`;
  return new Error(`${size}, and the limit for a file of this kind is ${mostBytes / MEGABYTE} MB`);
}

function readChunk(file: number, into: Uint8Array): number {
  for (;;) {
    try {
      return readSync(file, into);
    } catch (error) {
      // Standard input may have been left non-blocking by whoever shares it.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

function readToEnd(file: number, expectedBytes: number, mostBytes: number): Uint8Array {
  // A byte to spare, so that the read that finds the end needs no more room.
  let bytes = Buffer.allocUnsafeSlow(expectedBytes + 1);
  for (let filled = 0; filled <= mostBytes; ) {
    if (filled === bytes.length)
      bytes = Buffer.concat([bytes], Math.min(2 * filled + CHUNK_BYTES, mostBytes + 1));
    const count = readChunk(file, bytes.subarray(filled));
    if (count === 0) return bytes.subarray(0, filled);
    filled += count;
  }
  throw tooLarge(mostBytes);
}

function readPath(path: string, expectedBytes: number, mostBytes: number): Uint8Array {
  const file = openSync(path, 'r');
  try {
    return readToEnd(file, expectedBytes, mostBytes);
  } finally {
    closeSync(file);
  }
}

function readPipe(path: string, stats: Stats, mostBytes: number): Uint8Array {
  const isStandardInput = STANDARD_INPUT.test(path);
  if (!stats.isFIFO() && !(isStandardInput && (stats.isSocket() || isatty(0)))) {
    throw new Error('it is a device or a socket, not a file');
  }
  // Whoever runs flowgraphs for others must not be left waiting for a writer.
  if (currentConfinement()) throw new Error('it is a pipe, not a file');
  const key = `${stats.dev}:${stats.ino}:${stats.birthtimeMs}`;
  const bytes =
    drainedPipes.get(key) ?? (isStandardInput ? readToEnd(0, 0, mostBytes) : readPath(path, 0, mostBytes));
  drainedPipes.set(key, bytes);
  return bytes;
}

export function readBytes(path: string, mostBytes: number): Uint8Array {
  checkFileAccess(path, 'read');
  try {
    const stats = STANDARD_INPUT.test(path) ? fstatSync(0) : statSync(path);
    if (stats.isDirectory()) throw new Error('it is a folder, not a file');
    if (!stats.isFile()) return readPipe(path, stats, mostBytes);
    if (stats.size > mostBytes) throw tooLarge(mostBytes, stats.size);
    return readPath(path, stats.size, mostBytes);
  } catch (error) {
    throw new InputError(`${path}: cannot read it: ${causeOf(error)}`);
  }
}

/** Where a file's relative paths start. A pipe lies in no folder, so there it is the working directory. */
export function folderOf(path: string): string {
  return /^\/(dev\/stdin|(dev|proc\/self)\/fd\/\d+)$/.test(path) ? process.cwd() : dirname(path);
}
