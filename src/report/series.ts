/** Lines and markers, and their legend. */
import { group } from 'd3-array';
import { line } from 'd3-shape';
import type { Series } from '../runtime/figures.ts';
import { type LegendEntry, PLOT_AREA } from './frame.ts';
import { type Content, tag } from './markup.ts';
import type { Scale } from './scales.ts';
import { SERIES_COLORS } from './theme.ts';

export type Point = [x: number, y: number];
type Style = NonNullable<Series['style']>;

/** Turns data into pixels. */
export interface Placement {
  linePath(series: Series): string;
  /** Undefined where the point cannot be seen. */
  point(x: number, y: number): Point | undefined;
}

/** Each marker as a path from its centre. A stroke of no length is drawn as its round cap. */
const MARKERS: Partial<Record<Style, string>> = {
  points: 'h0',
  rings: 'm-9 0a9 9 0 1 0 18 0a9 9 0 1 0-18 0',
  crosses: 'm-12-12l7 7m10 10l7 7m0-24l-7 7m-10 10l-7 7',
};
/** Tell lines apart once the colours have run out. */
const REPEAT_DASHES = [undefined, '1 4', '9 4 1 4'];

export const isMarked = ({ style = 'line' }: Series): boolean => style in MARKERS;

/** Of the points that follow each other in one pixel column, keeps the ends and the extremes. */
function thinTrace(series: Series, x: Scale, y: Scale, width: number): Point[] {
  const kept: Point[] = [];
  let column = Number.NaN;
  let run: Point[] = [];
  let isBroken = false;
  for (let index = 0; index < Math.min(series.x.length, series.y.length); index++) {
    const point: Point = [x.position(series.x[index]), y.position(series.y[index])];
    if (Number.isNaN(point[0] + point[1])) {
      isBroken = true;
      continue;
    }
    const here = Math.max(-1, Math.min(width + 1, Math.floor(point[0])));
    // Breaks inside a column are given up once the trace is dense.
    const showsBreak = isBroken && (here !== column || kept.length < 8 * width);
    if (here !== column || showsBreak) {
      kept.push(...new Set(run));
      if (showsBreak) kept.push([Number.NaN, Number.NaN]);
      [column, run] = [here, [point, point, point, point]];
    }
    if (point[1] < run[1][1]) run[1] = point;
    if (point[1] > run[2][1]) run[2] = point;
    run[3] = point;
    isBroken = false;
  }
  return [...kept, ...new Set(run)];
}

export function cartesian(x: Scale, y: Scale, { width, height } = PLOT_AREA): Placement {
  const path = line()
    .digits(1)
    .defined(([left]) => !Number.isNaN(left));
  return {
    linePath: (series) => path(thinTrace(series, x, y, width)) ?? '',
    point(xValue, yValue) {
      const [left, top] = [x.position(xValue), y.position(yValue)];
      return left > -1 && left < width + 1 && top > -1 && top < height + 1 ? [left, top] : undefined;
    },
  };
}

/** One marker in each square of two pixels, so that a cloud of points has a bounded size. */
function markerPath(series: Series, marker: string, placement: Placement): string {
  const squares = new Map<number, string>();
  for (let index = 0; index < Math.min(series.x.length, series.y.length); index++) {
    const point = placement.point(series.x[index], series.y[index]);
    if (!point) continue;
    const square = (point[0] >> 1) + 2 ** 16 * (point[1] >> 1);
    if (!squares.has(square)) squares.set(square, `M${point[0].toFixed(1)} ${point[1].toFixed(1)}${marker}`);
  }
  return [...squares.values()].join('');
}

function stroke(d: string, style: Style, rank: number, colors: readonly string[]): Content {
  const width = style === 'points' ? 6 : 1.5;
  const repeat = REPEAT_DASHES[Math.floor(rank / colors.length) % REPEAT_DASHES.length];
  const shape = { d, fill: 'none', 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };
  const dash = { 'stroke-dasharray': style === 'dashed' ? '6 5' : style === 'line' ? repeat : undefined };
  // Over a heat map, a white edge keeps a mark visible on any colour.
  const edge = { ...shape, ...dash, stroke: '#fff', 'stroke-width': width + 2 };
  return [
    colors === SERIES_COLORS ? undefined : tag('path', edge),
    tag('path', { ...shape, ...dash, stroke: colors[rank % colors.length], 'stroke-width': width }),
  ];
}

function swatch(style: Style, rank: number, colors: readonly string[]): Content {
  const marker = MARKERS[style];
  if (!marker) return stroke('M0 0H24', style, rank, colors);
  const transform = `translate(12 0) scale(${style === 'points' ? 1 : 0.7})`;
  return tag('g', { transform }, stroke(`M0 0${marker}`, style, rank, colors));
}

export function drawSeries(
  series: readonly Series[],
  placement: Placement,
  colors: readonly string[] = SERIES_COLORS,
): { marks: Content; legend: LegendEntry[] } {
  const families = [...group(series, ({ name }) => name)];
  const marks = families.map(([, members], rank) =>
    members.map((member) => {
      const { style = 'line' } = member;
      const marker = MARKERS[style];
      const d = marker ? markerPath(member, marker, placement) : placement.linePath(member);
      return stroke(d, style, rank, colors);
    }),
  );
  const legend = families.flatMap(([name, members], rank) => {
    const styles = [...new Set(members.map(({ style = 'line' }) => style))];
    return name ? [{ name, swatch: styles.map((style) => swatch(style, rank, colors)) }] : [];
  });
  return { marks, legend };
}
