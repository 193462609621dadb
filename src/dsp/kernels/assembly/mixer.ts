import { multiplyPairs } from './inline/complex';

/** target = source × phasors × anchor. The anchor carries the phase at which the table starts. */
export function rotate(
  target: usize,
  source: usize,
  phasors: usize,
  samples: i32,
  anchorRe: f32,
  anchorIm: f32,
): void {
  const anchor = f32x4(anchorRe, anchorIm, anchorRe, anchorIm);
  const bytes = <usize>samples * 8;
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    v128.store(
      target + at,
      multiplyPairs(v128.load(source + at), multiplyPairs(v128.load(phasors + at), anchor)),
    );
  }
  if (at < bytes) {
    const turned = multiplyPairs(v128.load(source + at), multiplyPairs(v128.load(phasors + at), anchor));
    v128.store64_lane(target + at, turned, 0);
  }
}
