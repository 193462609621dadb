// A batch holds four sequences, one in each SIMD lane. It is an array of elements, and an element is a vector
// of real parts and then one of imaginary parts.
import { highHalves, lowHalves, zipHigh, zipLow } from './complex';

export const ELEMENT: usize = 32;
export const IMAG: usize = 16;

// @inline
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

// @inline
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

/** The real part of (re + i im)(cos + i sin). */
// @inline
export function productRe(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return sub(f32x4.mul(re, cos), f32x4.mul(im, sin));
}

// @inline
export function productIm(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return add(f32x4.mul(re, sin), f32x4.mul(im, cos));
}

// @inline
export function put(element: usize, re: v128, im: v128): void {
  v128.store(element, re);
  v128.store(element, im, IMAG);
}

/** Stores (re + i im) × the one complex number at `factor`. */
// @inline
export function putProduct(element: usize, re: v128, im: v128, factor: usize): void {
  const cos = v128.load32_splat(factor);
  const sin = v128.load32_splat(factor, 4);
  put(element, productRe(re, im, cos, sin), productIm(re, im, cos, sin));
}

/** Stores the four lanes as four consecutive complex numbers. */
// @inline
export function putInterleaved(target: usize, re: v128, im: v128): void {
  put(target, zipLow(re, im), zipHigh(re, im));
}

// @inline
export function powerOf(element: usize): v128 {
  const re = v128.load(element);
  const im = v128.load(element, IMAG);
  return add(f32x4.mul(re, re), f32x4.mul(im, im));
}

/** Stores the transpose of the 4 × 4 matrix whose rows are w, x, y and z. */
// @inline
export function storeTransposed(
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  w: v128,
  x: v128,
  y: v128,
  z: v128,
): void {
  const upperLeft = zipLow(w, x);
  const lowerLeft = zipLow(y, z);
  const upperRight = zipHigh(w, x);
  const lowerRight = zipHigh(y, z);
  v128.store(a, lowHalves(upperLeft, lowerLeft));
  v128.store(b, highHalves(upperLeft, lowerLeft));
  v128.store(c, lowHalves(upperRight, lowerRight));
  v128.store(d, highHalves(upperRight, lowerRight));
}
