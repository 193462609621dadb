/** What surrounds the data of a plot. Positions are pixels from the top left corner of the data area. */
import { type Content, type Markup, tag } from './markup.ts';
import type { Scale } from './scales.ts';
import { FAINT, MUTED, RULE, svgDocument, textWidth } from './theme.ts';

export const PLOT_WIDTH = 720;
export const PLOT_HEIGHT = 340;
const MARGIN = { left: 84, right: 96, top: 12, bottom: 46 };
const LEGEND_ROW_HEIGHT = 20;

export type AxisLabels = Pick<Scale, 'label' | 'ticks'>;

export interface LegendEntry {
  readonly name: string;
  /** Drawn in a box 24 wide, about y = 0. */
  readonly swatch: Content;
}

export interface Plot {
  readonly title: string;
  readonly x: AxisLabels;
  readonly y: AxisLabels;
  /** Clipped to the data area. */
  readonly data: Content;
  readonly legend: readonly LegendEntry[];
  readonly colorBar?: Markup;
  readonly height?: number;
}

function horizontalAxis({ label, ticks }: AxisLabels, height: number): Markup {
  const widest = Math.max(0, ...ticks.map(({ text }) => textWidth(text)));
  const every = Math.ceil(((widest + 8) * ticks.length) / PLOT_WIDTH);
  return tag(
    'g',
    { transform: `translate(0 ${height})`, 'text-anchor': 'middle' },
    ticks.map(({ position, text }, index) => [
      tag('line', { x1: position, x2: position, y2: 4, stroke: MUTED }),
      index % every === 0 ? tag('text', { x: position, y: 18, fill: MUTED }, text) : undefined,
    ]),
    tag('text', { x: PLOT_WIDTH / 2, y: 38 }, label),
  );
}

/** Ticks that point to one side of x = 0: −1 for the left, 1 for the right. */
export function verticalAxis({ label, ticks }: AxisLabels, height: number, side: -1 | 1): Markup {
  const widest = Math.max(0, ...ticks.map(({ text }) => textWidth(text)));
  const labelX = side < 0 ? -Math.min(widest + 18, MARGIN.left - 12) : Math.min(widest + 24, 66);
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

export function gridLines(x: AxisLabels, y: AxisLabels): Markup {
  const lines = [
    ...x.ticks.map(({ position }) => `M${position.toFixed(1)} 0V${PLOT_HEIGHT}`),
    ...y.ticks.map(({ position }) => `M0 ${position.toFixed(1)}H${PLOT_WIDTH}`),
  ];
  return tag('path', { d: lines.join(''), stroke: FAINT });
}

export function noDataNote(): Markup {
  const place = { x: PLOT_WIDTH / 2, y: PLOT_HEIGHT / 2, 'text-anchor': 'middle' };
  return tag('text', { ...place, fill: MUTED }, 'No data');
}

function layOutLegend(entries: readonly LegendEntry[]): { content: Markup[]; height: number } {
  let x = 0;
  let y = LEGEND_ROW_HEIGHT / 2;
  const content = entries.map(({ name, swatch }) => {
    const width = 30 + textWidth(name);
    if (x > 0 && x + width > PLOT_WIDTH) [x, y] = [0, y + LEGEND_ROW_HEIGHT];
    const transform = `translate(${Math.round(x)} ${y})`;
    x += width + 16;
    return tag('g', { transform }, swatch, tag('text', { x: 30, y: 4 }, name));
  });
  return { content, height: entries.length === 0 ? 0 : y + LEGEND_ROW_HEIGHT / 2 };
}

export function framePlot({ title, x, y, data, legend, colorBar, height = PLOT_HEIGHT }: Plot): Markup {
  const key = layOutLegend(legend);
  const top = key.height + MARGIN.top;
  const area = { width: PLOT_WIDTH, height };
  return svgDocument(
    title,
    MARGIN.left + PLOT_WIDTH + MARGIN.right,
    top + height + MARGIN.bottom,
    tag('g', { transform: `translate(${MARGIN.left} 2)` }, key.content),
    tag(
      'g',
      { transform: `translate(${MARGIN.left} ${top})` },
      tag('svg', area, data),
      tag('rect', { ...area, fill: 'none', stroke: RULE }),
      horizontalAxis(x, height),
      verticalAxis(y, height, -1),
      colorBar,
    ),
  );
}
