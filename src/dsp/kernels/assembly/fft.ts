// A mixed-radix Stockham FFT of four transforms at once, one in each SIMD lane.
//
// A pass of radix r splits transforms of length r·m, interleaved `stride` apart, into r of length m:
//   y[q + stride (r p + k)] = w^(pk) Σ_j x[q + stride (p + j m)] e^(−2πi jk/r),     w = e^(−2πi/(r m))
// It reads one batch and writes another, which leaves the result in order with no bit reversal.

import { butterfly2, butterfly3, butterfly4, butterfly5 } from './inline/butterflies';
import { ELEMENT, IMAG, productIm, productRe, put } from './inline/element';

/** The butterflies that share their twiddles. */
// @inline
function group(radix: usize, y: usize, step: usize, x: usize, gap: usize, twiddles: usize, turn: bool): void {
  const end = x + step;
  do {
    if (radix === 2) butterfly2(y, step, x, gap, twiddles, turn);
    else if (radix === 3) butterfly3(y, step, x, gap, twiddles, turn);
    else if (radix === 4) butterfly4(y, step, x, gap, twiddles, turn);
    else butterfly5(y, step, x, gap, twiddles, turn);
    x += ELEMENT;
    y += ELEMENT;
  } while (x < end);
}

/** Each radix has a function of its own, in which this loop keeps only that butterfly and spills no register. */
// @inline
function pass(radix: usize, y: usize, x: usize, m: usize, step: usize, twiddles: usize): void {
  const gap = m * step;
  const end = x + gap;
  group(radix, y, step, x, gap, 0, false);
  for (x += step; x < end; x += step) {
    y += radix * step;
    twiddles += (radix - 1) * 8;
    group(radix, y, step, x, gap, twiddles, true);
  }
}

// `twiddles` holds w^(pk) as cos, sin, for each p < m and within it k = 1 … radix − 1.

export function fftPass2(target: usize, source: usize, m: usize, stride: usize, twiddles: usize): void {
  pass(2, target, source, m, stride * ELEMENT, twiddles);
}

export function fftPass3(target: usize, source: usize, m: usize, stride: usize, twiddles: usize): void {
  pass(3, target, source, m, stride * ELEMENT, twiddles);
}

export function fftPass4(target: usize, source: usize, m: usize, stride: usize, twiddles: usize): void {
  pass(4, target, source, m, stride * ELEMENT, twiddles);
}

export function fftPass5(target: usize, source: usize, m: usize, stride: usize, twiddles: usize): void {
  pass(5, target, source, m, stride * ELEMENT, twiddles);
}

/**
 * Multiplies element n of every lane by one complex factor n, and the product's imaginary part by `imagSign`.
 * Conjugating before and after a forward transform makes it an inverse one.
 */
export function multiplyBatch(batch: usize, factors: usize, count: i32, imagSign: f32): void {
  const signs = f32x4.splat(imagSign);
  for (const end = batch + <usize>count * ELEMENT; batch < end; batch += ELEMENT, factors += 8) {
    const re = v128.load(batch);
    const im = v128.load(batch, IMAG);
    const cos = v128.load32_splat(factors);
    const sin = v128.load32_splat(factors, 4);
    put(batch, productRe(re, im, cos, sin), f32x4.mul(productIm(re, im, cos, sin), signs));
  }
}
