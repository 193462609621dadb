// A mixed-radix Stockham FFT of four transforms at once, one in each SIMD lane.
//
// A batch is an array of elements, and an element is a vector of real parts and then one of imaginary parts.
// A pass of radix r splits transforms of length r·m, interleaved `stride` apart, into r of length m:
//   y[q + stride (r p + k)] = w^(pk) Σ_j x[q + stride (p + j m)] e^(−2πi jk/r),     w = e^(−2πi/(r m))
// It reads one batch and writes another, which leaves the result in order with no bit reversal.

const ELEMENT: usize = 32;
const IMAG: usize = 16;

// @inline
function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

// @inline
function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

// @inline
function times(a: v128, factor: f32): v128 {
  return f32x4.mul(a, f32x4.splat(factor));
}

// @inline
function put(element: usize, re: v128, im: v128): void {
  v128.store(element, re);
  v128.store(element, im, IMAG);
}

/** Stores (re + i im) × twiddle. The last pass, whose twiddles are all 1, skips the product. */
// @inline
function putTurned(element: usize, re: v128, im: v128, twiddle: usize, turn: bool): void {
  if (turn) {
    const cos = v128.load32_splat(twiddle);
    const sin = v128.load32_splat(twiddle, 4);
    put(element, sub(f32x4.mul(re, cos), f32x4.mul(im, sin)), add(f32x4.mul(re, sin), f32x4.mul(im, cos)));
  } else {
    put(element, re, im);
  }
}

// Each butterfly reads elements `gap` bytes apart from x, and writes them `step` bytes apart from y.

// @inline
function butterfly2(y: usize, step: usize, x: usize, gap: usize, twiddles: usize, turn: bool): void {
  const aRe = v128.load(x);
  const aIm = v128.load(x, IMAG);
  const bRe = v128.load(x + gap);
  const bIm = v128.load(x + gap, IMAG);
  put(y, add(aRe, bRe), add(aIm, bIm));
  putTurned(y + step, sub(aRe, bRe), sub(aIm, bIm), twiddles, turn);
}

// @inline
function butterfly3(y: usize, step: usize, x: usize, gap: usize, twiddles: usize, turn: bool): void {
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
function butterfly4(y: usize, step: usize, x: usize, gap: usize, twiddles: usize, turn: bool): void {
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
function butterfly5(y: usize, step: usize, x: usize, gap: usize, twiddles: usize, turn: bool): void {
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

/** Each radix has a function of its own, in which this loop keeps only that butterfly and spills no register. */
// @inline
function pass(radix: usize, y: usize, x: usize, m: usize, step: usize, twiddles: usize): void {
  const turn = m > 1;
  const gap = m * step;
  for (const end = x + gap; x < end; y += (radix - 1) * step, twiddles += (radix - 1) * 8) {
    for (const groupEnd = x + step; x < groupEnd; x += ELEMENT, y += ELEMENT) {
      if (radix === 2) butterfly2(y, step, x, gap, twiddles, turn);
      else if (radix === 3) butterfly3(y, step, x, gap, twiddles, turn);
      else if (radix === 4) butterfly4(y, step, x, gap, twiddles, turn);
      else butterfly5(y, step, x, gap, twiddles, turn);
    }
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
  for (const end = batch + <usize>count * ELEMENT; batch < end; batch += ELEMENT, factors += 8) {
    putTurned(batch, v128.load(batch), v128.load(batch, IMAG), factors, true);
    v128.store(batch, times(v128.load(batch, IMAG), imagSign), IMAG);
  }
}
