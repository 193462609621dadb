// Element-wise kernels. The target may be one of the sources. A tail is computed by the same operations
// as the body, so a result does not depend on where a buffer ends.
import { imagParts, multiplyPairs, realParts } from './inline/complex';

export function scale(target: usize, source: usize, floats: i32, factor: f32): void {
  const bytes = <usize>floats * 4;
  const factors = f32x4.splat(factor);
  let at: usize = 0;
  for (; at + 64 <= bytes; at += 64) {
    const from = source + at;
    const to = target + at;
    v128.store(to, f32x4.mul(v128.load(from), factors));
    v128.store(to, f32x4.mul(v128.load(from, 16), factors), 16);
    v128.store(to, f32x4.mul(v128.load(from, 32), factors), 32);
    v128.store(to, f32x4.mul(v128.load(from, 48), factors), 48);
  }
  for (; at < bytes; at += 4) store<f32>(target + at, load<f32>(source + at) * factor);
}

/** target = base + factor × source */
export function addScaled(target: usize, base: usize, source: usize, floats: i32, factor: f32): void {
  const bytes = <usize>floats * 4;
  const factors = f32x4.splat(factor);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    v128.store(target + at, f32x4.add(v128.load(base + at), f32x4.mul(v128.load(source + at), factors)));
  }
  for (; at < bytes; at += 4) store<f32>(target + at, load<f32>(base + at) + load<f32>(source + at) * factor);
}

export function multiplyReal(target: usize, a: usize, b: usize, floats: i32): void {
  const bytes = <usize>floats * 4;
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) v128.store(target + at, f32x4.mul(v128.load(a + at), v128.load(b + at)));
  for (; at < bytes; at += 4) store<f32>(target + at, load<f32>(a + at) * load<f32>(b + at));
}

export function multiplyComplex(target: usize, a: usize, b: usize, samples: i32): void {
  const bytes = <usize>samples * 8;
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    v128.store(target + at, multiplyPairs(v128.load(a + at), v128.load(b + at)));
  }
  if (at < bytes) v128.store64_lane(target + at, multiplyPairs(v128.load(a + at), v128.load(b + at)), 0);
}

/** target = |source|² */
export function squaredMagnitude(target: usize, source: usize, samples: i32): void {
  const bytes = <usize>samples * 4;
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    const low = v128.load(source + 2 * at);
    const high = v128.load(source + 2 * at, 16);
    const re = realParts(low, high);
    const im = imagParts(low, high);
    v128.store(target + at, f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)));
  }
  for (; at < bytes; at += 4) {
    const re = load<f32>(source + 2 * at);
    const im = load<f32>(source + 2 * at, 4);
    store<f32>(target + at, re * re + im * im);
  }
}

// @inline
function sumOfFour(at: usize): v128 {
  return f32x4.add(
    f32x4.add(v128.load(at), v128.load(at, 16)),
    f32x4.add(v128.load(at, 32), v128.load(at, 48)),
  );
}

/** The index of the first NaN or infinity, or −1. */
export function findNonFinite(source: usize, floats: i32): i32 {
  let index = 0;
  for (; index + 32 <= floats; index += 32) {
    const at = source + <usize>index * 4;
    const total = f32x4.add(sumOfFour(at), sumOfFour(at + 64));
    // x − x is 0 unless x is not finite. Finite values whose sum overflows only end this quick search early.
    if (v128.any_true(f32x4.sub(total, total))) break;
  }
  for (; index < floats; index++) if (!isFinite<f32>(load<f32>(source + <usize>index * 4))) return index;
  return -1;
}

/** Gives each real sample an imaginary part of zero. The target may not be the source. */
export function realToComplex(target: usize, source: usize, samples: i32): void {
  for (const end = source + <usize>samples * 4; source < end; source += 4, target += 8) {
    v128.store64_lane(target, v128.load32_zero(source), 0);
  }
}

/** Copies `count` samples, `sourceStep` bytes apart: both parts with `pairs`, and otherwise the real one. */
export function pickSamples(target: usize, source: usize, sourceStep: usize, count: i32, pairs: bool): void {
  for (; count > 0; count--, source += sourceStep, target += pairs ? 8 : 4) {
    if (pairs) store<u64>(target, load<u64>(source));
    else store<u32>(target, load<u32>(source));
  }
}

/** The largest absolute value, or NaN if there is one. Without their signs, floats order as integers do. */
export function largestAbsolute(source: usize, floats: i32): f32 {
  const bytes = <usize>floats * 4;
  const unsigned = i32x4.splat(i32.MAX_VALUE);
  let lanes = i32x4.splat(0);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) lanes = i32x4.max_s(lanes, v128.and(v128.load(source + at), unsigned));
  lanes = i32x4.max_s(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  let largest = max(i32x4.extract_lane(lanes, 0), i32x4.extract_lane(lanes, 1));
  for (; at < bytes; at += 4) largest = max(largest, load<i32>(source + at) & i32.MAX_VALUE);
  return reinterpret<f32>(largest);
}
