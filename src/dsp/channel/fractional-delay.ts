import { complexFromReal, phasors } from '../complex.ts';
import { sinc } from '../filter-design.ts';
import type { Arena } from '../kernels/arena.ts';
import { addScaled, multiplyComplex, scale } from '../vector.ts';
import type { Taps } from './echo-buffer.ts';
import type { Medium } from './medium.ts';

/**
 * How far an interpolator reaches to each side, and so how far a channel must look ahead. A signal that
 * fills its band needs all of it to lose under 0.15 dB at half a sample.
 */
export const LONGEST_REACH = 64;
const OVERSAMPLED_REACH = 16;
const PHASES = 256;
const WHOLE_SAMPLE_TOLERANCE = 1e-9;

/** A bell on −1…1 that matches Kaiser's window closely and needs no Bessel function. */
export function taper(position: number): number {
  return Math.exp(9 * (Math.sqrt(Math.max(0, 1 - position ** 2)) - 1));
}

function windowedSinc(offset: number, reach: number): number {
  return sinc(offset) * taper(offset / reach);
}

/** A filter that delays the envelope and leaves the phase of the carrier as it is. */
export interface EnvelopeDelay extends Taps {
  /** The delay of the first tap, in samples. */
  readonly first: number;
  /** The phase by which the caller must turn the samples. */
  readonly cycles: number;
}

/** Windowed-sinc interpolators for any delay, centred on the carrier. One serves every path of a channel. */
export class FractionalDelay {
  readonly #arena: Arena;
  readonly #reach: number;
  readonly #rows: Float32Array[] = [];
  readonly #carrierCyclesPerSample: number;
  readonly #carrier: Float32Array;
  readonly #gains: Float32Array;
  readonly #unit: Float32Array;

  constructor(medium: Medium, arena: Arena) {
    const cyclesPerSample = medium.offsetHz / medium.sampleRateHz;
    this.#arena = arena;
    this.#carrierCyclesPerSample = cyclesPerSample;
    this.#reach = medium.sampleRateHz < 2 * medium.bandwidthHz ? LONGEST_REACH : OVERSAMPLED_REACH;
    this.#carrier = arena.float32From(phasors(2 * this.#reach, (tap) => 2 * Math.PI * tap * cyclesPerSample));
    this.#gains = arena.float32(this.#carrier.length);
    this.#unit = arena.float32From([1, 0]);
  }

  /** Valid until the next call. */
  design(delaySamples: number): EnvelopeDelay {
    const nearest = Math.round(delaySamples);
    if (Math.abs(delaySamples - nearest) < WHOLE_SAMPLE_TOLERANCE) return this.#filter(nearest, this.#unit);
    const whole = Math.floor(delaySamples);
    const position = (delaySamples - whole) * PHASES;
    const phase = Math.floor(position);
    const gains = this.#gains;
    scale(gains, this.#row(phase), phase + 1 - position);
    addScaled(gains, gains, this.#row(phase + 1), position - phase);
    if (this.#carrierCyclesPerSample !== 0) multiplyComplex(gains, gains, this.#carrier);
    return this.#filter(whole + 1 - this.#reach, gains);
  }

  #filter(first: number, gains: Float32Array): EnvelopeDelay {
    const cycles = first * this.#carrierCyclesPerSample;
    return { first, cycles, count: gains.length / 2, stride: 1, gains, endGains: gains };
  }

  #row(phase: number): Float32Array {
    const reach = this.#reach;
    this.#rows[phase] ??= this.#arena.float32From(
      complexFromReal(
        Array.from({ length: 2 * reach }, (_, tap) => windowedSinc(tap + 1 - reach - phase / PHASES, reach)),
      ),
    );
    return this.#rows[phase];
  }
}
