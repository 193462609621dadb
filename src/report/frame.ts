/** What surrounds the data of a plot. Positions are pixels from the top left corner of the data area. */
import { type Content, type Markup, tag } from './markup.ts';
import type { Scale } from './scales.ts';
import { FAINT, MUTED, RULE, svgDocument, textWidth } from './theme.ts';

export const PLOT_WIDTH = 720;
export const PLOT_HEIGHT = 340;
export const MARGIN = { left: 84, right: 96, top: 12, bottom: 46 };
const LEGEND_ROW_HEIGHT = 20;

/** The size of the data area. */
export interface Area {
  readonly width: number;
  readonly height: number;
}

export const PLOT_AREA: Area = { width: PLOT_WIDTH, height: PLOT_HEIGHT };

export type AxisLabels = Pick<Scale, 'label' | 'ticks'>;

export interface LegendEntry {
  readonly name: string;
  /** Drawn in a box 24 wide, about y = 0. */
  readonly swatch: Content;
}

export interface Plot extends Partial<Area> {
  readonly title: string;
  readonly x: AxisLabels;
  readonly y: AxisLabels;
  /** Clipped to the data area. */
  readonly data: Content;
  readonly legend: readonly LegendEntry[];
  readonly colorBar?: Markup;
  readonly rightMargin?: number;
}

function horizontalAxis({ label, ticks }: AxisLabels, { width, height }: Area): Markup {
  const widest = Math.max(0, ...ticks.map(({ text }) => textWidth(text)));
  const every = Math.ceil(((widest + 8) * ticks.length) / width);
  return tag(
    'g',
    { transform: `translate(0 ${height})`, 'text-anchor': 'middle' },
    ticks.map(({ position, text }, index) => [
      tag('line', { x1: position, x2: position, y2: 4, stroke: MUTED }),
      index % every === 0 ? tag('text', { x: position, y: 18, fill: MUTED }, text) : undefined,
    ]),
    tag('text', { x: width / 2, y: 38 }, label),
  );
}

/** Ticks that point to one side of x = 0: −1 for the left, 1 for the right. */
export function verticalAxis({ label, ticks }: AxisLabels, height: number, side: -1 | 1): Markup {
  const widest = Math.max(0, ...ticks.map(({ text }) => textWidth(text)));
  const labelX = side < 0 ? -Math.min(widest + 18, MARGIN.left - 12) : Math.min(widest + 28, 66);
  return tag(
    'g',
    { 'text-anchor': side < 0 ? 'end' : 'start' },
    ticks.map(({ position, text }) => [
      tag('line', { y1: position, y2: position, x2: 4 * side, stroke: MUTED }),
      tag('text', { x: 7 * side, y: position + 4, fill: MUTED }, text),
    ]),
    tag('text', { transform: 'rotate(-90)', x: -height / 2, y: labelX, 'text-anchor': 'middle' }, label),
  );
}

export function gridLines(x: AxisLabels, y: AxisLabels, { width, height } = PLOT_AREA): Markup {
  const lines = [
    ...x.ticks.map(({ position }) => `M${position.toFixed(1)} 0V${height}`),
    ...y.ticks.map(({ position }) => `M0 ${position.toFixed(1)}H${width}`),
  ];
  return tag('path', { d: lines.join(''), stroke: FAINT });
}

export function noDataNote({ width, height } = PLOT_AREA): Markup {
  const place = { x: width / 2, y: height / 2, 'text-anchor': 'middle' };
  return tag('text', { ...place, fill: MUTED }, 'No data');
}

export function layOutLegend(
  entries: readonly LegendEntry[],
  plotWidth: number,
): { content: Markup[]; height: number } {
  let x = 0;
  let y = LEGEND_ROW_HEIGHT / 2;
  const content = entries.map(({ name, swatch }) => {
    const width = 30 + textWidth(name);
    if (x > 0 && x + width > plotWidth) [x, y] = [0, y + LEGEND_ROW_HEIGHT];
    const transform = `translate(${Math.round(x)} ${y})`;
    x += width + 16;
    return tag('g', { transform }, swatch, tag('text', { x: 30, y: 4 }, name));
  });
  return { content, height: entries.length === 0 ? 0 : y + LEGEND_ROW_HEIGHT / 2 };
}

export function framePlot({ title, x, y, data, legend, colorBar, ...size }: Plot): Markup {
  const { width = PLOT_WIDTH, height = PLOT_HEIGHT, rightMargin = MARGIN.right } = size;
  const key = layOutLegend(legend, width);
  const top = key.height + MARGIN.top;
  const area = { width, height };
  return svgDocument(
    title,
    MARGIN.left + width + rightMargin,
    top + height + MARGIN.bottom,
    tag('g', { transform: `translate(${MARGIN.left} 2)` }, key.content),
    tag(
      'g',
      { transform: `translate(${MARGIN.left} ${top})` },
      tag('svg', area, data),
      tag('rect', { ...area, fill: 'none', stroke: RULE }),
      horizontalAxis(x, area),
      verticalAxis(y, height, -1),
      colorBar,
    ),
  );
}
