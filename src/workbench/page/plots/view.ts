/** The part of a plot that is in view. Its coordinates are those of the plane, where every axis is linear. */
import type { Interval } from '../../../report/scales.ts';

export type AxisName = 'x' | 'y';
export type Point = Readonly<Record<AxisName, number>>;
/** Each interval has its lowest end first. */
export type View = Readonly<Record<AxisName, Interval>>;

export const spanOf = ([low, high]: Interval): number => high - low;
export const middleOf = ([low, high]: Interval): number => (low + high) / 2;
export const clamp = (value: number, [low, high]: Interval): number => Math.max(low, Math.min(high, value));
export const holds = ([low, high]: Interval, value: number): boolean => value >= low && value <= high;
export const isInView = (view: View, { x, y }: Point): boolean => holds(view.x, x) && holds(view.y, y);
export const shifted = ([low, high]: Interval, by: number): Interval => [low + by, high + by];

/** `factor` times as wide, with `anchor` where it was, and no narrower than `leastSpan`. */
export function scaled(interval: Interval, factor: number, anchor: number, leastSpan: number): Interval {
  const allowed = Math.max(factor, Math.min(1, leastSpan / spanOf(interval)));
  return [anchor + (interval[0] - anchor) * allowed, anchor + (interval[1] - anchor) * allowed];
}

/** Moved, and if need be shortened, to lie inside `extent`. */
export function within(interval: Interval, extent: Interval): Interval {
  if (spanOf(interval) >= spanOf(extent)) return extent;
  return shifted(interval, Math.max(0, extent[0] - interval[0]) + Math.min(0, extent[1] - interval[1]));
}

/** Moved so that `value` is in it, if it is not. */
export function reaching(interval: Interval, value: number): Interval {
  return holds(interval, value) ? interval : shifted(interval, value - middleOf(interval));
}
