/**
 * The ambiguity function: what a matched filter gives at delay τ for an echo with Doppler ν,
 * χ(τ, ν) = ∫ u(t) e^(2πi ν t) u*(t − τ) dt, summed over the pulses of a train, with χ(0, 0) = 1.
 */
import { sum } from 'd3-array';
import { conjugate, phasors, powers, product } from '../complex.ts';
import { fft64, inverseFft64, nextPowerOfTwo } from '../fft/fft64.ts';
import type { Waveform } from './waveform.ts';

export interface PulseTrain {
  readonly periodS: number;
  /** A whole number of the waveform's cycles. */
  readonly pulses: number;
}

export class Ambiguity {
  readonly sampleRateHz: number;
  /** A delay cut runs from minus this many samples to plus as many. */
  readonly reach: number;
  readonly #train: PulseTrain;
  readonly #cycle: Float64Array[];
  readonly #matched: Float64Array[];
  readonly #size: number;
  readonly #energy: number;

  constructor(waveform: Waveform, train: PulseTrain, samplesPerChip: number) {
    this.sampleRateHz = samplesPerChip * waveform.bandwidthHz;
    this.#train = train;
    this.#cycle = waveform.render(this.sampleRateHz);
    this.reach = this.#cycle[0].length / 2;
    this.#size = nextPowerOfTwo(2 * this.reach);
    this.#matched = this.#cycle.map((pulse) => conjugate(fft64(pulse, this.#size)));
    this.#energy = sum(this.#cycle, (pulse) => sum(powers(pulse)));
  }

  /** |χ| at every delay, for one Doppler. */
  delayCut(dopplerHz: number): Float64Array {
    const spectrum = new Float64Array(2 * this.#size);
    for (const [number, echo] of this.#echoes(dopplerHz).entries()) {
      const filtered = product(fft64(echo, this.#size), this.#matched[number]);
      for (let at = 0; at < spectrum.length; at++) spectrum[at] += filtered[at];
    }
    const response = powers(inverseFft64(spectrum));
    const scale = this.#scaleAt(dopplerHz);
    return Float64Array.from(
      { length: 2 * this.reach + 1 },
      (_, n) => scale * Math.sqrt(response[(n - this.reach + this.#size) % this.#size]),
    );
  }

  /** |χ(0, ν)| */
  atZeroDelay(dopplerHz: number): number {
    const stepRad = this.#phaseRad(dopplerHz, 0, 1);
    const [stepCos, stepSin] = [Math.cos(stepRad), Math.sin(stepRad)];
    let re = 0;
    let im = 0;
    for (const [number, pulse] of this.#cycle.entries()) {
      const startRad = this.#phaseRad(dopplerHz, number, 0);
      let cos = Math.cos(startRad);
      let sin = Math.sin(startRad);
      for (let at = 0; at < pulse.length; at += 2) {
        const power = pulse[at] ** 2 + pulse[at + 1] ** 2;
        re += power * cos;
        im += power * sin;
        const turned = cos * stepCos - sin * stepSin;
        sin = sin * stepCos + cos * stepSin;
        cos = turned;
      }
    }
    return this.#scaleAt(dopplerHz) * Math.hypot(re, im);
  }

  #phaseRad(dopplerHz: number, pulse: number, sample: number): number {
    return 2 * Math.PI * dopplerHz * (pulse * this.#train.periodS + sample / this.sampleRateHz);
  }

  #echoes(dopplerHz: number): Float64Array[] {
    return this.#cycle.map((pulse, number) =>
      product(
        pulse,
        phasors(this.reach, (n) => this.#phaseRad(dopplerHz, number, n)),
      ),
    );
  }

  /** M repeats of the cycle multiply χ by sin(M x) / (M sin x). */
  #scaleAt(dopplerHz: number): number {
    const repeats = this.#train.pulses / this.#cycle.length;
    const x = Math.PI * dopplerHz * this.#train.periodS * this.#cycle.length;
    const factor = Math.abs(Math.sin(x)) < 1e-9 ? 1 : Math.sin(repeats * x) / (repeats * Math.sin(x));
    return Math.abs(factor) / this.#energy;
  }
}

/** Positions and widths are in samples of the cut, and levels are amplitudes. */
export interface Lobes {
  readonly peak: number;
  readonly peakAt: number;
  readonly halfPowerWidth: number;
  /** Relative to the peak. */
  readonly peakSidelobe: number;
  /** The energy outside the main lobe over that inside it. */
  readonly sidelobeEnergyRatio: number;
}

/** The main lobe ends at the first minimum on each side of the peak, or `mostHalfWidth` samples away. */
export function measureLobes(cut: Float64Array, mostHalfWidth = cut.length): Lobes {
  const top = cut.reduce((best, value, at) => (value > cut[best] ? at : best), 0);
  const halfPower = cut[top] * Math.SQRT1_2;
  const [first, last] = [-1, 1].map((side) => {
    let at = top;
    while (Math.abs(at - top) < mostHalfWidth && cut[at + side] < cut[at]) at += side;
    return at;
  });
  const [left, right] = [-1, 1].map((side) => {
    let at = top;
    while (cut[at + side] > halfPower) at += side;
    return at + (side * (cut[at] - halfPower)) / (cut[at] - (cut[at + side] ?? 0));
  });
  const sidelobes = cut.filter((_, at) => at <= first || at >= last);
  const energyOf = (values: Float64Array): number => sum(values, (value) => value * value);
  return {
    peak: cut[top],
    peakAt: (left + right) / 2,
    halfPowerWidth: right - left,
    peakSidelobe: sidelobes.reduce((most, value) => Math.max(most, value), 0) / cut[top],
    sidelobeEnergyRatio: energyOf(sidelobes) / energyOf(cut.subarray(first + 1, last)),
  };
}
