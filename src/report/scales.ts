import { format } from 'd3-format';
import { scaleLinear, scaleLog } from 'd3-scale';
import type { PlotAxis } from '../runtime/figures.ts';

export type Interval = readonly [number, number];

export interface Tick {
  readonly position: number;
  readonly text: string;
}

export interface Scale {
  readonly label: string;
  /** NaN stays NaN. Infinities, and what a log scale cannot show, land far outside the range. */
  position(value: number): number;
  readonly ticks: readonly Tick[];
}

const FAR_OUTSIDE = 1e5;
const MOST_NAMED_TICKS = 24;
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

function extentOf(data: readonly ArrayLike<number>[], above: number): Interval | undefined {
  let low = Infinity;
  let high = -Infinity;
  for (const values of data) {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (!(value > above && value < Infinity)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : undefined;
}

/** A domain of some width, whatever the data. */
export function domainOf(axis: PlotAxis, data: readonly ArrayLike<number>[]): Interval {
  const isLog = axis.scale === 'log';
  const above = isLog ? 0 : -Infinity;
  const stated = axis.domain?.every((end) => end > above && end < Infinity) ? axis.domain : undefined;
  const [from, to] = stated ?? extentOf(data, above) ?? (isLog ? [1, 10] : [0, 1]);
  if (Math.abs(to - from) > 1e-12 * Math.abs(from)) return [from, to];
  const margin = Math.abs(from) / 10 || 1;
  return isLog ? [from / 10, to * 10] : [from - margin, to + margin];
}

/** Ticks with as many digits as their spacing needs. */
function linearLabels(values: readonly number[]): string[] {
  const largest = Math.max(...values.map(Math.abs));
  const step = Math.abs(values[1] - values[0]) || largest || 1;
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-3));
  const write = format(largest >= 1e7 || largest < 1e-3 ? '.12~e' : `.${decimals}f`);
  return values.map((value) => (value === 0 ? '0' : write(value).replace('e+', 'e').replace('e-', 'e−')));
}

function powerOfTen(exponent: number): string {
  const digits = [...String(Math.abs(exponent))].map((digit) => SUPERSCRIPTS[Number(digit)]);
  return `10${exponent < 0 ? '⁻' : ''}${digits.join('')}`;
}

function linearTicks(domain: Interval, count: number): [number, string][] {
  const values = scaleLinear().domain(domain).ticks(count);
  return linearLabels(values).map((text, index) => [values[index], text]);
}

function logTicks(domain: Interval, count: number): [number, string][] {
  const [low, high] = domain.map(Math.log10).sort((a, b) => a - b);
  if (high - low < 1) return linearTicks(domain, count);
  if (high - low < 3) {
    const values = scaleLog().domain(domain).ticks();
    const kept = values.filter((value) => /^[125]/.test(value.toExponential(0)));
    return kept.map((value) => [value, linearLabels([value])[0]]);
  }
  const exponents = scaleLinear().domain([low, high]).ticks(count).filter(Number.isInteger);
  return exponents.map((exponent) => [10 ** exponent, powerOfTen(exponent)]);
}

function namedTicks(names: readonly string[]): [number, string][] {
  const every = Math.ceil(names.length / MOST_NAMED_TICKS);
  return [...names.entries()].filter(([value]) => value % every === 0);
}

/** Maps an axis onto `range`. A domain that is fitted to `data` is widened by `padding` of itself each way. */
export function fitScale(
  axis: PlotAxis,
  data: readonly ArrayLike<number>[],
  range: Interval,
  { tickCount = 7, padding = 0 } = {},
): Scale {
  const isLog = axis.scale === 'log';
  const warp = isLog ? (value: number): number => Math.log10(Math.max(value, 0)) : Number;
  const [first, last] = domainOf(axis, data).map(warp);
  const margin = axis.domain ? 0 : padding * (last - first);
  const [from, to] = [first - margin, last + margin];
  const gain = (range[1] - range[0]) / (to - from);
  const position = (value: number): number =>
    Math.max(-FAR_OUTSIDE, Math.min(FAR_OUTSIDE, range[0] + (warp(value) - from) * gain));
  const ticks = axis.names
    ? namedTicks(axis.names)
    : isLog
      ? logTicks([10 ** from, 10 ** to], tickCount)
      : linearTicks([from, to], tickCount);
  return {
    label: axis.label,
    position,
    ticks: ticks.map(([value, text]) => ({ position: position(value), text })),
  };
}
