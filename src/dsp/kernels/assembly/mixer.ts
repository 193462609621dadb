import { imagParts, realParts } from './inline/complex';
import { productIm, productRe, putInterleaved } from './inline/element';

// @inline
function rotateFour(
  target: usize,
  source: usize,
  cosines: usize,
  sines: usize,
  anchorCos: v128,
  anchorSin: v128,
): void {
  const tableCos = v128.load(cosines);
  const tableSin = v128.load(sines);
  const cos = productRe(tableCos, tableSin, anchorCos, anchorSin);
  const sin = productIm(tableCos, tableSin, anchorCos, anchorSin);
  const low = v128.load(source);
  const high = v128.load(source, 16);
  const re = realParts(low, high);
  const im = imagParts(low, high);
  putInterleaved(target, productRe(re, im, cos, sin), productIm(re, im, cos, sin));
}

/** target = source × (cosines + i sines) × anchor. The anchor carries the phase at which the tables start. */
export function rotate(
  target: usize,
  source: usize,
  cosines: usize,
  sines: usize,
  samples: i32,
  anchorRe: f32,
  anchorIm: f32,
): void {
  const anchorCos = f32x4.splat(anchorRe);
  const anchorSin = f32x4.splat(anchorIm);
  const end = cosines + <usize>samples * 4;
  const lastEight = end - 32;
  if (samples >= 8) {
    do {
      rotateFour(target, source, cosines, sines, anchorCos, anchorSin);
      rotateFour(target + 32, source + 32, cosines + 16, sines + 16, anchorCos, anchorSin);
      target += 64;
      source += 64;
      cosines += 32;
      sines += 32;
    } while (cosines <= lastEight);
  }
  for (; cosines < end; cosines += 4, sines += 4, source += 8, target += 8) {
    const cos = load<f32>(cosines) * anchorRe - load<f32>(sines) * anchorIm;
    const sin = load<f32>(cosines) * anchorIm + load<f32>(sines) * anchorRe;
    const re = load<f32>(source);
    const im = load<f32>(source, 4);
    store<f32>(target, re * cos - im * sin);
    store<f32>(target, re * sin + im * cos, 4);
  }
}
