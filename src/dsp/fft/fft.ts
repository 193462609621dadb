import type { Arena } from '../kernels/arena.ts';
import { address, kernels } from '../kernels/engine.ts';
import { checkRoom } from '../vector.ts';
import { type BatchFft, ELEMENT_FLOATS, LANES, planBatchFft } from './batch-fft.ts';
import { QuarteredFft } from './quartered-fft.ts';

/** Columns are read in strips this many batches wide, so that every cache line fetched is used whole. */
const STRIP_BATCHES = 16;

/** Keeps the batches of a strip out of each other's cache sets. */
const PADDING_FLOATS = 16;

/** Four shorter rows fit the first-level cache together. */
const SHORTEST_QUARTERED = 256;

export interface SpectrumOptions {
  /** Write |X|², one float a bin, in place of complex values. */
  readonly power?: boolean;
  /** Put the most negative frequency first, and 0 Hz at bin ⌊N/2⌋. */
  readonly centered?: boolean;
}

/** Forward transforms of any length, X[k] = Σ x[n] e^(−2πi nk/N), on interleaved complex arrays. */
export class Fft {
  readonly length: number;
  readonly #plan: BatchFft;
  readonly #options: SpectrumOptions;
  readonly #binBytes: number;
  readonly #batches: Float32Array[];
  /** Takes the output of lanes that have no row. */
  readonly #discard: number;
  readonly #arena: Arena;
  #quartered?: QuarteredFft;

  constructor(length: number, arena: Arena, options: SpectrumOptions = {}) {
    this.length = length;
    this.#plan = planBatchFft(length, arena);
    this.#options = options;
    this.#arena = arena;
    this.#binBytes = options.power ? 4 : 8;
    const { batchFloats } = this.#plan;
    const count = batchFloats > 1 << 18 ? 1 : STRIP_BATCHES;
    const strip = arena.float32(count * (batchFloats + PADDING_FLOATS));
    this.#batches = Array.from({ length: count }, (_, i) =>
      strip.subarray(i * (batchFloats + PADDING_FLOATS)).subarray(0, batchFloats),
    );
    this.#discard = address(arena.float32(2 * length));
  }

  /** Transforms each run of `length` samples in `source`. */
  transformRows(target: Float32Array, source: Float32Array): void {
    const rowBytes = 8 * this.length;
    const rows = Math.floor(source.byteLength / rowBytes);
    const [batch] = this.#batches;
    const [from, to] = [address(source), this.#checkTarget(target, rows)];
    if (this.length % 8 === 0 && this.length >= SHORTEST_QUARTERED) {
      this.#quartered ??= new QuarteredFft(this.length, this.#arena, this.#options);
      const targetBytes = this.length * this.#binBytes;
      for (let row = 0; row < rows; row++)
        this.#quartered.transform(to + row * targetBytes, from + row * rowBytes);
      return;
    }
    const rowAt = (row: number): number => from + Math.min(row, rows - 1) * rowBytes;
    for (let row = 0; row < rows; row += LANES) {
      kernels.gatherRows(
        batch.byteOffset,
        this.length,
        rowAt(row),
        rowAt(row + 1),
        rowAt(row + 2),
        rowAt(row + 3),
      );
      this.#finish(batch, to, row, rows);
    }
  }

  /**
   * Transforms each column of a row-major matrix, times `factor` and padded with zeros to `length`.
   * Column c's spectrum becomes row c of `target`.
   */
  transformColumns(target: Float32Array, source: Float32Array, columns: number, factor = 1): void {
    const rows = source.length / 2 / columns;
    if (rows > this.length) throw new RangeError(`${rows} rows do not fit an FFT of ${this.length}`);
    const [from, to] = [address(source), this.#checkTarget(target, columns)];
    const strip = this.#batches[0].byteOffset;
    const batchBytes = 4 * (this.#plan.batchFloats + PADDING_FLOATS);
    for (let column = 0; column < columns; column += LANES * this.#batches.length) {
      const batches = Math.min(this.#batches.length, Math.ceil((columns - column) / LANES));
      kernels.gatherColumns(strip, batchBytes, batches, from + 8 * column, 8 * columns, rows, factor);
      for (let i = 0; i < batches; i++) {
        this.#batches[i].fill(0, rows * ELEMENT_FLOATS, this.length * ELEMENT_FLOATS);
        this.#finish(this.#batches[i], to, column + LANES * i, columns);
      }
    }
  }

  #checkTarget(target: Float32Array, rows: number): number {
    return checkRoom(target, (rows * this.length * this.#binBytes) / 4);
  }

  /** Transforms a batch into the target's rows from `row` on. */
  #finish(batch: Float32Array, target: number, row: number, rows: number): void {
    const spectra = this.#plan.transform(batch).byteOffset;
    const negativeBins = this.#options.centered ? this.length >> 1 : 0;
    const otherBins = this.length - negativeBins;
    const rowAt = (index: number): number =>
      index < rows ? target + index * this.length * this.#binBytes : this.#discard;
    const scatter = (firstBin: number, count: number, position: number): void => {
      const from = spectra + 4 * ELEMENT_FLOATS * firstBin;
      const at = position * this.#binBytes;
      const [a, b, c, d] = [rowAt(row) + at, rowAt(row + 1) + at, rowAt(row + 2) + at, rowAt(row + 3) + at];
      if (this.#options.power) kernels.scatterPowerRows(from, count, a, b, c, d);
      else kernels.scatterRows(from, count, a, b, c, d);
    };
    scatter(otherBins, negativeBins, 0);
    scatter(0, otherBins, negativeBins);
  }
}
