// Helpers for interleaved complex numbers: a vector holds two, as re, im, re, im.

// @inline
export function swapParts(pair: v128): v128 {
  return v128.shuffle<f32>(pair, pair, 1, 0, 3, 2);
}

// @inline
export function multiplyPairs(a: v128, b: v128): v128 {
  const bReal = v128.shuffle<f32>(b, b, 0, 0, 2, 2);
  const bImag = v128.xor(v128.shuffle<f32>(b, b, 1, 1, 3, 3), f32x4(-0.0, 0.0, -0.0, 0.0));
  return f32x4.add(f32x4.mul(a, bReal), f32x4.mul(swapParts(a), bImag));
}

/** The real parts of four consecutive complex numbers. */
// @inline
export function realParts(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 0, 2, 4, 6);
}

// @inline
export function imagParts(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 1, 3, 5, 7);
}

/** Interleaves the first two lanes of each. */
// @inline
export function zipLow(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}

// @inline
export function zipHigh(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}

/** The first complex number of each. */
// @inline
export function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 1, 4, 5);
}

// @inline
export function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 3, 6, 7);
}
