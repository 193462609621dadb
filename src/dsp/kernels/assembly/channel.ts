// The inner loops of the channel. Samples and gains are interleaved complex unless called real.
import { multiplyPairs, realParts, swapParts, zipHigh, zipLow } from './inline/complex';

// @inline
function splatReal(at: usize): v128 {
  return v128.load32_splat(at);
}

/** −im, im, −im, im: the factor of a pair with its parts swapped. */
// @inline
function splatImag(at: usize): v128 {
  return v128.xor(v128.load32_splat(at, 4), f32x4(-0.0, 0.0, -0.0, 0.0));
}

// @inline
function product(pair: v128, real: v128, imag: v128): v128 {
  return f32x4.add(f32x4.mul(pair, real), f32x4.mul(swapParts(pair), imag));
}

// @inline
function along(start: v128, slope: v128, distance: v128): v128 {
  return f32x4.add(start, f32x4.mul(slope, distance));
}

/**
 * target[n + k × stride] += gain(k, n) × source[n] for each tap k. A gain goes in a straight line from
 * `first` at n = 0 to `last` at n = samples.
 */
export function scatterTaps(
  target: usize,
  source: usize,
  samples: i32,
  first: usize,
  last: usize,
  taps: i32,
  stride: i32,
): void {
  // Even taps, then odd ones: a load that straddles two recent stores would have to wait for both.
  for (let parity: usize = 0; parity < 2; parity++) {
    for (let tap = parity; tap < <usize>taps; tap += 2) {
      addTap(target + tap * <usize>stride * 8, source, samples, first + tap * 8, last + tap * 8);
    }
  }
}

// @inline
function addTap(target: usize, source: usize, samples: i32, first: usize, last: usize): void {
  const bytes = <usize>samples * 8;
  const perSample = f32x4.splat(1 / <f32>samples);
  const real = splatReal(first);
  const imag = splatImag(first);
  const realSlope = f32x4.mul(f32x4.sub(splatReal(last), real), perSample);
  const imagSlope = f32x4.mul(f32x4.sub(splatImag(last), imag), perSample);
  const two = f32x4.splat(2);
  let n = f32x4(0, 0, 1, 1);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    const echo = product(v128.load(source + at), along(real, realSlope, n), along(imag, imagSlope, n));
    v128.store(target + at, f32x4.add(v128.load(target + at), echo));
    n = f32x4.add(n, two);
  }
  if (at < bytes) {
    const echo = product(v128.load(source + at), along(real, realSlope, n), along(imag, imagSlope, n));
    v128.store64_lane(target + at, f32x4.add(v128.load64_zero(target + at), echo), 0);
  }
}

// @inline
function addTurned(target: usize, pair: v128, factor: v128): void {
  v128.store(target, f32x4.add(v128.load(target), multiplyPairs(pair, factor)));
}

/** target += (re + j im) × Σ weights[r] × rows[r], for real weights and a multiple of 8 samples. */
export function addRowBlend(
  target: usize,
  rows: usize,
  samples: i32,
  weights: usize,
  rowCount: i32,
  re: f32,
  im: f32,
): void {
  const bytes = <usize>samples * 8;
  const factor = f32x4(re, im, re, im);
  const weightsEnd = weights + <usize>rowCount * 4;
  for (let at: usize = 0; at < bytes; at += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let next = weights, row = rows + at; next < weightsEnd; next += 4, row += bytes) {
      const weight = splatReal(next);
      a = along(a, v128.load(row), weight);
      b = along(b, v128.load(row, 16), weight);
      c = along(c, v128.load(row, 32), weight);
      d = along(d, v128.load(row, 48), weight);
    }
    addTurned(target + at, a, factor);
    addTurned(target + at + 16, b, factor);
    addTurned(target + at + 32, c, factor);
    addTurned(target + at + 48, d, factor);
  }
}

/** target[n] = source[n] × (gain + n × slope) × turnⁿ, with the gain kept in float64. */
export function applyTurningGain(
  target: usize,
  source: usize,
  samples: i32,
  gainRe: f64,
  gainIm: f64,
  slopeRe: f64,
  slopeIm: f64,
  turnRe: f64,
  turnIm: f64,
): void {
  const turnReal = f64x2.splat(turnRe);
  const turnImag = f64x2(-turnIm, turnIm);
  let gain = f64x2(gainRe, gainIm);
  let slope = f64x2(slopeRe, slopeIm);
  for (let at: usize = 0; at < <usize>samples * 8; at += 8) {
    const product = multiplyPairs(v128.load64_zero(source + at), f32x4.demote_f64x2_zero(gain));
    v128.store64_lane(target + at, product, 0);
    gain = turn(f64x2.add(gain, slope), turnReal, turnImag);
    slope = turn(slope, turnReal, turnImag);
  }
}

// @inline
function turn(value: v128, real: v128, imag: v128): v128 {
  return f64x2.add(f64x2.mul(value, real), f64x2.mul(v128.shuffle<f64>(value, value, 1, 0), imag));
}

// @inline
function isSilent(at: usize): bool {
  return !v128.any_true(f32x4.abs(v128.load(at)));
}

/** The first sample in [from, to) that is not zero, or `to`. */
export function findSignal(source: usize, from: i32, to: i32): i32 {
  let n = from;
  while (n + 2 <= to && isSilent(source + <usize>n * 8)) n += 2;
  while (n < to && isZero(source + <usize>n * 8)) n++;
  return n;
}

// @inline
function isZero(at: usize): bool {
  return load<f32>(at) == 0 && load<f32>(at, 4) == 0;
}

/** The end of the signal that starts at `from`: the start of `gap` zeros, or of the zeros that reach `to`. */
export function findSilence(source: usize, from: i32, to: i32, gap: i32): i32 {
  let end = from;
  for (let n = from; n < to && n - end < gap; n++) if (!isZero(source + <usize>n * 8)) end = n + 1;
  return end;
}

/** Makes complex samples of real ones. */
export function widenReal(target: usize, source: usize, samples: i32): void {
  const bytes = <usize>samples * 4;
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    v128.store(target + 2 * at, zipLow(v128.load(source + at), f32x4.splat(0)));
    v128.store(target + 2 * at, zipHigh(v128.load(source + at), f32x4.splat(0)), 16);
  }
  for (; at < bytes; at += 4) store<u64>(target + 2 * at, <u64>load<u32>(source + at));
}

/** Keeps the real part of each sample. The target may be the source. */
export function narrowToReal(target: usize, source: usize, samples: i32): void {
  const bytes = <usize>samples * 4;
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    v128.store(target + at, realParts(v128.load(source + 2 * at), v128.load(source + 2 * at, 16)));
  }
  for (; at < bytes; at += 4) store<f32>(target + at, load<f32>(source + 2 * at));
}
