import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { checkFileAccess } from '../confinement.ts';
import { causeOf, InputError } from '../errors.ts';
import { formatShape, LONGEST_HEADER_BYTES, type NpyHeader, parseNpyHeader } from './npy-header.ts';

const CHUNK_ITEMS = 1 << 15;
/** In Fortran order every matrix is spread over the whole file; one pass gathers this many floats of them. */
const GATHERED_FLOATS = 1 << 24;

/** IEEE 754 half precision. */
function halfToNumber(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const sign = bits >> 15 ? -1 : 1;
  if (exponent === 31) return fraction ? Number.NaN : sign * Infinity;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

/** Little-endian bytes as numbers, by NumPy's code for their type. */
const DECODERS: Readonly<Record<string, (bytes: ArrayBuffer) => ArrayLike<number>>> = {
  b1: (bytes) => new Uint8Array(bytes),
  u1: (bytes) => new Uint8Array(bytes),
  i1: (bytes) => new Int8Array(bytes),
  u2: (bytes) => new Uint16Array(bytes),
  i2: (bytes) => new Int16Array(bytes),
  u4: (bytes) => new Uint32Array(bytes),
  i4: (bytes) => new Int32Array(bytes),
  u8: (bytes) => Float64Array.from(new BigUint64Array(bytes), Number),
  i8: (bytes) => Float64Array.from(new BigInt64Array(bytes), Number),
  f2: (bytes) => Float32Array.from(new Uint16Array(bytes), halfToNumber),
  f4: (bytes) => new Float32Array(bytes),
  f8: (bytes) => new Float64Array(bytes),
};

const productOf = (sizes: readonly number[]): number => sizes.reduce((product, size) => product * size, 1);

/** Reads a .npy file piece by piece as float32, interleaved re, im when it is complex. */
export class NpyReader {
  readonly header: NpyHeader;
  readonly itemCount: number;
  /** Some value that was read is too small for float32, and became 0. */
  hasUnderflowed = false;
  readonly #path: string;
  readonly #file: number;
  readonly #floatsPerItem: number;
  #gathered = { first: 0, count: 0, floats: new Float32Array(0) };

  constructor(path: string) {
    checkFileAccess(path, 'read');
    this.#path = path;
    let file: number | undefined;
    try {
      const stats = statSync(path);
      // The array is read twice, and not in order.
      if (!stats.isFile() && !stats.isDirectory()) throw new Error('it is a device or a pipe, not a file');
      file = openSync(path, 'r');
      const start = Buffer.alloc(LONGEST_HEADER_BYTES);
      this.header = parseNpyHeader(path, start.subarray(0, readSync(file, start)));
      this.itemCount = productOf(this.header.shape);
      this.#checkSize(stats.size);
    } catch (error) {
      if (file !== undefined) closeSync(file);
      throw error instanceof InputError
        ? error
        : new InputError(`${path}: cannot read it: ${causeOf(error)}.`);
    }
    this.#file = file;
    this.#floatsPerItem = this.header.isComplex ? 2 : 1;
  }

  /** Fills `into` with the items from `firstItem` on, in the order of the file. */
  readItems(firstItem: number, into: Float32Array): void {
    const { scalar, itemBytes, isLittleEndian, dataOffset } = this.header;
    const scalarBytes = itemBytes / this.#floatsPerItem;
    for (let done = 0; done < into.length; done += CHUNK_ITEMS) {
      const storage = new ArrayBuffer(Math.min(CHUNK_ITEMS, into.length - done) * scalarBytes);
      const bytes = Buffer.from(storage);
      const position = dataOffset + firstItem * itemBytes + done * scalarBytes;
      if (readSync(this.#file, bytes, { position }) < bytes.length) {
        throw new InputError(`${this.#path}: the file was cut short while it was being read.`);
      }
      if (!isLittleEndian && scalarBytes > 1) bytes[`swap${(8 * scalarBytes) as 16 | 32 | 64}`]();
      const values = DECODERS[scalar](storage);
      into.set(values, done);
      for (let at = 0; scalar === 'f8' && at < values.length; at++) {
        if (into[done + at] === 0 && values[at] !== 0) this.hasUnderflowed = true;
      }
    }
  }

  /** Fills `into` with one matrix of an array of two or three dimensions, row by row. */
  readMatrix(index: number, into: Float32Array): void {
    if (!this.header.isFortranOrder) {
      this.readItems((index * into.length) / this.#floatsPerItem, into);
      return;
    }
    const { first, count } = this.#gathered;
    if (index < first || index >= first + count) this.#gather(index, into.length);
    const start = (index - this.#gathered.first) * into.length;
    into.set(this.#gathered.floats.subarray(start, start + into.length));
  }

  close(): void {
    closeSync(this.#file);
  }

  #gather(first: number, matrixFloats: number): void {
    const [columns, rows, matrices = 1] = this.header.shape.toReversed();
    const count = Math.min(matrices - first, Math.ceil(GATHERED_FLOATS / matrixFloats));
    const floats = new Float32Array(count * matrixFloats);
    const width = this.#floatsPerItem;
    const cellsAtOnce = Math.ceil(CHUNK_ITEMS / matrices);
    for (let firstCell = 0; firstCell < rows * columns; firstCell += cellsAtOnce) {
      const cells = Math.min(cellsAtOnce, rows * columns - firstCell);
      const chunk = new Float32Array(cells * matrices * width);
      this.readItems(firstCell * matrices, chunk);
      for (let cell = firstCell; cell < firstCell + cells; cell++) {
        const from = ((cell - firstCell) * matrices + first) * width;
        const to = ((cell % rows) * columns + Math.floor(cell / rows)) * width;
        for (let matrix = 0; matrix < count; matrix++) {
          for (let part = 0; part < width; part++) {
            floats[to + matrix * matrixFloats + part] = chunk[from + matrix * width + part];
          }
        }
      }
    }
    this.#gathered = { first, count, floats };
  }

  #checkSize(fileBytes: number): void {
    const { shape, itemBytes, dataOffset } = this.header;
    const [needed, present] = [this.itemCount * itemBytes, fileBytes - dataOffset];
    if (present === needed) return;
    const cause = present < needed ? 'is cut short' : 'holds more than one array, or is damaged';
    const sizes = `shape ${formatShape(shape)} needs ${needed} bytes of data, and there are ${present}`;
    throw new InputError(`${this.#path}: the file ${cause}: ${sizes}. Copy or save it again.`);
  }
}
