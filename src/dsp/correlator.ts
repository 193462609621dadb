import { conjugate } from './complex.ts';
import { type BatchFft, ELEMENT_FLOATS, LANES, planBatchFft } from './fft/batch-fft.ts';
import { fft64, nextPowerOfTwo } from './fft/fft64.ts';
import type { Arena } from './kernels/arena.ts';
import { address, kernels } from './kernels/engine.ts';
import { checkRoom } from './vector.ts';

/** The power of two that gives `outputs` values at the least cost, at about N (log N + 4) a transform. */
export function overlapSaveSize(taps: number, outputs: number): number {
  const costOf = (size: number): number =>
    Math.ceil(outputs / (size - taps + 1)) * size * (Math.log2(size) + 4);
  const sizes = [1, 2, 4, 8].map((factor) => factor * nextPowerOfTwo(Math.max(taps, 16)));
  return sizes.reduce((best, size) => (costOf(size) < costOf(best) ? size : best));
}

/** Which rows to correlate. Steps are in samples from one row's start to the next. */
export interface CorrelatedRows {
  readonly rows: number;
  /** Outputs in each row. The source row has taps − 1 samples more. */
  readonly outputs: number;
  readonly sourceStep: number;
}

/** y[n] = Σ x[n + k] r*[k] by overlap-save, four segments at a time. */
export class Correlator {
  readonly #taps: number;
  readonly #size: number;
  readonly #fft: BatchFft;
  readonly #batch: Float32Array;
  readonly #response: number;

  /** `reference` is interleaved complex, and `size` a power of two no shorter than it. */
  constructor(reference: Float64Array, size: number, arena: Arena) {
    this.#taps = reference.length / 2;
    this.#size = size;
    this.#fft = planBatchFft(size, arena);
    this.#batch = arena.float32(this.#fft.batchFloats);
    this.#response = address(
      arena.float32From(conjugate(fft64(reference, size)).map((value) => value / size)),
    );
  }

  correlate(target: Float32Array, source: Float32Array, { rows, outputs, sourceStep }: CorrelatedRows): void {
    const from = checkRoom(source, 2 * ((rows - 1) * sourceStep + outputs + this.#taps - 1));
    const to = checkRoom(target, 2 * rows * outputs);
    const hop = Math.min(outputs, this.#size - this.#taps + 1);
    const sources: number[] = [];
    const targets: number[] = [];
    for (let row = 0; row < rows; row++) {
      for (let next = 0; next < outputs; next += hop) {
        // The last segment steps back to end with its row, so nothing beyond the row is read.
        const start = Math.min(next, outputs - hop);
        sources.push(from + 8 * (row * sourceStep + start));
        targets.push(to + 8 * (row * outputs + start));
      }
    }
    // Lanes left over do the last segment again.
    while (sources.length % LANES !== 0) {
      sources.push(sources[sources.length - 1]);
      targets.push(targets[targets.length - 1]);
    }
    for (let first = 0; first < sources.length; first += LANES) this.#segments(targets, sources, first, hop);
  }

  #segments(to: number[], from: number[], i: number, outputs: number): void {
    const inputs = outputs + this.#taps - 1;
    kernels.gatherRows(this.#batch.byteOffset, inputs, from[i], from[i + 1], from[i + 2], from[i + 3]);
    if (inputs < this.#size) this.#batch.fill(0, inputs * ELEMENT_FLOATS);
    const spectra = this.#fft.transform(this.#batch);
    kernels.multiplyBatch(spectra.byteOffset, this.#response, this.#size, -1);
    const results = this.#fft.transform(spectra).byteOffset;
    kernels.scatterRows(results, outputs, -1, to[i], to[i + 1], to[i + 2], to[i + 3]);
  }
}
