// Circular convolution of a batch, in place, for lengths of 2 × 4^k.
//
// The forward passes decimate in frequency and leave the spectrum in digit-reversed order. The response is
// stored in that order, and the inverse passes decimate in time, so nothing is ever sorted. A pass over spans
// of n elements has the twiddles w^j, w^2j and w^3j for each j < n/4, where w = e^(−2πi/n).
import { butterfly4 } from './inline/butterflies';
import { add, ELEMENT, IMAG, productIm, productRe, put, sub } from './inline/element';

const TWIDDLE_BYTES: usize = 24;

/** A span of up to so many bytes stays in the first-level cache through all its passes. */
const CACHED_BYTES: usize = 16_384;

/** The inverse transform of the element at x and three more. Real parts go first, which spares registers. */
// @inline
function combine(
  x: usize,
  gap: usize,
  bRe: v128,
  bIm: v128,
  cRe: v128,
  cIm: v128,
  dRe: v128,
  dIm: v128,
): void {
  const aRe = v128.load(x);
  v128.store(x, add(add(aRe, cRe), add(bRe, dRe)));
  v128.store(x + 2 * gap, sub(add(aRe, cRe), add(bRe, dRe)));
  v128.store(x + gap, sub(sub(aRe, cRe), sub(bIm, dIm)));
  v128.store(x + 3 * gap, add(sub(aRe, cRe), sub(bIm, dIm)));
  const aIm = v128.load(x, IMAG);
  v128.store(x, add(add(aIm, cIm), add(bIm, dIm)), IMAG);
  v128.store(x + 2 * gap, sub(add(aIm, cIm), add(bIm, dIm)), IMAG);
  v128.store(x + gap, add(sub(aIm, cIm), sub(bRe, dRe)), IMAG);
  v128.store(x + 3 * gap, sub(sub(aIm, cIm), sub(bRe, dRe)), IMAG);
}

// @inline
function firstInverseButterfly4(x: usize, gap: usize): void {
  const b = x + gap;
  const c = b + gap;
  const d = c + gap;
  combine(
    x,
    gap,
    v128.load(b),
    v128.load(b, IMAG),
    v128.load(c),
    v128.load(c, IMAG),
    v128.load(d),
    v128.load(d, IMAG),
  );
}

/** Undoes `butterfly4`, but for a factor of four. Exchanging re and im conjugates a twiddle. */
// @inline
function inverseButterfly4(x: usize, gap: usize, w: usize): void {
  let re = v128.load(x + gap);
  let im = v128.load(x + gap, IMAG);
  let cos = v128.load32_splat(w);
  let sin = v128.load32_splat(w, 4);
  const bRe = productIm(im, re, cos, sin);
  const bIm = productRe(im, re, cos, sin);
  re = v128.load(x + 3 * gap);
  im = v128.load(x + 3 * gap, IMAG);
  cos = v128.load32_splat(w, 16);
  sin = v128.load32_splat(w, 20);
  const dRe = productIm(im, re, cos, sin);
  const dIm = productRe(im, re, cos, sin);
  re = v128.load(x + 2 * gap);
  im = v128.load(x + 2 * gap, IMAG);
  cos = v128.load32_splat(w, 8);
  sin = v128.load32_splat(w, 12);
  const cRe = productIm(im, re, cos, sin);
  const cIm = productRe(im, re, cos, sin);
  combine(x, gap, bRe, bIm, cRe, cIm, dRe, dIm);
}

/** Splits every span of 4 × `gap` bytes into four, or merges them again. */
// @inline
function pass(x: usize, end: usize, gap: usize, twiddles: usize, isInverse: bool): void {
  do {
    const quarterEnd = x + gap;
    if (isInverse) firstInverseButterfly4(x, gap);
    else butterfly4(x, gap, x, gap, 0, false);
    let w = twiddles + TWIDDLE_BYTES;
    x += ELEMENT;
    do {
      if (isInverse) inverseButterfly4(x, gap, w);
      else butterfly4(x, gap, x, gap, w, true);
      x += ELEMENT;
      w += TWIDDLE_BYTES;
    } while (x < quarterEnd);
    x += 3 * gap;
  } while (x < end);
}

/** The last forward pass, the product with the response, and the first inverse pass, on spans of two. */
function filterPairs(x: usize, end: usize, response: usize): void {
  for (; x < end; x += 2 * ELEMENT, response += 16) {
    const aRe = v128.load(x);
    const aIm = v128.load(x, IMAG);
    const bRe = v128.load(x + ELEMENT);
    const bIm = v128.load(x + ELEMENT, IMAG);
    let cos = v128.load32_splat(response);
    let sin = v128.load32_splat(response, 4);
    const sumRe = productRe(add(aRe, bRe), add(aIm, bIm), cos, sin);
    const sumIm = productIm(add(aRe, bRe), add(aIm, bIm), cos, sin);
    cos = v128.load32_splat(response, 8);
    sin = v128.load32_splat(response, 12);
    const diffRe = productRe(sub(aRe, bRe), sub(aIm, bIm), cos, sin);
    const diffIm = productIm(sub(aRe, bRe), sub(aIm, bIm), cos, sin);
    put(x, add(sumRe, diffRe), add(sumIm, diffIm));
    put(x + ELEMENT, sub(sumRe, diffRe), sub(sumIm, diffIm));
  }
}

/** Convolves each span of `bytes` from `batch` to `end`. `twiddles` holds those of each pass in turn. */
export function convolveSpans(
  batch: usize,
  end: usize,
  bytes: usize,
  twiddles: usize,
  response: usize,
): void {
  if (bytes === 2 * ELEMENT) {
    filterPairs(batch, end, response);
    return;
  }
  const gap = bytes / 4;
  const innerTwiddles = twiddles + (gap / ELEMENT) * TWIDDLE_BYTES;
  pass(batch, end, gap, twiddles, false);
  const step = bytes > CACHED_BYTES ? gap : end - batch;
  for (let at: usize = 0; batch + at < end; at += step) {
    convolveSpans(batch + at, batch + at + step, gap, innerTwiddles, response + at / 4);
  }
  pass(batch, end, gap, twiddles, true);
}
