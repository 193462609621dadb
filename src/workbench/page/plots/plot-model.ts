/** What a kind of figure gives the interactive plot. */
import type { Area } from '../../../report/frame.ts';
import type { Box } from '../../../report/layout.ts';
import type { Interval } from '../../../report/scales.ts';
import type { AxisName, Point, View } from './view.ts';

export interface Reading {
  /** The cell or sample that was read. */
  readonly point: Point;
  readonly parts: readonly string[];
}

export interface Drawing {
  readonly view: View;
  readonly box: Box;
  /** Levels of the colour scale, top row first, to lie under `svg` at `box` within the data area. */
  readonly cells?: { readonly levels: Uint8Array; readonly columns: number; readonly box: Box };
  /** Without the cells. */
  readonly svg: string;
  standaloneSvg(): string;
  read(near: Point): Reading | undefined;
  /** Where a cursor key leads. Each of `by` is −1, 0 or 1. */
  step(from: Point, by: Point, isLarge: boolean): Point;
  /** The greatest value in view. */
  peak(): Point | undefined;
}

export interface PlotModel {
  /** All the data. */
  readonly extent: View;
  readonly leastSpan: Point;
  /** The axes that a plain zoom changes. Any other follows the data in view. */
  readonly zoomed: readonly AxisName[];
  draw(view: Partial<View>, size: Area): Drawing;
}

export const tickCounts = ({ width, height }: Area): Point => ({
  x: Math.max(2, Math.round(width / 90)),
  y: Math.max(3, Math.round(height / 45)),
});

/** "Range (km)" and 1498.63 as "Range 1498.6 km", with the digits that tell `resolution` apart. */
export function quantity(label: string, value: number, resolution: number): string {
  const [, name = label, unit = ''] = label.match(/^(.*?)\s*\(([^()]*)\)$/) ?? [];
  const decimals = Math.max(0, Math.ceil(-Math.log10(Math.abs(resolution)) - 1e-9));
  const digits = Math.max(1, Math.min(15, Math.ceil(Math.log10(Math.abs(value / resolution))) + 1)) || 1;
  let text = decimals > 7 ? value.toPrecision(digits) : value.toFixed(decimals);
  if (!Number.isFinite(value)) text = Number.isNaN(value) ? 'none' : `${value < 0 ? '-' : ''}∞`;
  return `${name}${/\d/.test(name) ? ':' : ''} ${text.replaceAll('-', '−')} ${unit}`.trim();
}

export const pixelsPerUnit = (interval: Interval, pixels: number): number =>
  pixels / (interval[1] - interval[0]);
