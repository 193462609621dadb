/** Loads a C library through koffi, which is optional and so is typed here. */
import { createRequire } from 'node:module';
import { causeOf } from '../../errors.ts';

export type Pointer = bigint | null;

interface Koffi {
  config(settings: object): void;
  load(path: string): { func(prototype: string): (...args: unknown[]) => unknown };
  struct(name: string, members: Record<string, string>): unknown;
  address(array: ArrayBufferView): bigint;
  decode<Value>(pointer: Pointer, type: string, count: number): Value[];
}

export interface Library {
  readonly koffi: Koffi;
  /** The function with this C prototype. Each is declared once, as streams call theirs for every packet. */
  func<Result = number>(prototype: string, prefix?: string): (...args: unknown[]) => Result;
}

export interface LibraryNames {
  readonly title: string;
  /** The environment variable that names the file in their place. */
  readonly variable: string;
  readonly files: readonly string[];
  readonly debianPackage: string;
}

/** As much as a C program's main thread has. */
const STACK_BYTES = 8 * 2 ** 20;

let loadedKoffi: Koffi | undefined;

function loadKoffi(): Koffi {
  try {
    if (!loadedKoffi) {
      loadedKoffi = createRequire(import.meta.url)('koffi') as Koffi;
      loadedKoffi.config({ sync_stack_size: STACK_BYTES });
    }
    return loadedKoffi;
  } catch (error) {
    throw new Error(
      `real radios need the optional package koffi, which did not load (${causeOf(error).split('\n')[0]}). ` +
        'Install Skywave again without --omit=optional.',
    );
  }
}

export function loadLibrary({ title, variable, files, debianPackage }: LibraryNames): Library {
  const koffi = loadKoffi();
  const named = process.env[variable];
  const causes: string[] = [];
  for (const file of named ? [named] : files) {
    try {
      const library = koffi.load(file);
      const declared = new Map<string, unknown>();
      const func = <Result>(prototype: string, prefix = ''): ((...args: unknown[]) => Result) => {
        if (!declared.has(prototype)) declared.set(prototype, library.func(prefix + prototype));
        return declared.get(prototype) as (...args: unknown[]) => Result;
      };
      return { koffi, func };
    } catch (error) {
      causes.push(causeOf(error));
    }
  }
  throw new Error(
    named
      ? `the ${title} library that ${variable} names is missing or unusable: ${causes[0]}`
      : `the ${title} library is not installed. Install it (on Debian, ${debianPackage}), or name its file ` +
          `in ${variable}.`,
  );
}

const buffers = new BigUint64Array(1);

/** Both libraries take a list of buffers, one for each channel. It serves one call, and the caller keeps `samples` alive. */
export function bufferList({ koffi }: Library, samples: ArrayBufferView): BigUint64Array {
  buffers[0] = koffi.address(samples);
  return buffers;
}
