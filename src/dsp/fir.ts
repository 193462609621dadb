import { complexFromReal, conjugate } from './complex.ts';
import { Correlator, overlapSaveSize } from './correlator.ts';
import { LANES } from './fft/batch-fft.ts';
import type { Arena } from './kernels/arena.ts';
import { address, kernels } from './kernels/engine.ts';
import { checkRoom, realToComplex } from './vector.ts';

export interface FirSpec {
  /** h[0], h[1], …; interleaved re, im with `complexTaps`. */
  readonly taps: ArrayLike<number>;
  readonly complexTaps?: boolean;
  readonly complexInput: boolean;
  /** Keeps every so-manyth output, from the first. */
  readonly decimation?: number;
  /** By default the faster. Only `direct` leaves the zeros between pulses exactly zero. */
  readonly method?: 'auto' | 'direct' | 'fft';
}

/** Above this many multiplications for each input sample, overlap-save is faster. */
const MOST_DIRECT_PRODUCTS = 56;
const DIRECT_CHUNK_SAMPLES = 8192;

/** Writes `count` outputs, the first from the taps' span that begins `start` samples into `window`. */
type Engine = (target: Float32Array, window: Float32Array, start: number, count: number) => void;

/**
 * A streaming filter, y[m] = Σ h[k] x[m D − k]. Its output is complex if the taps or the input are, and is
 * the same to the bit however the input is cut into pieces.
 */
export class FirFilter {
  readonly complexOutput: boolean;
  readonly #decimation: number;
  readonly #inputFloats: number;
  readonly #history: number;
  readonly #chunk: number;
  readonly #waitsForChunk: boolean;
  readonly #engine: Engine;
  /** The last taps − 1 samples of the previous chunk, then the present chunk. */
  readonly #window: Float32Array;
  #filled = 0;
  /** Where in the chunk the next output falls. */
  #next = 0;

  constructor(spec: FirSpec, arena: Arena) {
    const { complexInput, complexTaps = false, decimation = 1, method = 'auto' } = spec;
    const reversed = reverseTaps(complexTaps ? Float64Array.from(spec.taps) : complexFromReal(spec.taps));
    const length = reversed.length / 2;
    this.complexOutput = complexInput || complexTaps;
    this.#decimation = decimation;
    this.#inputFloats = complexInput ? 2 : 1;
    this.#history = length - 1;
    const products = (spec.taps.length * this.#inputFloats) / decimation;
    this.#waitsForChunk = method === 'fft' || (method === 'auto' && products > MOST_DIRECT_PRODUCTS);
    const size = overlapSaveSize(length, 1024 * length);
    const hops = LANES * Math.ceil(DIRECT_CHUNK_SAMPLES / LANES / size);
    this.#chunk = this.#waitsForChunk
      ? hops * (size - this.#history)
      : Math.max(DIRECT_CHUNK_SAMPLES, length);
    // Two vectors more, for the zeros that pad the taps.
    this.#window = arena.float32(this.#inputFloats * (this.#history + this.#chunk) + 8);
    this.#engine = this.#waitsForChunk
      ? fftEngine(spec, reversed, size, this.#chunk, arena)
      : directEngine(spec, reversed, arena);
  }

  /** The most outputs that so many more input samples can give. */
  outputRoom(inputSamples: number): number {
    return Math.max(0, Math.ceil((this.#filled + inputSamples - this.#next) / this.#decimation));
  }

  /** Takes all of `source` and returns how many samples it wrote. Overlap-save holds some back. */
  process(target: Float32Array, source: Float32Array): number {
    const floats = this.#inputFloats;
    let written = 0;
    for (let taken = 0; taken < source.length; ) {
      const piece = source.subarray(taken, taken + floats * (this.#chunk - this.#filled));
      this.#window.set(piece, floats * (this.#history + this.#filled));
      this.#filled += piece.length / floats;
      taken += piece.length;
      if (this.#filled === this.#chunk || !this.#waitsForChunk) written += this.#emit(target, written);
      if (this.#filled === this.#chunk) this.#slide();
    }
    return written;
  }

  /** Ends the stream with `tailSamples` zeros and writes all that is left: `outputRoom(tailSamples)` samples. */
  flush(target: Float32Array, tailSamples: number): number {
    const written = this.process(target, new Float32Array(this.#inputFloats * tailSamples));
    this.#window.fill(0, this.#inputFloats * (this.#history + this.#filled));
    return written + this.#emit(target, written);
  }

  #emit(target: Float32Array, written: number): number {
    const count = this.outputRoom(0);
    if (count === 0) return 0;
    const floats = this.complexOutput ? 2 : 1;
    checkRoom(target, floats * (written + count));
    this.#engine(written > 0 ? target.subarray(floats * written) : target, this.#window, this.#next, count);
    this.#next += count * this.#decimation;
    return count;
  }

  #slide(): void {
    this.#window.copyWithin(
      0,
      this.#inputFloats * this.#chunk,
      this.#inputFloats * (this.#chunk + this.#history),
    );
    this.#filled = 0;
    this.#next -= this.#chunk;
  }
}

function reverseTaps(taps: Float64Array): Float64Array {
  if (taps.length === 0) throw new RangeError('a filter needs at least one tap');
  return taps.map((_, i) => taps[taps.length - 2 - i + 2 * (i % 2)]);
}

function directEngine(spec: FirSpec, reversed: Float64Array, arena: Arena): Engine {
  const { complexInput, complexTaps = false, decimation = 1 } = spec;
  const inputBytes = complexInput ? 8 : 4;
  const outputBytes = complexInput || complexTaps ? 8 : 4;
  const pairs = complexInput && !complexTaps;
  // What multiplies each input float, for the output's real part and for its imaginary part.
  const weightsOf = (re: number, im: number): number[][] => {
    if (!complexTaps) return [complexInput ? [re, re] : [re]];
    return complexInput
      ? [
          [re, -im],
          [im, re],
        ]
      : [[re], [im]];
  };
  const length = reversed.length / 2;
  const tables = weightsOf(0, 0).map(() => arena.float32(8 * Math.ceil((length * inputBytes) / 32)));
  for (let k = 0; k < length; k++) {
    for (const [part, weights] of weightsOf(reversed[2 * k], reversed[2 * k + 1]).entries()) {
      tables[part].set(weights, k * weights.length);
    }
  }
  return (target, window, start, count) => {
    const source = window.byteOffset + start * inputBytes;
    const step = decimation * inputBytes;
    for (const [part, { byteOffset, byteLength }] of tables.entries()) {
      kernels.slidingDotProducts(
        target.byteOffset + 4 * part,
        outputBytes,
        source,
        step,
        count,
        byteOffset,
        byteLength,
        pairs,
      );
    }
  };
}

function fftEngine(spec: FirSpec, reversed: Float64Array, size: number, chunk: number, arena: Arena): Engine {
  const { complexInput, complexTaps = false, decimation = 1 } = spec;
  const windowSamples = chunk + reversed.length / 2 - 1;
  // The correlator conjugates its reference.
  const correlator = new Correlator(
    conjugate(reversed),
    size,
    { rows: 1, outputs: chunk, sourceStep: 0 },
    arena,
  );
  const widened = complexInput ? undefined : arena.float32(2 * windowSamples);
  const filtered = arena.float32(2 * chunk);
  return (target, window, start, count) => {
    if (widened) realToComplex(widened, window.subarray(0, windowSamples));
    const isWhole = count === chunk && (complexInput || complexTaps);
    correlator.correlate(isWhole ? target : filtered, widened ?? window);
    if (isWhole) return;
    kernels.pickSamples(
      target.byteOffset,
      address(filtered) + 8 * start,
      8 * decimation,
      count,
      complexInput || complexTaps,
    );
  };
}
