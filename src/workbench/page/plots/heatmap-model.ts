/** A heat map at any zoom. A pixel shows the greatest of its cells, so that no peak is lost. */
import { fitColors, levelImage } from '../../../report/colors.ts';
import { framePlot, MARGIN } from '../../../report/frame.ts';
import { edgesOf } from '../../../report/heatmap.ts';
import { boxWithin, legendOf } from '../../../report/layout.ts';
import type { Content } from '../../../report/markup.ts';
import { domainOf, fitScale, type Interval } from '../../../report/scales.ts';
import { cartesian, drawSeries } from '../../../report/series.ts';
import { OVERLAY_COLORS } from '../../../report/theme.ts';
import type { GridAxis, HeatmapFigure } from '../../../runtime/figures.ts';
import { type PlotModel, pixelsPerUnit, quantity, tickCounts } from './plot-model.ts';
import { clamp, type Point, spanOf } from './view.ts';

const FEWEST_CELLS_IN_VIEW = 4;

/** The cells of one axis that are in view, shared out among its pixels. Cells count from the lowest value. */
export class Bands {
  readonly count: number;
  readonly first: number;
  readonly cells: number;
  /** The outer edges of those cells. */
  readonly edges: Interval;
  readonly #axis: GridAxis;
  readonly #lowest: number;
  readonly #size: number;

  constructor(axis: GridAxis, [low, high]: Interval, pixels: number) {
    this.#axis = axis;
    [this.#lowest, this.#size] = [edgesOf(axis)[0], Math.abs(axis.step)];
    this.first = this.cellAt(low + 1e-6 * this.#size);
    this.cells = this.cellAt(high - 1e-6 * this.#size) - this.first + 1;
    this.count = Math.min(this.cells, pixels);
    this.edges = [this.centreOf(this.first - 0.5), this.centreOf(this.first + this.cells - 0.5)];
  }

  cellAt(value: number): number {
    return clamp(Math.floor((value - this.#lowest) / this.#size), [0, this.#axis.count - 1]);
  }

  centreOf(cell: number): number {
    return this.#lowest + (cell + 0.5) * this.#size;
  }

  /** Where the figure stores a cell. */
  indexOf(cell: number): number {
    return this.#axis.step < 0 ? this.#axis.count - 1 - cell : cell;
  }

  bandOf(cell: number): number {
    return clamp(Math.floor(((cell - this.first + 0.5) * this.count) / this.cells), [0, this.count - 1]);
  }

  /** One band on, or a tenth of the view. */
  stepped(value: number, by: number, isLarge: boolean): number {
    const cells = Math.ceil(this.cells / (isLarge ? 10 : this.count));
    return this.centreOf(clamp(this.cellAt(value) + by * cells, [0, this.#axis.count - 1]));
  }
}

/** For each pixel, top row first, the index in `values` of its greatest cell. */
export function strongestCells({ values, x }: HeatmapFigure, columns: Bands, rows: Bands): Int32Array {
  const strongest = new Int32Array(columns.count * rows.count).fill(-1);
  const greatest = new Float64Array(strongest.length).fill(Number.NaN);
  const lefts = Int32Array.from({ length: columns.cells }, (_, at) => columns.bandOf(columns.first + at));
  const offsets = lefts.map((_, at) => columns.indexOf(columns.first + at));
  for (let row = rows.first; row < rows.first + rows.cells; row++) {
    const [start, line] = [rows.indexOf(row) * x.count, (rows.count - 1 - rows.bandOf(row)) * columns.count];
    for (let at = 0; at < lefts.length; at++) {
      const pixel = line + lefts[at];
      const value = values[start + offsets[at]];
      if (value > greatest[pixel] || Number.isNaN(greatest[pixel])) {
        greatest[pixel] = value;
        strongest[pixel] = start + offsets[at];
      }
    }
  }
  return strongest;
}

export function heatmapModel(figure: HeatmapFigure): PlotModel {
  const { title, values, series = [] } = figure;
  const extent = { x: edgesOf(figure.x), y: edgesOf(figure.y) };
  const color = { ...figure.color, domain: domainOf(figure.color, [values]) };
  const legend = legendOf(series, OVERLAY_COLORS);
  const pointOf = (index: number): Point => ({
    x: figure.x.start + (index % figure.x.count) * figure.x.step,
    y: figure.y.start + Math.floor(index / figure.x.count) * figure.y.step,
  });
  const resolutionOf = (value: number): number =>
    color.scale === 'log' ? value / 1000 : Math.min(0.1, Math.abs(spanOf(color.domain)) / 200);
  return {
    extent,
    leastSpan: {
      x: FEWEST_CELLS_IN_VIEW * Math.abs(figure.x.step),
      y: FEWEST_CELLS_IN_VIEW * Math.abs(figure.y.step),
    },
    zoomed: ['x', 'y'],
    draw(chosen, size) {
      const view = { ...extent, ...chosen };
      const box = boxWithin(size, legend, MARGIN.right);
      const { width, height } = box;
      const ticks = tickCounts(box);
      const x = fitScale({ label: figure.x.label, domain: view.x }, [], [0, width], { tickCount: ticks.x });
      const y = fitScale({ label: figure.y.label, domain: view.y }, [], [height, 0], { tickCount: ticks.y });
      // A page that is zoomed out has fewer true pixels, and the browser would drop bands.
      const density = Math.min(1, globalThis.devicePixelRatio ?? 1);
      const columns = new Bands(figure.x, view.x, Math.floor(width * density));
      const rows = new Bands(figure.y, view.y, Math.floor(height * density));
      const strongest = strongestCells(figure, columns, rows);
      const colors = fitColors(color, [], height, width);
      const levels = new Uint8Array(strongest.length);
      for (let at = 0; at < levels.length; at++) levels[at] = colors.level(values[strongest[at]]);
      const place = {
        left: x.position(columns.edges[0]),
        top: y.position(rows.edges[1]),
        width: spanOf(columns.edges) * pixelsPerUnit(view.x, width),
        height: spanOf(rows.edges) * pixelsPerUnit(view.y, height),
      };
      const { marks } = drawSeries(series, cartesian(x, y, box), OVERLAY_COLORS);
      const frame = (under?: Content): string =>
        framePlot({ title, x, y, legend, width, height, data: [under, marks], colorBar: colors.bar }).source;
      return {
        view,
        box,
        cells: { levels, columns: columns.count, box: place },
        svg: frame(),
        standaloneSvg() {
          const { left, top, ...area } = place;
          return frame(levelImage(levels, columns.count, { x: left, y: top, ...area }));
        },
        read(near) {
          const line = rows.count - 1 - rows.bandOf(rows.cellAt(near.y));
          const index = strongest[line * columns.count + columns.bandOf(columns.cellAt(near.x))];
          const point = pointOf(index);
          const parts = [
            quantity(figure.x.label, point.x, figure.x.step / 10),
            quantity(figure.y.label, point.y, figure.y.step / 10),
            quantity(color.label, values[index], resolutionOf(values[index])),
          ];
          return { point, parts };
        },
        step: (from, by, isLarge) => ({
          x: columns.stepped(from.x, by.x, isLarge),
          y: rows.stepped(from.y, by.y, isLarge),
        }),
        peak: () =>
          pointOf(strongest.reduce((a, b) => (values[b] > values[a] || Number.isNaN(values[a]) ? b : a))),
      };
    },
  };
}
