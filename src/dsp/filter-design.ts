/** Linear-phase FIR design. Frequencies are in cycles per sample. */
import { powers } from './complex.ts';
import { fft64, inverseFft64, nextPowerOfTwo } from './fft/fft64.ts';
import { dbToPowerRatio } from './units.ts';
import { besselI0 } from './windows.ts';

export interface Taps {
  /** An odd number, symmetric about the middle one; interleaved re, im with `complexTaps`. */
  readonly taps: Float64Array;
  readonly complexTaps: boolean;
}

/** An impulse response as a function of the time from its centre, in samples. */
export interface Impulse {
  /** It is zero further than this from the centre. */
  readonly halfSpan: number;
  at(time: number): number;
}

export interface BandSpec {
  /** The edges, where the amplitude is one half. With `low` = −`high` the band is a low-pass. */
  readonly low: number;
  readonly high: number;
  /** Also takes the band from −`high` to −`low`, which makes the taps real. */
  readonly mirrored: boolean;
  /** Passes everything but the band. */
  readonly stop: boolean;
  /** The width, centred on each edge, in which the response is neither passband nor stopband. */
  readonly transition: number;
  readonly attenuationDb: number;
}

export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

/** A sinc under a Kaiser window, with Kaiser's (1974) estimates of β and of the length. */
export function kaiserLowpass(cutoff: number, transition: number, attenuationDb: number): Impulse {
  const excessDb = Math.max(0, attenuationDb - 21);
  const beta =
    attenuationDb > 50 ? 0.1102 * (attenuationDb - 8.7) : 0.5842 * excessDb ** 0.4 + 0.07886 * excessDb;
  const halfSpan = Math.ceil((attenuationDb - 7.95) / (2.285 * 2 * Math.PI * transition) / 2);
  const peak = besselI0(beta);
  const windowAt = (x: number): number =>
    Math.abs(x) > 1 ? 0 : besselI0(beta * Math.sqrt(1 - x * x)) / peak;
  return { halfSpan, at: (time) => 2 * cutoff * sinc(2 * cutoff * time) * windowAt(time / halfSpan) };
}

function bandTaps(spec: BandSpec, attenuationDb: number): Float64Array {
  const { low, high, mirrored, stop, transition } = spec;
  const { halfSpan, at } = kaiserLowpass((high - low) / 2, transition, attenuationDb);
  const taps = new Float64Array(2 * (2 * halfSpan + 1));
  for (let time = -halfSpan; time <= halfSpan; time++) {
    const [weight, phase] = [(stop ? -1 : 1) * at(time), Math.PI * (low + high) * time];
    taps[2 * (time + halfSpan)] = (mirrored ? 2 : 1) * weight * Math.cos(phase) + Number(stop && time === 0);
    taps[2 * (time + halfSpan) + 1] = mirrored ? 0 : weight * Math.sin(phase);
  }
  return taps;
}

/** The largest power gain in the stopband. */
function leakage(taps: Float64Array, { low, high, mirrored, stop, transition }: BandSpec): number {
  const size = nextPowerOfTwo(8 * taps.length);
  const insideBy = (frequency: number): number => {
    const fromCentre = frequency - (low + high) / 2;
    return (high - low) / 2 - Math.abs(fromCentre - Math.round(fromCentre));
  };
  return powers(fft64(taps, size)).reduce((most, gain, bin) => {
    const depth = Math.max(insideBy(bin / size), insideBy((mirrored ? -bin : bin) / size));
    // A little of the transition counts too, because its steep end may fall between two bins.
    return (stop ? depth : -depth) >= transition / 2 - 1 / size ? Math.max(most, gain) : most;
  }, 0);
}

function withoutImaginaryParts(taps: Float64Array): Taps {
  return { taps: taps.filter((_, index) => index % 2 === 0), complexTaps: false };
}

/** Kaiser's estimates can fall a few decibels short, so the design is tightened until the stopband is met. */
export function designBandFilter(spec: BandSpec): Taps {
  let taps = bandTaps(spec, spec.attenuationDb);
  for (let marginDb = 2; marginDb <= 20; marginDb += 2) {
    if (leakage(taps, spec) <= dbToPowerRatio(-spec.attenuationDb)) break;
    taps = bandTaps(spec, spec.attenuationDb + marginDb);
  }
  return spec.mirrored || spec.low === -spec.high ? withoutImaginaryParts(taps) : { taps, complexTaps: true };
}

/** An analogue Butterworth band-pass, with `order` tuned circuits. */
export interface TunedCircuits {
  readonly centerHz: number;
  /** Between the −3 dB points, whose geometric mean is the centre. */
  readonly bandwidthHz: number;
  readonly order: number;
}

/** |H|² = 1 / (1 + x^2n), with x = (f² − f₀²) / (f B). */
export function tunedPowerGain({ centerHz, bandwidthHz, order }: TunedCircuits, frequencyHz: number): number {
  const detuning = (frequencyHz ** 2 - centerHz ** 2) / (frequencyHz * bandwidthHz);
  return 1 / (1 + detuning ** (2 * order));
}

/** How many samples the slowest pole takes to die away to a millionth. */
export function tunedHalfSpan({ centerHz, bandwidthHz, order }: TunedCircuits, sampleRateHz: number): number {
  const lowerEdgeShare = 1 - bandwidthHz / Math.hypot(bandwidthHz, 2 * centerHz);
  const decayPerS = Math.PI * bandwidthHz * lowerEdgeShare * Math.sin(Math.PI / (2 * order));
  return Math.max(32, Math.ceil((Math.log(1e6) * sampleRateHz) / decayPerS));
}

/** Taps whose amplitude response is `amplitudeAt`, from −½ to ½. They are real if that is even. */
export function designFromResponse(
  amplitudeAt: (frequency: number) => number,
  halfSpan: number,
  complexTaps: boolean,
): Taps {
  const size = nextPowerOfTwo(4 * halfSpan);
  const response = new Float64Array(2 * size);
  for (let bin = 0; bin < size; bin++) response[2 * bin] = amplitudeAt(bin / size - Math.round(bin / size));
  const impulse = inverseFft64(response);
  const floats = complexTaps ? 2 : 1;
  const taps = new Float64Array(floats * (2 * halfSpan + 1));
  for (let time = -halfSpan; time <= halfSpan; time++) {
    // Only the outer quarters are tapered, so that the response is not smoothed.
    const taper = Math.sin(Math.PI * Math.min(0.5, 1 - Math.abs(time) / (halfSpan + 1))) ** 2;
    for (let part = 0; part < floats; part++) {
      taps[floats * (time + halfSpan) + part] = taper * impulse[2 * ((time + size) % size) + part];
    }
  }
  return { taps, complexTaps };
}
