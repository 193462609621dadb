// One long transform as a batch of four short ones, which stays in the first-level cache. With w = e^(−2πi/N),
// lane k gets y[n] = w^(nk) Σ_j x[n + jN/4] (−i)^(jk), and bin m of its transform is X[4m + k].
import { highHalves, lowHalves, swapParts, zipHigh, zipLow } from './inline/complex';
import {
  add,
  ELEMENT,
  IMAG,
  powerOf,
  productIm,
  productRe,
  put,
  putInterleaved,
  sub,
} from './inline/element';

/** Stores the element whose lanes 0 and 1 are `first` and 2 and 3 are `second`, each re, re, im, im, times another. */
// @inline
function putLanes(element: usize, first: v128, second: v128, factors: usize): void {
  const re = lowHalves(first, second);
  const im = highHalves(first, second);
  const cos = v128.load(factors);
  const sin = v128.load(factors, IMAG);
  put(element, productRe(re, im, cos, sin), productIm(re, im, cos, sin));
}

/** `twiddles` is the batch of w^(nk). `signs` points to 0, −0, 0, −0: a constant would be rebuilt on every turn. */
export function splitQuarters(
  batch: usize,
  x: usize,
  quarterBytes: usize,
  twiddles: usize,
  signs: usize,
): void {
  const negateImag = v128.load(signs);
  for (const end = x + quarterBytes; x < end; x += 16, batch += 2 * ELEMENT, twiddles += 2 * ELEMENT) {
    const a = v128.load(x);
    const b = v128.load(x + quarterBytes);
    const c = v128.load(x + 2 * quarterBytes);
    const d = v128.load(x + 3 * quarterBytes);
    const turned = v128.xor(swapParts(sub(b, d)), negateImag); // −i (b − d)
    const y0 = add(add(a, c), add(b, d));
    const y1 = add(sub(a, c), turned);
    const y2 = sub(add(a, c), add(b, d));
    const y3 = sub(sub(a, c), turned);
    putLanes(batch, zipLow(y0, y1), zipLow(y2, y3), twiddles);
    putLanes(batch + ELEMENT, zipHigh(y0, y1), zipHigh(y2, y3), twiddles + ELEMENT);
  }
}

/** Writes the lanes of `count` elements one after another, as interleaved complex values. */
export function joinLanes(target: usize, batch: usize, count: i32): void {
  for (const end = batch + <usize>count * ELEMENT; batch < end; batch += ELEMENT, target += 32) {
    putInterleaved(target, v128.load(batch), v128.load(batch, IMAG));
  }
}

export function joinLanePowers(target: usize, batch: usize, count: i32): void {
  for (const end = batch + <usize>count * ELEMENT; batch < end; batch += ELEMENT, target += 16) {
    v128.store(target, powerOf(batch));
  }
}
