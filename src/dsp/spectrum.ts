import { sum } from 'd3-array';
import { LANES } from './fft/batch-fft.ts';
import { Fft } from './fft/fft.ts';
import type { Arena } from './kernels/arena.ts';
import { multiplyReal, realToComplex } from './vector.ts';

/**
 * Power spectra of consecutive windowed frames, with 0 Hz at bin ⌊N/2⌋. A complex tone of P watts on a bin
 * reads P there; a real one reads P/2 at each of ±f.
 */
export class FrameSpectra {
  readonly #length: number;
  readonly #complexInput: boolean;
  readonly #fft: Fft;
  readonly #weights: Float32Array;
  readonly #frames: Float32Array;
  readonly #spectra: Float32Array;
  #filled = 0;

  constructor(weights: Float64Array, complexInput: boolean, arena: Arena) {
    const length = weights.length;
    const total = sum(weights);
    this.#length = length;
    this.#complexInput = complexInput;
    this.#fft = new Fft(length, arena, { power: true, centered: true });
    this.#weights = arena.float32(2 * length * LANES);
    for (let i = 0; i < this.#weights.length; i++) this.#weights[i] = weights[(i >> 1) % length] / total;
    this.#frames = arena.float32(2 * length * LANES);
    this.#spectra = arena.float32(length * LANES);
  }

  /** Yields spectra a few frames late. Each is valid until the next is asked for. */
  *push(samples: Float32Array): Generator<Float32Array> {
    const floats = this.#complexInput ? 2 : 1;
    for (let taken = 0; taken < samples.length; ) {
      const piece = samples.subarray(taken, taken + floats * (LANES * this.#length - this.#filled));
      const room = this.#frames.subarray(2 * this.#filled);
      if (this.#complexInput) room.set(piece);
      else realToComplex(room, piece);
      taken += piece.length;
      this.#filled += piece.length / floats;
      if (this.#filled === LANES * this.#length) yield* this.flush();
    }
  }

  /** Yields the spectra of the whole frames still held, and drops the rest. */
  *flush(): Generator<Float32Array> {
    const count = Math.floor(this.#filled / this.#length);
    const frames = this.#frames.subarray(0, 2 * count * this.#length);
    this.#filled = 0;
    multiplyReal(frames, frames, this.#weights);
    this.#fft.transformRows(this.#spectra, frames);
    for (let i = 0; i < count; i++) yield this.#spectra.subarray(i * this.#length, (i + 1) * this.#length);
  }
}
