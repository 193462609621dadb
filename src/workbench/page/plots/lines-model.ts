/** Lines and markers at any zoom. */
import { bisectLeft, bisectRight } from 'd3-array';
import { framePlot, gridLines, noDataNote } from '../../../report/frame.ts';
import { boxWithin, legendOf } from '../../../report/layout.ts';
import { domainOf, fitScale, type Interval } from '../../../report/scales.ts';
import { cartesian, drawSeries, isMarked } from '../../../report/series.ts';
import type { LinesFigure, PlotAxis, Series } from '../../../runtime/figures.ts';
import { type PlotModel, pixelsPerUnit, quantity, tickCounts } from './plot-model.ts';
import { clamp, isInView, type Point, spanOf, type View } from './view.ts';

const RIGHT_MARGIN = 24;
const DEEPEST_ZOOM = 1e-6;
const FEWEST_POINTS_IN_VIEW = 4;
/** The cursor is drawn to points beside it more than to those above or below. */
const SIDEWAYS_WEIGHT = 4;

/** An axis, and the way between its values and the plane. */
class PlaneAxis {
  readonly #axis: PlotAxis;
  readonly #sign: number;

  constructor(axis: PlotAxis) {
    this.#axis = axis;
    this.#sign = axis.domain && axis.domain[0] > axis.domain[1] ? -1 : 1;
  }

  toPlane(value: number): number {
    return this.#sign * (this.#axis.scale === 'log' ? Math.log10(value) : value);
  }

  toValue(place: number): number {
    return this.#axis.scale === 'log' ? 10 ** (this.#sign * place) : this.#sign * place;
  }

  fitted(data: readonly ArrayLike<number>[], padding: number): Interval {
    const [low, high] = domainOf(this.#axis, data).map((value) => this.toPlane(value));
    const margin = this.#axis.domain ? 0 : padding * (high - low);
    return [low - margin, high + margin];
  }

  showing([low, high]: Interval): PlotAxis & { domain: Interval } {
    return { ...this.#axis, domain: [this.toValue(low), this.toValue(high)] };
  }

  /** To a tenth of a pixel. */
  describe(place: number, pixel: number): string {
    const value = this.toValue(place);
    return quantity(this.#axis.label, value, this.toValue(place + pixel) - value);
  }
}

/** A line that runs from left to right, so that the part in view can be found by bisection. */
function isTrace(series: Series): boolean {
  const { x } = series;
  for (let index = 1; index < x.length; index++) if (!(x[index] >= x[index - 1])) return false;
  return !isMarked(series);
}

/** The points from `first` up to `end`, of which each pixel keeps its least and its greatest. */
export function outlineOf(series: Series, first: number, end: number, pixels: number): Series {
  const stretch = Math.floor((end - first) / (2 * pixels));
  const kept: number[] = [];
  const { y } = series;
  for (let from = first; from < end; from += Math.max(1, stretch)) {
    let [least, greatest] = [from, from];
    for (let index = from + 1; index < Math.min(end, from + stretch); index++) {
      if (y[index] < y[least] || Number.isNaN(y[least])) least = index;
      if (y[index] > y[greatest] || Number.isNaN(y[greatest])) greatest = index;
    }
    kept.push(Math.min(least, greatest));
    if (least !== greatest) kept.push(Math.max(least, greatest));
  }
  return { ...series, x: kept.map((index) => series.x[index]), y: kept.map((index) => y[index]) };
}

export function linesModel(figure: LinesFigure): PlotModel {
  const { title, series } = figure;
  const [across, up] = [new PlaneAxis(figure.x), new PlaneAxis(figure.y)];
  const traces = series.map(isTrace);
  const [xs, ys] = [series.map(({ x }) => x), series.map(({ y }) => y)];
  const extent = { x: across.fitted(xs, series.some(isMarked) ? 0.02 : 0), y: up.fitted(ys, 0.04) };
  const legend = legendOf(series);
  const areTraces = traces.includes(true) && series.every((one, rank) => traces[rank] || isMarked(one));
  const longest = Math.max(1, ...xs.map(({ length }) => length));
  const pointAt = (rank: number, index: number): Point => ({
    x: across.toPlane(xs[rank][index]),
    y: up.toPlane(ys[rank][index]),
  });

  /** With a point more at each end, for the line to run out to. */
  function partInView(rank: number, view: Interval): Interval {
    if (!traces[rank]) return [0, xs[rank].length];
    const [low, high] = across.showing(view).domain.toSorted((a, b) => a - b);
    return [
      Math.max(0, bisectLeft(xs[rank], low) - 1),
      Math.min(xs[rank].length, bisectRight(xs[rank], high) + 1),
    ];
  }

  /** The point in view with the least `cost`. */
  function best(view: View, cost: (point: Point) => number): { rank: number; index: number } | undefined {
    let [least, found] = [Infinity, undefined as ReturnType<typeof best>];
    for (const rank of series.keys()) {
      const [first, end] = partInView(rank, view.x);
      for (let index = first; index < end; index++) {
        const point = pointAt(rank, index);
        const price = cost(point);
        if (price < least && isInView(view, point)) [least, found] = [price, { rank, index }];
      }
    }
    return found;
  }

  return {
    extent,
    leastSpan: {
      x: spanOf(extent.x) * (areTraces ? Math.min(0.01, FEWEST_POINTS_IN_VIEW / longest) : DEEPEST_ZOOM),
      y: spanOf(extent.y) * DEEPEST_ZOOM,
    },
    zoomed: areTraces && !figure.y.domain ? ['x'] : ['x', 'y'],
    draw(chosen, size) {
      const box = boxWithin(size, legend, RIGHT_MARGIN);
      const { width, height } = box;
      const xView = chosen.x ?? extent.x;
      const parts = series.map((_, rank) => partInView(rank, xView));
      const shown = series.map((one, rank) =>
        traces[rank] && figure.x.scale !== 'log' ? outlineOf(one, ...parts[rank], width) : one,
      );
      const levels = shown.map(({ y }) => y);
      const view = { x: xView, y: chosen.y ?? up.fitted(levels, 0.04) };
      const ticks = tickCounts(box);
      const x = fitScale(across.showing(view.x), [], [0, width], { tickCount: ticks.x });
      const y = fitScale(up.showing(view.y), [], [height, 0], { tickCount: ticks.y });
      const hasData = levels.some((values) => Array.prototype.some.call(values, Number.isFinite));
      const data = hasData
        ? [gridLines(x, y, box), drawSeries(shown, cartesian(x, y, box)).marks]
        : noDataNote(box);
      const svg = framePlot({ title, x, y, legend, width, height, data, rightMargin: RIGHT_MARGIN }).source;
      const gain = { x: pixelsPerUnit(view.x, width), y: pixelsPerUnit(view.y, height) };
      const nearest = (to: Point): ReturnType<typeof best> =>
        best(view, (at) => (SIDEWAYS_WEIGHT * gain.x * (at.x - to.x)) ** 2 + (gain.y * (at.y - to.y)) ** 2);
      return {
        view,
        box,
        svg,
        standaloneSvg: () => svg,
        read(near) {
          const found = nearest(near);
          if (!found) return undefined;
          const point = pointAt(found.rank, found.index);
          const { name } = series[found.rank];
          const values = [across.describe(point.x, 0.1 / gain.x), up.describe(point.y, 0.1 / gain.y)];
          return { point, parts: name ? [name, ...values] : values };
        },
        step(from, by, isLarge) {
          const found = nearest(from);
          if (!found) return from;
          // Up and down go to the next series, at the same place across.
          const rank = (found.rank + by.y + series.length) % series.length;
          const [first, end] = parts[rank];
          const stride = Math.ceil((end - first) / (isLarge ? 10 : width));
          let index = found.index + by.x * stride;
          if (by.y !== 0) {
            const distance = (at: number): number => Math.abs(pointAt(rank, at).x - from.x);
            index = first;
            for (let at = first; at < end; at++)
              if (!(distance(at) >= distance(index)) && distance(at) >= 0) index = at;
          }
          index = clamp(index, [0, xs[rank].length - 1]);
          for (; index >= 0 && index < xs[rank].length; index += by.x || 1) {
            const point = pointAt(rank, index);
            if (Number.isFinite(point.x + point.y)) return point;
          }
          return from;
        },
        peak() {
          const found = best(view, (at) => -at.y);
          return found && pointAt(found.rank, found.index);
        },
      };
    },
  };
}
