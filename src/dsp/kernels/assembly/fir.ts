// Direct-form filters, as dot products of the reversed taps with a window that slides over the source.
// The taps are padded with zeros to whole vectors. Four windows share each load of the taps.
import { highHalves, lowHalves } from './inline/complex';

/** Adds the two halves of a vector, and then, for real data, the two numbers that are left. */
// @inline
function storeSum(target: usize, products: v128, pairs: bool): void {
  const pair = f32x4.add(lowHalves(products, products), highHalves(products, products));
  if (pairs) v128.store64_lane(target, pair, 0);
  else store<f32>(target, f32x4.extract_lane(pair, 0) + f32x4.extract_lane(pair, 1));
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
    for (let at: usize = 0; at < tapBytes; at += 16) {
      const weights = v128.load(taps + at);
      a = f32x4.add(a, f32x4.mul(weights, v128.load(source + at)));
      b = f32x4.add(b, f32x4.mul(weights, v128.load(second + at)));
      c = f32x4.add(c, f32x4.mul(weights, v128.load(third + at)));
      d = f32x4.add(d, f32x4.mul(weights, v128.load(fourth + at)));
    }
    storeSum(target, a, pairs);
    if (count > 1) storeSum(target + targetStep, b, pairs);
    if (count > 2) storeSum(target + 2 * targetStep, c, pairs);
    if (count > 3) storeSum(target + 3 * targetStep, d, pairs);
  }
}
