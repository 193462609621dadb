import { address, kernels } from '../kernels/engine.ts';
import type { Medium } from './medium.ts';
import { type Burst, forEachPart } from './path.ts';

export type Complex = readonly [re: number, im: number];

/** A gain that goes in a line from `start` to `end` over some samples, times a steady rotation. */
export interface TurningGain {
  readonly start: Complex;
  readonly end: Complex;
  /** The phase of the rotation at the first sample. */
  readonly cycles: number;
  readonly cyclesPerSample: number;
}

/** A slow gain, taken as straight for `straightSamples` at a time, and an exact shift of frequency. */
export interface Modulation {
  readonly shiftHz: number;
  readonly straightSamples: number;
  gainAt(timeS: number): Complex;
}

export function phasor(cycles: number): Complex {
  const angle = 2 * Math.PI * (cycles - Math.round(cycles));
  return [Math.cos(angle), Math.sin(angle)];
}

/** Writes source × gain at the start of `scratch`, and returns that part of it. */
export function applyGain(scratch: Float32Array, source: Float32Array, gain: TurningGain): Float32Array {
  if (scratch.length < source.length) throw new RangeError('the scratch array is too short');
  const samples = source.length / 2;
  const [cos, sin] = phasor(gain.cycles);
  const [turnRe, turnIm] = phasor(gain.cyclesPerSample);
  const [re, im] = gain.start;
  const slopeRe = (gain.end[0] - re) / samples;
  const slopeIm = (gain.end[1] - im) / samples;
  kernels.applyTurningGain(
    address(scratch),
    address(source),
    samples,
    re * cos - im * sin,
    re * sin + im * cos,
    slopeRe * cos - slopeIm * sin,
    slopeRe * sin + slopeIm * cos,
    turnRe,
    turnIm,
  );
  return scratch.subarray(0, source.length);
}

/** Writes the modulated burst at the start of `scratch`, and returns that part of it. */
export function modulate(
  scratch: Float32Array,
  burst: Burst,
  modulation: Modulation,
  medium: Medium,
): Float32Array {
  let start = modulation.gainAt(medium.timeS(burst.index));
  forEachPart(burst, modulation.straightSamples, ({ samples, index }) => {
    const end = modulation.gainAt(medium.timeS(index + samples.length / 2));
    applyGain(scratch.subarray(2 * (index - burst.index)), samples, {
      start,
      end,
      cycles: modulation.shiftHz * medium.timeS(index),
      cyclesPerSample: modulation.shiftHz / medium.sampleRateHz,
    });
    start = end;
  });
  return scratch.subarray(0, burst.samples.length);
}
