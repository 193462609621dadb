// Line-by-line kernels of the CFAR detectors. Where a count is in `floats` it is a multiple of four.

// @inline
function loadSum(a: usize, b: usize): v128 {
  return f32x4.add(v128.load(a), v128.load(b));
}

// @inline
function addAt(at: usize, target: usize, a: usize, b: usize, c: usize, d: usize, e: usize, hasE: bool): void {
  const four = f32x4.add(loadSum(a + at, b + at), loadSum(c + at, d + at));
  v128.store(target + at, hasE ? f32x4.add(four, v128.load(e + at)) : four);
}

/** Four vectors a turn, since moving six addresses on costs as much as the sum. */
// @inline
function addLines(
  target: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  e: usize,
  hasE: bool,
  floats: i32,
): void {
  for (
    const end = target + <usize>(floats & ~15) * 4;
    target < end;
    target += 64, a += 64, b += 64, c += 64, d += 64, e += 64
  ) {
    addAt(0, target, a, b, c, d, e, hasE);
    addAt(16, target, a, b, c, d, e, hasE);
    addAt(32, target, a, b, c, d, e, hasE);
    addAt(48, target, a, b, c, d, e, hasE);
  }
  for (let at: usize = 0; at < <usize>(floats & 15) * 4; at += 16) addAt(at, target, a, b, c, d, e, hasE);
}

export function addFourLines(target: usize, a: usize, b: usize, c: usize, d: usize, floats: i32): void {
  addLines(target, a, b, c, d, 0, false, floats);
}

export function addFiveLines(
  target: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  e: usize,
  floats: i32,
): void {
  addLines(target, a, b, c, d, e, true, floats);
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

/** Lists the columns where power > factor × level, and gives their number. */
export function listAbove(list: usize, power: usize, level: usize, factor: f32, cells: i32): i32 {
  const factors = f32x4.splat(factor);
  let count = 0;
  for (let column = 0; column < cells; column += 4) {
    const at = <usize>column * 4;
    const isAbove = f32x4.gt(v128.load(power + at), f32x4.mul(v128.load(level + at), factors));
    if (v128.any_true(isAbove)) count = appendColumns(list, count, isAbove, column, cells);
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
