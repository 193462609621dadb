// Rounds to whole steps and clips, as an analogue-to-digital converter does.

/** Levels are counted in steps. Returns how many values were clipped. The target may be the source. */
export function quantize(
  target: usize,
  source: usize,
  floats: i32,
  step: f32,
  lowest: f32,
  highest: f32,
): i32 {
  const bytes = <usize>floats * 4;
  const steps = f32x4.splat(step);
  let clipped = 0;
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    const levels = f32x4.nearest(f32x4.div(v128.load(source + at), steps));
    const limited = f32x4.pmin(f32x4.pmax(levels, f32x4.splat(lowest)), f32x4.splat(highest));
    clipped += popcnt(i32x4.bitmask(f32x4.ne(limited, levels)));
    v128.store(target + at, f32x4.mul(limited, steps));
  }
  for (; at < bytes; at += 4) {
    const level = nearest<f32>(load<f32>(source + at) / step);
    const limited = min<f32>(max<f32>(level, lowest), highest);
    clipped += i32(limited != level);
    store<f32>(target + at, limited * step);
  }
  return clipped;
}
