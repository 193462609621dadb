// Transforms of two to five elements, with the twiddles of their outputs.
import { add, IMAG, put, putProduct, sub } from './element';

// @inline
function times(a: v128, factor: f32): v128 {
  return f32x4.mul(a, f32x4.splat(factor));
}

/** The first butterfly of a span, whose twiddles are all 1, skips the product. */
// @inline
function putTurned(element: usize, re: v128, im: v128, twiddle: usize, turn: bool): void {
  if (turn) putProduct(element, re, im, twiddle);
  else put(element, re, im);
}

// Each butterfly reads elements `gap` bytes apart from x, and writes them `step` bytes apart from y.

// @inline
export function butterfly2(y: usize, step: usize, x: usize, gap: usize, twiddles: usize, turn: bool): void {
  const aRe = v128.load(x);
  const aIm = v128.load(x, IMAG);
  const bRe = v128.load(x + gap);
  const bIm = v128.load(x + gap, IMAG);
  put(y, add(aRe, bRe), add(aIm, bIm));
  putTurned(y + step, sub(aRe, bRe), sub(aIm, bIm), twiddles, turn);
}

// @inline
export function butterfly3(y: usize, step: usize, x: usize, gap: usize, twiddles: usize, turn: bool): void {
  const SIN_120: f32 = 0.8660254037844386;
  const sumRe = add(v128.load(x + gap), v128.load(x + 2 * gap));
  const sumIm = add(v128.load(x + gap, IMAG), v128.load(x + 2 * gap, IMAG));
  const oddRe = times(sub(v128.load(x + gap), v128.load(x + 2 * gap)), SIN_120);
  const oddIm = times(sub(v128.load(x + gap, IMAG), v128.load(x + 2 * gap, IMAG)), SIN_120);
  const firstRe = v128.load(x);
  const firstIm = v128.load(x, IMAG);
  const evenRe = sub(firstRe, times(sumRe, 0.5));
  const evenIm = sub(firstIm, times(sumIm, 0.5));
  put(y, add(firstRe, sumRe), add(firstIm, sumIm));
  putTurned(y + step, add(evenRe, oddIm), sub(evenIm, oddRe), twiddles, turn);
  putTurned(y + 2 * step, sub(evenRe, oddIm), add(evenIm, oddRe), twiddles + 8, turn);
}

// @inline
export function butterfly4(y: usize, step: usize, x: usize, gap: usize, twiddles: usize, turn: bool): void {
  const aRe = v128.load(x);
  const aIm = v128.load(x, IMAG);
  const cRe = v128.load(x + 2 * gap);
  const cIm = v128.load(x + 2 * gap, IMAG);
  const evenSumRe = add(aRe, cRe);
  const evenSumIm = add(aIm, cIm);
  const evenDiffRe = sub(aRe, cRe);
  const evenDiffIm = sub(aIm, cIm);
  const bRe = v128.load(x + gap);
  const bIm = v128.load(x + gap, IMAG);
  const dRe = v128.load(x + 3 * gap);
  const dIm = v128.load(x + 3 * gap, IMAG);
  const oddSumRe = add(bRe, dRe);
  const oddSumIm = add(bIm, dIm);
  const oddDiffRe = sub(bRe, dRe);
  const oddDiffIm = sub(bIm, dIm);
  put(y, add(evenSumRe, oddSumRe), add(evenSumIm, oddSumIm));
  putTurned(y + 2 * step, sub(evenSumRe, oddSumRe), sub(evenSumIm, oddSumIm), twiddles + 8, turn);
  putTurned(y + step, add(evenDiffRe, oddDiffIm), sub(evenDiffIm, oddDiffRe), twiddles, turn);
  putTurned(y + 3 * step, sub(evenDiffRe, oddDiffIm), add(evenDiffIm, oddDiffRe), twiddles + 16, turn);
}

// @inline
export function butterfly5(y: usize, step: usize, x: usize, gap: usize, twiddles: usize, turn: bool): void {
  const COS_72: f32 = 0.30901699437494745;
  const COS_144: f32 = -0.8090169943749473;
  const SIN_72: f32 = 0.9510565162951535;
  const SIN_144: f32 = 0.5877852522924732;
  const outerSumRe = add(v128.load(x + gap), v128.load(x + 4 * gap));
  const outerSumIm = add(v128.load(x + gap, IMAG), v128.load(x + 4 * gap, IMAG));
  const outerDiffRe = sub(v128.load(x + gap), v128.load(x + 4 * gap));
  const outerDiffIm = sub(v128.load(x + gap, IMAG), v128.load(x + 4 * gap, IMAG));
  const innerSumRe = add(v128.load(x + 2 * gap), v128.load(x + 3 * gap));
  const innerSumIm = add(v128.load(x + 2 * gap, IMAG), v128.load(x + 3 * gap, IMAG));
  const innerDiffRe = sub(v128.load(x + 2 * gap), v128.load(x + 3 * gap));
  const innerDiffIm = sub(v128.load(x + 2 * gap, IMAG), v128.load(x + 3 * gap, IMAG));
  const firstRe = v128.load(x);
  const firstIm = v128.load(x, IMAG);
  put(y, add(firstRe, add(outerSumRe, innerSumRe)), add(firstIm, add(outerSumIm, innerSumIm)));

  // Outputs k and 5 − k share a cosine part and have opposite sine parts.
  const even1Re = add(firstRe, add(times(outerSumRe, COS_72), times(innerSumRe, COS_144)));
  const even1Im = add(firstIm, add(times(outerSumIm, COS_72), times(innerSumIm, COS_144)));
  const odd1Re = add(times(outerDiffRe, SIN_72), times(innerDiffRe, SIN_144));
  const odd1Im = add(times(outerDiffIm, SIN_72), times(innerDiffIm, SIN_144));
  putTurned(y + step, add(even1Re, odd1Im), sub(even1Im, odd1Re), twiddles, turn);
  putTurned(y + 4 * step, sub(even1Re, odd1Im), add(even1Im, odd1Re), twiddles + 24, turn);

  const even2Re = add(firstRe, add(times(outerSumRe, COS_144), times(innerSumRe, COS_72)));
  const even2Im = add(firstIm, add(times(outerSumIm, COS_144), times(innerSumIm, COS_72)));
  const odd2Re = sub(times(outerDiffRe, SIN_144), times(innerDiffRe, SIN_72));
  const odd2Im = sub(times(outerDiffIm, SIN_144), times(innerDiffIm, SIN_72));
  putTurned(y + 2 * step, add(even2Re, odd2Im), sub(even2Im, odd2Re), twiddles + 8, turn);
  putTurned(y + 3 * step, sub(even2Re, odd2Im), add(even2Im, odd2Re), twiddles + 16, turn);
}
