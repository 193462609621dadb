// Moves interleaved complex data into and out of the batches of fft.ts. Rows a to d are its four lanes.
import { highHalves, imagParts, lowHalves, realParts, zipHigh, zipLow } from './inline/complex';
import { ELEMENT, powerOf, storeTransposed } from './inline/element';

export function gatherRows(batch: usize, count: i32, a: usize, b: usize, c: usize, d: usize): void {
  const bytes = <usize>count * 8;
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16, batch += 2 * ELEMENT) {
    const w = v128.load(a + at);
    const x = v128.load(b + at);
    storeTransposed(batch, batch + 16, batch + 32, batch + 48, w, x, v128.load(c + at), v128.load(d + at));
  }
  if (at < bytes) {
    const upper = zipLow(v128.load(a + at), v128.load(b + at));
    const lower = zipLow(v128.load(c + at), v128.load(d + at));
    v128.store(batch, lowHalves(upper, lower));
    v128.store(batch, highHalves(upper, lower), 16);
  }
}

const ROWS_AHEAD = 16;

/** WebAssembly has no prefetch. Reading a word of each cache line lets many misses overlap. */
// @inline
function touch(source: usize, bytes: usize, rowBytes: usize, rows: i32): u32 {
  let words: u32 = 0;
  for (let at: usize = 0; at < bytes; at += 64) {
    for (let row = 0; row < rows; row++) words |= load<u32>(source + at + <usize>row * rowBytes);
  }
  return words;
}

/**
 * Fills `batches` consecutive batches, `batchBytes` apart, from four columns each, times `factor`. The result
 * only keeps the compiler from dropping `touch`.
 */
export function gatherColumns(
  firstBatch: usize,
  batchBytes: usize,
  batches: i32,
  source: usize,
  rowBytes: usize,
  rows: i32,
  factor: f32,
): u32 {
  const factors = f32x4.splat(factor);
  let touched: u32 = 0;
  for (let row = 0; row < rows; row++, source += rowBytes, firstBatch += ELEMENT) {
    if (row % ROWS_AHEAD === 0)
      touched |= touch(source, <usize>batches * 32, rowBytes, min(ROWS_AHEAD, rows - row));
    const end = source + <usize>batches * 32;
    for (let from = source, to = firstBatch; from < end; from += 32, to += batchBytes) {
      const low = v128.load(from);
      const high = v128.load(from, 16);
      v128.store(to, f32x4.mul(realParts(low, high), factors));
      v128.store(to, f32x4.mul(imagParts(low, high), factors), 16);
    }
  }
  return touched;
}

export function scatterRows(batch: usize, count: i32, a: usize, b: usize, c: usize, d: usize): void {
  const bytes = <usize>count * 8;
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16, batch += 2 * ELEMENT) {
    const w = v128.load(batch);
    const x = v128.load(batch, 16);
    storeTransposed(a + at, b + at, c + at, d + at, w, x, v128.load(batch, 32), v128.load(batch, 48));
  }
  if (at < bytes) {
    const im = v128.load(batch, 16);
    v128.store64_lane(a + at, zipLow(v128.load(batch), im), 0);
    v128.store64_lane(b + at, zipLow(v128.load(batch), im), 1);
    v128.store64_lane(c + at, zipHigh(v128.load(batch), im), 0);
    v128.store64_lane(d + at, zipHigh(v128.load(batch), im), 1);
  }
}

export function scatterPowerRows(batch: usize, count: i32, a: usize, b: usize, c: usize, d: usize): void {
  const bytes = <usize>count * 4;
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16, batch += 4 * ELEMENT) {
    const w = powerOf(batch);
    const x = powerOf(batch + ELEMENT);
    storeTransposed(
      a + at,
      b + at,
      c + at,
      d + at,
      w,
      x,
      powerOf(batch + 2 * ELEMENT),
      powerOf(batch + 3 * ELEMENT),
    );
  }
  for (; at < bytes; at += 4, batch += ELEMENT) {
    const powers = powerOf(batch);
    v128.store32_lane(a + at, powers, 0);
    v128.store32_lane(b + at, powers, 1);
    v128.store32_lane(c + at, powers, 2);
    v128.store32_lane(d + at, powers, 3);
  }
}
