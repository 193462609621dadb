/** The values that one variable takes, as `--vary` and a sweep file write them. */
import { range } from 'd3-array';
import type { Random } from '../dsp/random.ts';
import { InputError } from '../errors.ts';
import { formatUtc, parseUtc } from '../formats/dates.ts';
import { LIMITS } from '../limits.ts';
import { suggestName } from '../suggest.ts';

export type Draw =
  | { readonly law: 'uniform' | 'loguniform'; readonly low: number; readonly high: number }
  | { readonly law: 'normal'; readonly mean: number; readonly deviation: number }
  | { readonly law: 'choice'; readonly choices: readonly unknown[] };

export type Variation = { readonly values: readonly unknown[] } | Draw;

/** A value as a table shows it. */
export type Cell = string | number | null;

const LAWS = ['uniform', 'loguniform', 'normal', 'choice'];
const NUMBER = String.raw`[-+−]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const WHOLE_NUMBER = new RegExp(`^${NUMBER}$`, 'i');
const NUMBER_RANGE = new RegExp(
  String.raw`^(${NUMBER})\s*(?::|\.\.)\s*(${NUMBER})(?:\s*:\s*(x?)(${NUMBER}))?$`,
  'i',
);
const TIME_RANGE = new RegExp(
  String.raw`^(\d{4}-\d\d-[^/\\]+?)\.\.(\d{4}-\d\d-.+?):(${NUMBER})(s|min|h|d)$`,
  'i',
);
const UNIT_MS: Readonly<Record<string, number>> = { s: 1e3, min: 60e3, h: 3600e3, d: 86_400e3 };
/** Fewer than a double has, so that 0.1 + 0.2 comes out as it was meant. */
const KEPT_DIGITS = 13;

const toNumber = (text: string): number => Number(text.replace('−', '-'));

/** Text becomes a number only where that loses nothing, so "007" and a long row of chips stay text. */
export function cellOf(value: unknown): Cell {
  if (value === undefined) return null;
  if (typeof value === 'number') return value;
  if (typeof value !== 'string') return JSON.stringify(value);
  const isPlain = WHOLE_NUMBER.test(value) && !/^0\d|^\d{16}/.test(value) && Number.isFinite(toNumber(value));
  return isPlain ? toNumber(value) : value;
}

/** Splits at the commas that are outside brackets and double quotes. */
function itemsOf(text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|[^,"()[\]{}]+|./gs)) {
    if (/^[([{]$/.test(token)) depth++;
    if (/^[)\]}]$/.test(token)) depth--;
    if (token === ',' && depth <= 0) items.push('');
    else items[items.length - 1] += token;
  }
  if (depth > 0) throw new InputError('a bracket is never closed');
  if (items.some((item) => item.trim() === '')) throw new InputError('a value is missing. Write a,b,c.');
  return items.map((item) => item.trim());
}

/** How many values there are from 0 to `steps`. */
function countOf(item: string, steps: number): number {
  const count = Math.floor(steps + 1e-9) + 1;
  if (!(count >= 1 && count < Infinity)) {
    throw new InputError(`the range ${item} never reaches its end. Write first:last:step, such as 6:20:0.5.`);
  }
  if (count === 1 && steps > 0) {
    throw new InputError(
      `the step of ${item} is longer than the range. Write first:last:step, such as 6:20:0.5.`,
    );
  }
  checkPointCount(count);
  return count;
}

export function checkPointCount(count: number): void {
  if (count <= LIMITS.sweepPoints) return;
  throw new InputError(`a sweep may have ${LIMITS.sweepPoints} points, and this one has ${count} or more`);
}

function numberRange([item, from, to, isFactor, by = '1']: RegExpMatchArray): number[] {
  const [first, last, step] = [from, to, by].map(toNumber);
  if (isFactor) {
    const count = countOf(item, Math.log(last / first) / Math.log(step));
    return range(count).map((i) => Number((first * step ** i).toPrecision(KEPT_DIGITS)));
  }
  const size = Math.max(Math.abs(first), Math.abs(last));
  const decimals = Math.min(100, Math.max(0, KEPT_DIGITS - Math.ceil(Math.log10(size))));
  return range(countOf(item, (last - first) / step)).map(
    (i) => Number((first + i * step).toFixed(decimals)) + 0,
  );
}

function timeRange([item, from, to, by, unit]: RegExpMatchArray): string[] {
  const [firstMs, lastMs] = [from, to].map((text) => +parseUtc(text));
  const stepMs = toNumber(by) * UNIT_MS[unit.toLowerCase()];
  return range(countOf(item, (lastMs - firstMs) / stepMs)).map((i) =>
    formatUtc(new Date(firstMs + i * stepMs)),
  );
}

function valuesOf(text: string): unknown[] {
  let count = 0;
  return itemsOf(text).flatMap((item): unknown[] => {
    const [numbers, times] = [item.match(NUMBER_RANGE), item.match(TIME_RANGE)];
    const quoted = item.match(/^"(.*)"$/s)?.[1].replaceAll('\\"', '"');
    const values = numbers ? numberRange(numbers) : times ? timeRange(times) : [quoted ?? item];
    count += values.length;
    checkPointCount(count);
    return values;
  });
}

function drawOf(name: string, inside: string): Draw {
  const law = name.toLowerCase().replace('-', '');
  if (!LAWS.includes(law))
    throw new InputError(`there is no random draw "${name}". ${suggestName(name, LAWS)}`);
  if (law === 'choice') return { law, choices: valuesOf(inside) };
  const [first, second, ...more] = itemsOf(inside).map(toNumber);
  const isPair = Number.isFinite(first) && Number.isFinite(second) && more.length === 0;
  if (law === 'normal') {
    if (isPair && second > 0) return { law, mean: first, deviation: second };
    throw new InputError('write normal(mean,deviation), with a deviation above 0');
  }
  if (isPair && first < second && (law === 'uniform' || first > 0)) {
    return { law: law as 'uniform' | 'loguniform', low: first, high: second };
  }
  throw new InputError(`write ${law}(low,high), with ${law === 'uniform' ? '' : '0 < '}low < high`);
}

/** A list is taken as it is. Text holds values and ranges between commas, or else one random draw. */
export function parseVariation(written: string | readonly unknown[]): Variation {
  const call = typeof written === 'string' && written.trim().match(/^([a-z-]+)\s*\(([^()]*)\)$/i);
  if (call) return drawOf(call[1], call[2]);
  const values = typeof written === 'string' ? valuesOf(written) : written;
  if (values.length === 0) throw new InputError('it has no values');
  const seen = new Set<Cell>();
  for (const cell of values.map(cellOf)) {
    // The same point would get the same seeds, and its trials would only seem to be more.
    if (seen.has(cell)) throw new InputError(`the value ${cell} is given twice`);
    seen.add(cell);
  }
  return { values };
}

export function drawFrom(draw: Draw, random: Random): unknown {
  switch (draw.law) {
    case 'choice':
      return draw.choices[Math.floor(random.uniform() * draw.choices.length)];
    case 'normal':
      return draw.mean + draw.deviation * random.normal();
    case 'uniform':
      return draw.low + (draw.high - draw.low) * random.uniform();
    case 'loguniform':
      return draw.low * (draw.high / draw.low) ** random.uniform();
  }
}
