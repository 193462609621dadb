import type { Arena } from './kernels/arena.ts';
import { Mixer } from './mixer.ts';
import { realPart, realToComplex } from './vector.ts';

/** Multiplies a stream by gain × e^(2πi f n), between any mix of real and complex samples. */
export class LocalOscillator {
  readonly #mixer: Mixer;
  readonly #gain: number;
  readonly #scratch: Float32Array;
  #index = 0;

  /** `mostSamples` bounds each call. */
  constructor(cyclesPerSample: number, gain: number, mostSamples: number, arena: Arena) {
    this.#mixer = new Mixer(cyclesPerSample, arena);
    this.#gain = gain;
    this.#scratch = arena.float32(2 * mostSamples);
  }

  /** An array of `samples` floats is real, and one of twice as many complex. A real target gets the real part. */
  mix(target: Float32Array, source: Float32Array, samples: number): void {
    const product = target.length === samples ? this.#scratch.subarray(0, 2 * samples) : target;
    const isReal = source.length === samples;
    if (isReal) realToComplex(product, source);
    this.#mixer.mix(product, isReal ? product : source, this.#index, this.#gain);
    if (product !== target) realPart(target, product);
    this.#index += samples;
  }
}
