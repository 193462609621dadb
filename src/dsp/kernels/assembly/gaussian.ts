// Gaussian noise: the Box–Muller transform of four xoshiro128++ generators (Blackman and Vigna), one a lane.
import { put } from './inline/element';

// @inline
function rotateLeft(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
}

/** Fills with random bits, and advances the four vectors at `state`. */
function fillBits(at: usize, end: usize, state: usize): void {
  let s0 = v128.load(state);
  let s1 = v128.load(state, 16);
  let s2 = v128.load(state, 32);
  let s3 = v128.load(state, 48);
  do {
    v128.store(at, i32x4.add(rotateLeft(i32x4.add(s0, s3), 7), s0));
    const mixed2 = v128.xor(s2, s0);
    const mixed3 = v128.xor(s3, s1);
    s2 = v128.xor(mixed2, i32x4.shl(s1, 9));
    s0 = v128.xor(s0, mixed3);
    s1 = v128.xor(s1, mixed2);
    s3 = rotateLeft(mixed3, 11);
    at += 16;
  } while (at < end);
  put(state, s0, s1);
  put(state + 32, s2, s3);
}

/** One step of Horner's rule: constant + x × rest. */
// @inline
function horner(constant: f32, x: v128, rest: v128): v128 {
  return f32x4.add(f32x4.splat(constant), f32x4.mul(x, rest));
}

/** √(−2 ln u) for u uniform on [2⁻³², 1], which reaches 6.66 standard deviations. */
// @inline
function radiusOf(bits: v128): v128 {
  const scaled = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(bits, 1)), f32x4.splat(0.5)); // u × 2³¹
  // scaled = 2^exponent × mantissa, with the mantissa between √½ and √2.
  const exponent = i32x4.shr_s(i32x4.sub(scaled, f32x4.splat(Mathf.SQRT1_2)), 23);
  const mantissa = i32x4.sub(scaled, i32x4.shl(exponent, 23));
  // ln m = 2 artanh s = 2 (s + s³/3 + s⁵/5 + s⁷/7), with s = (m − 1)/(m + 1)
  const s = f32x4.div(f32x4.sub(mantissa, f32x4.splat(1)), f32x4.add(mantissa, f32x4.splat(1)));
  const s2 = f32x4.mul(s, s);
  const twiceLog = f32x4.mul(
    s,
    horner(4, s2, horner(4.0 / 3, s2, horner(4.0 / 5, s2, f32x4.splat(4.0 / 7)))),
  );
  const octaves = f32x4.convert_i32x4_s(i32x4.sub(i32x4.splat(31), exponent));
  return f32x4.sqrt(f32x4.sub(f32x4.mul(octaves, f32x4.splat(2 * Mathf.LN2)), twiceLog));
}

/** Turns each vector of radii, and the vector of bits after it, into two of Gaussian values. */
function applyAngles(target: usize, end: usize): void {
  do {
    const radius = v128.load(target);
    const bits = v128.load(target, 16);
    // The high bits give an angle within ±π/2, where the series are short. The lowest picks the half plane.
    const angle = f32x4.mul(f32x4.convert_i32x4_s(bits), f32x4.splat(Mathf.PI / 4294967296.0));
    const a2 = f32x4.mul(angle, angle);
    const sinTail = horner(-1.0 / 5040, a2, horner(1.0 / 362880, a2, f32x4.splat(-1.0 / 39916800)));
    const sin = f32x4.mul(angle, horner(1, a2, horner(-1.0 / 6, a2, horner(1.0 / 120, a2, sinTail))));
    const cosTail = horner(-1.0 / 720, a2, horner(1.0 / 40320, a2, f32x4.splat(-1.0 / 3628800)));
    const cos = horner(1, a2, horner(-0.5, a2, horner(1.0 / 24, a2, cosTail)));
    v128.store(target, f32x4.mul(radius, v128.xor(cos, i32x4.shl(bits, 31))));
    v128.store(target, f32x4.mul(radius, sin), 16);
    target += 32;
  } while (target < end);
}

/**
 * Writes `floats` values of variance 1. `floats` is a positive multiple of 8. Each of the three passes keeps its
 * constants in registers, which one loop could not.
 */
export function fillGaussian(target: usize, floats: i32, state: usize): void {
  const end = target + <usize>floats * 4;
  fillBits(target, end, state);
  let at = target;
  do {
    v128.store(at, radiusOf(v128.load(at)));
    at += 32;
  } while (at < end);
  applyAngles(target, end);
}
