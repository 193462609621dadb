// Kernels of the ordered-statistic CFAR's screen. src/dsp/detection/rank-screen.ts explains it.

/**
 * One line of a summed-area table: each entry counts the powers of at least `level` in its own column and in
 * every `stride`th before it, and adds the entry of `above`. `stride` zeros must stand before `running`.
 */
export function countAtLevel(
  table: usize,
  above: usize,
  running: usize,
  power: usize,
  level: f32,
  stride: i32,
  cells: i32,
): void {
  const back = <usize>stride * 4;
  for (let at: usize = 0; at < <usize>cells * 4; at += 4) {
    const count = load<i32>(running + at - back) + <i32>(load<f32>(power + at) >= level);
    store<i32>(running + at, count);
    store<i32>(table + at, count + load<i32>(above + at));
  }
}

// @inline
function countInBox(lowerLeft: usize, upperLeft: usize, width: usize): v128 {
  const right = i32x4.sub(v128.load(lowerLeft + width), v128.load(upperLeft + width));
  return i32x4.sub(right, i32x4.sub(v128.load(lowerLeft), v128.load(upperLeft)));
}

/**
 * Sets to −∞ each power that is no more than factor × level, where the table counts more than `spare` cells in
 * the window and outside the guard. Gives how many are left. Widths are in bytes, and `floats` a multiple of four.
 */
export function strikeOut(
  powers: usize,
  windowLower: usize,
  windowUpper: usize,
  windowWidth: usize,
  guardLower: usize,
  guardUpper: usize,
  guardWidth: usize,
  spare: i32,
  level: f32,
  factor: f32,
  floats: i32,
): i32 {
  const struck = f32x4.splat(-Infinity);
  let left = 0;
  for (let at: usize = 0; at < <usize>floats * 4; at += 16) {
    const power = v128.load(powers + at);
    const count = i32x4.sub(
      countInBox(windowLower + at, windowUpper + at, windowWidth),
      countInBox(guardLower + at, guardUpper + at, guardWidth),
    );
    const isLow = f32x4.le(f32x4.div(power, f32x4.splat(factor)), f32x4.splat(level));
    const kept = v128.bitselect(struck, power, v128.and(isLow, i32x4.gt_s(count, i32x4.splat(spare))));
    v128.store(powers + at, kept);
    left += popcnt(i32x4.bitmask(f32x4.gt(kept, struck)));
  }
  return left;
}
