// Takes a clutter map out of a power map. The target may be the source.

/** Large enough for any echo, and small enough that sums of such cells stay finite. */
const LARGEST_RATIO: f32 = 1e20;

// @inline
function storeLanes(target: usize, values: v128, lanesLeft: i32): void {
  if (lanesLeft >= 4) {
    v128.store(target, values);
    return;
  }
  v128.store32_lane(target, values, 0);
  if (lanesLeft > 1) v128.store32_lane(target + 4, values, 1);
  if (lanesLeft > 2) v128.store32_lane(target + 8, values, 2);
}

/** target = source − clutter, or 0 where that is negative. */
export function subtractPower(target: usize, source: usize, clutter: usize, cells: i32): void {
  for (let cell = 0; cell < cells; cell += 4) {
    const at = <usize>cell * 4;
    const excess = f32x4.sub(v128.load(source + at), v128.load(clutter + at));
    storeLanes(target + at, f32x4.pmax(f32x4.splat(0), excess), cells - cell);
  }
}

function hasSubnormal(powers: usize, cells: i32): bool {
  for (let cell = 0; cell + 4 <= cells; cell += 4) {
    const power = v128.load(powers + <usize>cell * 4);
    const isTiny = f32x4.lt(power, f32x4.splat(f32.MIN_NORMAL_VALUE));
    if (v128.any_true(v128.and(isTiny, f32x4.gt(power, f32x4.splat(0))))) return true;
  }
  return false;
}

/**
 * target = source / clutter, where 0 / 0 is 0. Without noise, the sidelobes of a faint echo can underflow, and
 * their ratios would pass for targets. In such a map all that is too small to hold counts as equal.
 */
export function dividePower(target: usize, source: usize, clutter: usize, cells: i32): void {
  const floor = f32x4.splat(hasSubnormal(source, cells) ? f32.MIN_NORMAL_VALUE : -Infinity);
  for (let cell = 0; cell < cells; cell += 4) {
    const at = <usize>cell * 4;
    const ratio = f32x4.div(
      f32x4.pmax(v128.load(source + at), floor),
      f32x4.pmax(v128.load(clutter + at), floor),
    );
    // pmax keeps its first operand when the second is NaN.
    const bounded = f32x4.pmin(f32x4.splat(LARGEST_RATIO), f32x4.pmax(f32x4.splat(0), ratio));
    storeLanes(target + at, bounded, cells - cell);
  }
}

/**
 * mean = (1 − weight) mean + weight × scan. A cell that hears nothing would decay into subnormal numbers and stay
 * there, which many processors multiply a hundred times more slowly, so those become zero.
 */
export function moveTowards(mean: usize, scan: usize, weight: f32, floats: i32): void {
  for (let cell = 0; cell < floats; cell += 4) {
    const at = <usize>cell * 4;
    const kept = f32x4.mul(v128.load(mean + at), f32x4.splat(1 - weight));
    const moved = f32x4.add(kept, f32x4.mul(v128.load(scan + at), f32x4.splat(weight)));
    const isFading = f32x4.eq(v128.load(scan + at), f32x4.splat(0));
    const isSubnormal = f32x4.lt(f32x4.abs(moved), f32x4.splat(f32.MIN_NORMAL_VALUE));
    storeLanes(mean + at, v128.andnot(moved, v128.and(isFading, isSubnormal)), floats - cell);
  }
}
