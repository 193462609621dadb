// Direct-form filters, as dot products of the reversed taps with a window that slides over the source.
// The taps are padded with zeros to pairs of vectors. Four windows share each load of the taps.
import { highHalves, lowHalves } from './inline/complex';

/** Adds the two halves of a vector, and then, for real data, the two numbers that are left. */
// @inline
function storeSum(target: usize, products: v128, pairs: bool): void {
  const pair = f32x4.add(lowHalves(products, products), highHalves(products, products));
  if (pairs) v128.store64_lane(target, pair, 0);
  else store<f32>(target, f32x4.extract_lane(pair, 0) + f32x4.extract_lane(pair, 1));
}

// @inline
function weighted(source: usize, low: v128, high: v128): v128 {
  return f32x4.add(f32x4.mul(low, v128.load(source)), f32x4.mul(high, v128.load(source, 16)));
}

/**
 * With `pairs`, even and odd floats are summed apart: that filters complex samples with real taps, each
 * given twice. Steps are in bytes.
 */
export function slidingDotProducts(
  target: usize,
  targetStep: usize,
  source: usize,
  sourceStep: usize,
  count: i32,
  taps: usize,
  tapBytes: usize,
  pairs: bool,
): void {
  for (; count > 0; count -= 4, source += 4 * sourceStep, target += 4 * targetStep) {
    // Windows past the last repeat the first, so that nothing is read far beyond the source.
    const second = count > 1 ? source + sourceStep : source;
    const third = count > 2 ? source + 2 * sourceStep : source;
    const fourth = count > 3 ? source + 3 * sourceStep : source;
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let at: usize = 0;
    do {
      const low = v128.load(taps + at);
      const high = v128.load(taps + at, 16);
      a = f32x4.add(a, weighted(source + at, low, high));
      b = f32x4.add(b, weighted(second + at, low, high));
      c = f32x4.add(c, weighted(third + at, low, high));
      d = f32x4.add(d, weighted(fourth + at, low, high));
      at += 32;
    } while (at < tapBytes);
    storeSum(target, a, pairs);
    if (count > 1) storeSum(target + targetStep, b, pairs);
    if (count > 2) storeSum(target + 2 * targetStep, c, pairs);
    if (count > 3) storeSum(target + 3 * targetStep, d, pairs);
  }
}
