/** A dwell or a map as a heat map in decibels. */
import { max, median } from 'd3-array';
import { type Axis, axisValue } from '../../dsp/axis.ts';
import type { GridAxis, HeatmapFigure } from '../../runtime/figures.ts';
import type { MatrixDescription } from '../../runtime/streams.ts';
import { powerScale } from './plot-units.ts';

/** The lowest and highest value to show on an axis. An end left out is the end of the axis. */
export type Limits = readonly [low?: number, high?: number];

export interface MatrixView {
  readonly rows?: Limits;
  readonly columns?: Limits;
  readonly maxDb?: number;
  readonly dynamicRangeDb?: number;
}

/** A fitted colour scale starts a little under the noise, and spans this much. */
const FITTED_SPAN_DB = { least: 20, most: 80 };
const UNDER_NOISE_DB = 3;
const CELLS_FOR_MEDIAN = 2000;

export function cellPowers({ type }: MatrixDescription, data: Float32Array): Float32Array | Float64Array {
  if (type === 'power') return data;
  const powers = new Float64Array(data.length / 2);
  for (let cell = 0; cell < powers.length; cell++) {
    powers[cell] = data[2 * cell] ** 2 + data[2 * cell + 1] ** 2;
  }
  return powers;
}

/** The median of cells spread over the matrix by the golden ratio, which falls in step with no row length. */
export function noiseFloor(powers: ArrayLike<number>): number {
  const count = Math.min(CELLS_FOR_MEDIAN, powers.length);
  const picked = Array.from({ length: count }, (_, pick) => {
    return powers[Math.floor(((pick * 0.618_033_988_75) % 1) * powers.length)];
  });
  return Math.max(0, median(picked) ?? 0);
}

/** The cells that reach into the limits. `count` is 0 if there are none. */
export function cellsWithin(
  axis: Axis,
  [low = -Infinity, high = Infinity]: Limits,
): { first: number; count: number } {
  const [from, to] = [low, high].map((value) => (value - axis.start) / axis.step).sort((a, b) => a - b);
  const first = Math.max(0, Math.round(from));
  return { first, count: Math.max(0, Math.min(axis.count - 1, Math.round(to)) - first + 1) };
}

function cropAxis(axis: Axis, limits: Limits = []): GridAxis & { first: number } {
  const { first, count } = cellsWithin(axis, limits);
  const label = `${axis.name.charAt(0).toUpperCase()}${axis.name.slice(1)} (${axis.unit})`;
  return { label, start: axisValue(axis, first), step: axis.step, first, count };
}

function colorDomain(
  peakDb: number,
  floorDb: number,
  { maxDb, dynamicRangeDb }: MatrixView,
): [number, number] {
  const { least, most } = FITTED_SPAN_DB;
  const bottom = floorDb - UNDER_NOISE_DB;
  const top = maxDb ?? (dynamicRangeDb ? peakDb : Math.max(peakDb, bottom + least));
  return [top - (dynamicRangeDb ?? Math.max(least, Math.min(most, top - bottom))), top];
}

export function matrixFigure(
  description: MatrixDescription,
  powers: ArrayLike<number>,
  view: MatrixView = {},
): Omit<HeatmapFigure, 'title'> {
  const { rows, columns, facts } = description;
  const [x, y] = [cropAxis(columns, view.columns), cropAxis(rows, view.rows)];
  const { label, levelOf } = powerScale(facts);
  const values = new Float32Array(x.count * y.count);
  for (let row = 0; row < y.count; row++) {
    const start = (y.first + row) * columns.count + x.first;
    for (let column = 0; column < x.count; column++) {
      values[row * x.count + column] = levelOf(powers[start + column]);
    }
  }
  const domain = colorDomain(max(values) ?? 0, levelOf(noiseFloor(powers)), view);
  return { kind: 'heatmap', x, y, values, color: { label, domain } };
}
