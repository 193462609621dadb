import { conjugate, phasors } from './complex.ts';
import { ELEMENT_FLOATS, LANES } from './fft/batch-fft.ts';
import { fft64 } from './fft/fft64.ts';
import type { Arena } from './kernels/arena.ts';
import { address, kernels } from './kernels/engine.ts';
import { checkRoom } from './vector.ts';

/** The length 2 × 4^k that gives `outputs` values at the least cost, at about N (log N + 4) a transform. */
export function overlapSaveSize(taps: number, outputs: number): number {
  const costOf = (size: number): number =>
    Math.ceil(outputs / (size - taps + 1)) * size * (Math.log2(size) + 4);
  const least = 2 * 4 ** Math.ceil(Math.log2(Math.max(taps, 32) / 2) / 2);
  return [least, 4 * least].reduce((best, size) => (costOf(size) < costOf(best) ? size : best));
}

/** Which rows to correlate. Steps are in samples from one row's start to the next. */
export interface CorrelatedRows {
  readonly rows: number;
  /** Outputs in each row. The source row has taps − 1 samples more. */
  readonly outputs: number;
  readonly sourceStep: number;
}

/** The bin that the forward passes of kernels/assembly/convolution.ts leave at `position`. */
function binAt(position: number, size: number): number {
  const quarter = size / 4;
  return size <= 2 ? position : Math.floor(position / quarter) + 4 * binAt(position % quarter, quarter);
}

function twiddlesOf(size: number, arena: Arena): number {
  const table = arena.float32(2 * size);
  for (let span = size, at = 0; span > 2; at += 1.5 * span, span /= 4) {
    table.set(
      phasors(0.75 * span, (n) => (-2 * Math.PI * Math.floor(n / 3) * (1 + (n % 3))) / span),
      at,
    );
  }
  return address(table);
}

/** y[n] = Σ x[n + k] r*[k] by overlap-save, four segments at a time. */
export class Correlator {
  readonly #size: number;
  readonly #hop: number;
  readonly #inputs: number;
  readonly #batch: Float32Array;
  readonly #twiddles: number;
  readonly #response: Float32Array;
  readonly #sourceFloats: number;
  readonly #targetFloats: number;
  /** Of each segment, in bytes from the start of the source and of the target. */
  readonly #sources: number[] = [];
  readonly #targets: number[] = [];

  /** `reference` is interleaved complex, and `size` comes from {@link overlapSaveSize}. */
  constructor(
    reference: Float64Array,
    size: number,
    { rows, outputs, sourceStep }: CorrelatedRows,
    arena: Arena,
  ) {
    const history = reference.length / 2 - 1;
    this.#size = size;
    this.#hop = Math.min(outputs, size - history);
    this.#inputs = this.#hop + history;
    this.#batch = arena.float32(size * ELEMENT_FLOATS);
    this.#twiddles = twiddlesOf(size, arena);
    const spectrum = conjugate(fft64(reference, size));
    this.#response = arena.float32From(
      spectrum.map((_, i) => spectrum[2 * binAt(i >> 1, size) + (i % 2)] / size),
    );
    this.#sourceFloats = 2 * ((rows - 1) * sourceStep + outputs + history);
    this.#targetFloats = 2 * rows * outputs;
    const perRow = Math.ceil(outputs / this.#hop);
    for (let lane = 0; lane < LANES * Math.ceil((rows * perRow) / LANES); lane++) {
      // Lanes left over do the last segment again, and that of a row steps back so as to end with it.
      const segment = Math.min(lane, rows * perRow - 1);
      const row = Math.floor(segment / perRow);
      const start = Math.min((segment % perRow) * this.#hop, outputs - this.#hop);
      this.#sources.push(8 * (row * sourceStep + start));
      this.#targets.push(8 * (row * outputs + start));
    }
  }

  correlate(target: Float32Array, source: Float32Array): void {
    const [to, from] = [checkRoom(target, this.#targetFloats), checkRoom(source, this.#sourceFloats)];
    const [s, t] = [this.#sources, this.#targets];
    const [batch, bytes, response] = [
      this.#batch.byteOffset,
      this.#batch.byteLength,
      this.#response.byteOffset,
    ];
    for (let i = 0; i < s.length; i += LANES) {
      kernels.gatherRows(batch, this.#inputs, from + s[i], from + s[i + 1], from + s[i + 2], from + s[i + 3]);
      if (this.#inputs < this.#size) this.#batch.fill(0, this.#inputs * ELEMENT_FLOATS);
      kernels.convolveSpans(batch, batch + bytes, bytes, this.#twiddles, response);
      kernels.scatterRows(batch, this.#hop, to + t[i], to + t[i + 1], to + t[i + 2], to + t[i + 3]);
    }
  }
}
