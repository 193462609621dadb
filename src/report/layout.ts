/** Fits a plot, with its legend and axes, into a given size. */
import type { Series } from '../runtime/figures.ts';
import { type Area, type LegendEntry, layOutLegend, MARGIN } from './frame.ts';
import { drawSeries } from './series.ts';

/** The data area, and where it lies in the drawing. */
export interface Box extends Area {
  readonly left: number;
  readonly top: number;
}

const SMALLEST_AREA = 40;

export function legendOf(series: readonly Series[], colors?: readonly string[]): LegendEntry[] {
  const empty = series.map((one) => ({ ...one, x: [], y: [] }));
  return drawSeries(empty, { linePath: () => '', point: () => undefined }, colors).legend;
}

export function boxWithin(size: Area, legend: readonly LegendEntry[], rightMargin: number): Box {
  const width = Math.max(SMALLEST_AREA, Math.floor(size.width) - MARGIN.left - rightMargin);
  const top = MARGIN.top + layOutLegend(legend, width).height;
  const height = Math.max(SMALLEST_AREA, Math.floor(size.height) - top - MARGIN.bottom);
  return { left: MARGIN.left, top, width, height };
}
