// Multiplies a block of samples by a phasor. Group g, of four samples, takes anchor × turns[g]. The anchor is an
// element with the phasors of a group at the block's centre, so the turns of its two halves are conjugates.
import { imagParts, realParts } from './inline/complex';
import { add, IMAG, productIm, productRe, putInterleaved, sub } from './inline/element';

// @inline
function rotateFour(target: usize, source: usize, cos: v128, sin: v128): void {
  const low = v128.load(source);
  const high = v128.load(source, 16);
  const re = realParts(low, high);
  const im = imagParts(low, high);
  putInterleaved(target, productRe(re, im, cos, sin), productIm(re, im, cos, sin));
}

/** Works from both ends of the block to its centre, since two mirrored groups share four products. */
export function rotateBlock(target: usize, source: usize, samples: i32, anchor: usize, turns: usize): void {
  const anchorRe = v128.load(anchor);
  const anchorIm = v128.load(anchor, IMAG);
  let early: usize = 0;
  let late = <usize>samples * 8 - 32;
  do {
    const cos = v128.load32_splat(turns);
    const sin = v128.load32_splat(turns, 4);
    const reCos = f32x4.mul(anchorRe, cos);
    const imSin = f32x4.mul(anchorIm, sin);
    const reSin = f32x4.mul(anchorRe, sin);
    const imCos = f32x4.mul(anchorIm, cos);
    rotateFour(target + early, source + early, sub(reCos, imSin), add(imCos, reSin));
    rotateFour(target + late, source + late, add(reCos, imSin), sub(imCos, reSin));
    turns += 8;
    early += 32;
    late -= 32;
  } while (early < late);
}

/** The same, to the bit, for `samples` from `first` on within a block. */
export function rotatePart(
  target: usize,
  source: usize,
  first: i32,
  samples: i32,
  anchor: usize,
  turns: usize,
): void {
  const anchorRe = v128.load(anchor);
  const anchorIm = v128.load(anchor, IMAG);
  for (let n = first, end = first + samples; n < end; ) {
    const turn = turns + <usize>(n >> 2) * 8;
    const at = <usize>(n - first) * 8;
    if ((n & 3) === 0 && n + 4 <= end) {
      const cos = v128.load32_splat(turn);
      const sin = v128.load32_splat(turn, 4);
      rotateFour(
        target + at,
        source + at,
        productRe(anchorRe, anchorIm, cos, sin),
        productIm(anchorRe, anchorIm, cos, sin),
      );
      n += 4;
    } else {
      rotateOne(target + at, source + at, anchor + <usize>(n & 3) * 4, turn);
      n++;
    }
  }
}

// @inline
function rotateOne(target: usize, source: usize, lane: usize, turn: usize): void {
  const cos = load<f32>(lane) * load<f32>(turn) - load<f32>(lane, IMAG) * load<f32>(turn, 4);
  const sin = load<f32>(lane) * load<f32>(turn, 4) + load<f32>(lane, IMAG) * load<f32>(turn);
  const re = load<f32>(source);
  const im = load<f32>(source, 4);
  store<f32>(target, re * cos - im * sin);
  store<f32>(target, re * sin + im * cos, 4);
}
