// Line-by-line kernels of the CFAR detectors. Where a count is in `floats` it is a multiple of four.
import { put } from './inline/element';

// @inline
function loadSum(a: usize, b: usize): v128 {
  return f32x4.add(v128.load(a), v128.load(b));
}

/** The sum of the one or more lines whose addresses are listed from `list` to `listEnd`. */
export function addLines(target: usize, list: usize, listEnd: usize, floats: i32): void {
  const bytes = <usize>floats * 4;
  let at: usize = 0;
  // Six sums and six loads fill the registers.
  for (; at + 96 <= bytes; at += 96) {
    let line = load<usize>(list) + at;
    let a = v128.load(line);
    let b = v128.load(line, 16);
    let c = v128.load(line, 32);
    let d = v128.load(line, 48);
    let e = v128.load(line, 64);
    let f = v128.load(line, 80);
    for (let entry = list + 4; entry < listEnd; entry += 4) {
      line = load<usize>(entry) + at;
      a = f32x4.add(a, v128.load(line));
      b = f32x4.add(b, v128.load(line, 16));
      c = f32x4.add(c, v128.load(line, 32));
      d = f32x4.add(d, v128.load(line, 48));
      e = f32x4.add(e, v128.load(line, 64));
      f = f32x4.add(f, v128.load(line, 80));
    }
    put(target + at, a, b);
    put(target + at + 32, c, d);
    put(target + at + 64, e, f);
  }
  for (; at < bytes; at += 16) {
    let sum = v128.load(load<usize>(list) + at);
    for (let entry = list + 4; entry < listEnd; entry += 4)
      sum = f32x4.add(sum, v128.load(load<usize>(entry) + at));
    v128.store(target + at, sum);
  }
}

/** start = oldStart + incoming, and target = base + end + start. */
export function slideLine(
  target: usize,
  base: usize,
  end: usize,
  start: usize,
  oldStart: usize,
  incoming: usize,
  floats: i32,
): void {
  for (let at: usize = 0; at < <usize>floats * 4; at += 16) {
    const grown = loadSum(oldStart + at, incoming + at);
    v128.store(start + at, grown);
    v128.store(target + at, f32x4.add(loadSum(base + at, end + at), grown));
  }
}

/** Continues a line round the circle, for `margin` cells before its start and after its end. */
export function wrapLine(line: usize, cells: i32, margin: i32): void {
  const bytes = <usize>cells * 4;
  for (let at: usize = 0; at < <usize>margin * 4; at += 4) {
    store<f32>(line + bytes + at, load<f32>(line + at));
    store<f32>(line - 4 - at, load<f32>(line + bytes - 4 - at));
  }
}

/** The greater of the two weighted lines if `choice` is positive, the smaller if negative, else their sum. */
export function combineLines(
  target: usize,
  a: usize,
  weightA: f32,
  b: usize,
  weightB: f32,
  choice: i32,
  floats: i32,
): void {
  for (let at: usize = 0; at < <usize>floats * 4; at += 16) {
    const first = f32x4.mul(v128.load(a + at), f32x4.splat(weightA));
    const second = f32x4.mul(v128.load(b + at), f32x4.splat(weightB));
    if (choice > 0) v128.store(target + at, f32x4.pmax(first, second));
    else if (choice < 0) v128.store(target + at, f32x4.pmin(first, second));
    else v128.store(target + at, f32x4.add(first, second));
  }
}

/** Appends to a list of `count` columns those of the four from `column` that `lanes` marks and that exist. */
// @inline
function appendColumns(list: usize, count: i32, lanes: v128, column: i32, cells: i32): i32 {
  let listed = count;
  for (let marks = i32x4.bitmask(lanes); marks != 0; marks &= marks - 1) {
    const marked = column + ctz(marks);
    if (marked >= cells) break;
    store<i32>(list + <usize>listed * 4, marked);
    listed++;
  }
  return listed;
}

// @inline
function isAbove(power: usize, level: usize, factors: v128): v128 {
  return f32x4.gt(v128.load(power), f32x4.mul(v128.load(level), factors));
}

/** Lists the columns where power > factor × level, and gives their number. */
export function listAbove(list: usize, power: usize, level: usize, factor: f32, cells: i32): i32 {
  const factors = f32x4.splat(factor);
  let count = 0;
  for (let column = 0; column < cells; column += 16, power += 64, level += 64) {
    const a = isAbove(power, level, factors);
    const b = isAbove(power + 16, level + 16, factors);
    const c = isAbove(power + 32, level + 32, factors);
    const d = isAbove(power + 48, level + 48, factors);
    if (!v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) continue;
    for (let at = 0; at < 16; at += 4) {
      count = appendColumns(
        list,
        count,
        isAbove(power + 4 * at, level + 4 * at, factors),
        column + at,
        cells,
      );
    }
  }
  return count;
}

/**
 * Lists the columns where power > factor × the reference cell of the given rank. That needs no sorting:
 * a cell has failed once too many reference cells reach its power / factor, which most soon do.
 * The reference cells lie at `byteOffsets` from the same column of `centres`. A power of −∞ has failed already.
 */
export function listAboveRank(
  list: usize,
  power: usize,
  centres: usize,
  byteOffsets: usize,
  references: i32,
  rank: i32,
  factor: f32,
  cells: i32,
): i32 {
  let count = 0;
  for (let column = 0; column < cells; column += 4) {
    const centre = centres + <usize>column * 4;
    const bar = f32x4.div(v128.load(power + <usize>column * 4), f32x4.splat(factor));
    let spare = v128.or(i32x4.splat(references - rank), f32x4.eq(bar, f32x4.splat(-Infinity)));
    for (let next = 0; next < references && i32x4.bitmask(spare) != 15; ) {
      for (const end = min(next + 16, references); next < end; next++) {
        const reference = v128.load(centre + load<usize>(byteOffsets + <usize>next * 4));
        spare = i32x4.add(spare, f32x4.ge(reference, bar));
      }
    }
    count = appendColumns(list, count, v128.not(spare), column, cells);
  }
  return count;
}
