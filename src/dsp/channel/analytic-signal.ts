import type { Arena } from '../kernels/arena.ts';
import { address, kernels } from '../kernels/engine.ts';
import { forEachRun } from './bursts.ts';
import { EchoBuffer, type Taps } from './echo-buffer.ts';
import { taper } from './fractional-delay.ts';
import type { Medium } from './medium.ts';
import { CHUNK_SAMPLES } from './path.ts';

/** How close the carrier may come to 0 Hz or to half the sample rate, as a part of the sample rate. */
export const LEAST_CARRIER_MARGIN = 0.002;

export function carrierMargin({ offsetHz, sampleRateHz }: Medium): number {
  return Math.min(offsetHz / sampleRateHz, 0.5 - offsetHz / sampleRateHz);
}

/** Turns real passband x into x + jH{x}, whose real part can be delayed and turned like an envelope. */
export class AnalyticSignal {
  /** The output is this many samples behind the input. It is odd. */
  readonly lag: number;
  readonly #direct: Taps;
  readonly #hilbert: Taps;
  readonly #widened: Float32Array;
  readonly #sum: EchoBuffer;

  constructor(medium: Medium, arena: Arena) {
    // Long enough to be flat over three quarters of the way from the carrier to the nearer band edge.
    this.lag = 2 * Math.ceil(3 / carrierMargin(medium)) + 1;
    const unit = arena.float32From([1, 0]);
    const gains = arena.float32(2 * (this.lag + 1));
    for (let offset = -this.lag; offset <= this.lag; offset += 2) {
      gains[offset + this.lag + 1] = (2 / (Math.PI * offset)) * taper(offset / (this.lag + 1));
    }
    this.#direct = { count: 1, stride: 1, gains: unit, endGains: unit };
    this.#hilbert = { count: this.lag + 1, stride: 2, gains, endGains: gains };
    this.#widened = arena.float32(2 * CHUNK_SAMPLES);
    this.#sum = new EchoBuffer(0, arena);
  }

  /** As many complex samples as it is given real ones, at most a chunk. Valid until the next call. */
  convert(real: Float32Array): Float32Array {
    const sum = this.#sum;
    kernels.widenReal(address(this.#widened), address(real), real.length);
    forEachRun(this.#widened.subarray(0, 2 * real.length), (run, offset) => {
      sum.scatter(sum.next + offset + this.lag, run, this.#direct);
      sum.scatter(sum.next + offset, run, this.#hilbert);
    });
    return sum.take(real.length);
  }
}

/** The real parts of complex samples, in their place. */
export function keepRealParts(samples: Float32Array): Float32Array {
  kernels.narrowToReal(address(samples), address(samples), samples.length / 2);
  return samples.subarray(0, samples.length / 2);
}
