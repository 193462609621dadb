/** How a variable lies along an axis of a plot: each of its values, or bins of them. */
import { pairs, range } from 'd3-array';
import { format } from 'd3-format';
import { formatUtc, parseUtc } from '../../formats/dates.ts';
import type { GridAxis, PlotAxis } from '../../runtime/figures.ts';
import type { Design } from '../design.ts';
import { type Cell, cellOf, type Draw } from '../variation.ts';

export interface Levels {
  readonly name: string;
  readonly axis: PlotAxis;
  /** Where each level stands on the axis. */
  readonly positions: readonly number[];
  readonly labels: readonly string[];
  /** Whether a level holds a range of values. */
  readonly isBinned: boolean;
  levelOf(value: unknown): number | undefined;
}

const DRAWN_BINS = 12;
const MOST_LEVELS = 200;
const MOST_LABEL_CHARACTERS = 24;
const HOUR_MS = 3600e3;
const DAY_MS = 24 * HOUR_MS;

const fourDigits = format('.4~g');

function labelOf(cell: Cell): string {
  if (typeof cell === 'number')
    return Math.abs(cell) >= 1e6 || Math.abs(cell) < 1e-3
      ? format('.6~g')(cell).replace('e+', 'e')
      : String(cell);
  const text = cell ?? 'not set';
  return text.length > MOST_LABEL_CHARACTERS ? `…${text.slice(1 - MOST_LABEL_CHARACTERS)}` : text;
}

function isEven(positions: readonly number[]): boolean {
  const steps = pairs(positions, (a, b) => b - a);
  return steps.every((step) => Math.abs(step - steps[0]) <= 1e-6 * Math.abs(steps[0]));
}

function binned(name: string, low: number, high: number, count: number, isLog = false): Levels {
  const [warp, unwarp] = isLog ? [Math.log, Math.exp] : [Number, Number];
  const width = (warp(high) - warp(low)) / count;
  const positions = range(count).map((bin) => unwarp(warp(low) + (bin + 0.5) * width));
  return {
    name,
    axis: { label: name, scale: isLog ? 'log' : 'linear' },
    positions,
    labels: positions.map((position) => `about ${fourDigits(position)}`),
    isBinned: true,
    levelOf: (value) =>
      Math.max(0, Math.min(count - 1, Math.floor((warp(Number(cellOf(value))) - warp(low)) / width))),
  };
}

function listed(name: string, cells: readonly Cell[], positions: readonly number[], axis: PlotAxis): Levels {
  const levels = new Map(cells.map((cell, level) => [cell, level]));
  return {
    name,
    axis,
    positions,
    labels: cells.map(labelOf),
    isBinned: false,
    levelOf: (value) => levels.get(cellOf(value)),
  };
}

function ofNumbers(name: string, numbers: readonly number[]): Levels {
  const sorted = numbers.toSorted((a, b) => a - b);
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  const isLog = low > 0 && high >= 100 * low && (sorted.length === 2 || !isEven(sorted));
  if (sorted.length > MOST_LEVELS) return binned(name, low, high, MOST_LEVELS / 4, isLog);
  const [label, unit] = name.endsWith('Hz') && low >= 1e6 ? [`${name} (in MHz)`, 1e6] : [name, 1];
  const positions = sorted.map((value) => value / unit);
  const levels = listed(name, sorted, positions, { label, scale: isLog ? 'log' : 'linear' });
  return unit === 1 ? levels : { ...levels, labels: positions.map((megahertz) => `${megahertz} MHz`) };
}

function timeOf(cell: Cell): number {
  try {
    return typeof cell === 'string' && /^\d{4}-\d/.test(cell) ? +parseUtc(cell) : Number.NaN;
  } catch {
    return Number.NaN;
  }
}

/** In hours, or in days, from the midnight before the first. */
function ofTimes(name: string, cells: readonly Cell[]): Levels {
  const sorted = cells.toSorted((a, b) => timeOf(a) - timeOf(b));
  const timesMs = sorted.map(timeOf);
  const startMs = Math.floor(timesMs[0] / DAY_MS) * DAY_MS;
  const [unit, unitMs] =
    timesMs[timesMs.length - 1] - startMs > 5 * DAY_MS ? ['days', DAY_MS] : ['hours', HOUR_MS];
  const label = `${name} (${unit} from ${formatUtc(new Date(startMs)).slice(0, 10)} 00:00 UTC)`;
  return listed(
    name,
    sorted,
    timesMs.map((ms) => (ms - startMs) / unitMs),
    { label },
  );
}

function ofValues(name: string, values: readonly unknown[]): Levels {
  const cells = [...new Set(values.map(cellOf))];
  if (cells.every((cell) => typeof cell === 'number')) return ofNumbers(name, cells);
  if (cells.every((cell) => Number.isFinite(timeOf(cell)))) return ofTimes(name, cells);
  const shown = cells.slice(0, MOST_LEVELS);
  return listed(name, shown, range(shown.length), {
    label: name,
    names: shown.map(labelOf),
    domain: [-0.5, shown.length - 0.5],
  });
}

function ofDraw(name: string, draw: Draw): Levels {
  if (draw.law === 'choice') return ofValues(name, draw.choices);
  if (draw.law !== 'normal') return binned(name, draw.low, draw.high, DRAWN_BINS, draw.law === 'loguniform');
  return binned(name, draw.mean - 3 * draw.deviation, draw.mean + 3 * draw.deviation, DRAWN_BINS);
}

/** For the variables that take more than one value. */
export function levelsOf({ axes, draws }: Design): Levels[] {
  const fixed = axes.flatMap((steps) =>
    [...new Set(steps.flatMap(Object.keys))].map((name) =>
      ofValues(
        name,
        steps.map((step) => step[name]),
      ),
    ),
  );
  return [...fixed, ...draws.map(([name, draw]) => ofDraw(name, draw))].filter(
    ({ positions }) => positions.length > 1,
  );
}

/** Cells of equal size. Unless the values are evenly spaced, each cell is labelled with its own. */
export function gridAxisOf({ name, axis, positions, labels }: Levels): GridAxis {
  const count = positions.length;
  if (axis.names || axis.scale === 'log' || !isEven(positions))
    return { label: name, start: 0, step: 1, count, names: labels };
  return { label: axis.label, start: positions[0], step: positions[1] - positions[0], count };
}
