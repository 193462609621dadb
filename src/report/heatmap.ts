import type { GridAxis, HeatmapFigure } from '../runtime/figures.ts';
import { fitColors, levelImage } from './colors.ts';
import { framePlot, noDataNote, PLOT_HEIGHT, PLOT_WIDTH } from './frame.ts';
import type { Markup } from './markup.ts';
import { fitScale, type Interval } from './scales.ts';
import { cartesian, drawSeries } from './series.ts';
import { OVERLAY_COLORS } from './theme.ts';

/** The outer edges of the cells, lowest first. */
export function edgesOf({ start, step, count }: GridAxis): Interval {
  const [first, last] = [start - step / 2, start + (count - 0.5) * step];
  return step < 0 ? [last, first] : [first, last];
}

/** The pixel that each cell falls in, when `count` cells share `pixels`. */
function pixelsOf(count: number, pixels: number, isReversed: boolean): Int32Array {
  return Int32Array.from({ length: count }, (_, cell) => {
    const pixel = Math.floor(((cell + 0.5) * pixels) / count);
    return isReversed ? pixels - 1 - pixel : pixel;
  });
}

/** At most one value a pixel, top row first. Each is the greatest of its cells, so that peaks survive. */
function reduceToPixels({ x, y, values }: HeatmapFigure): { pixels: Float64Array; width: number } {
  const [width, height] = [Math.min(x.count, PLOT_WIDTH), Math.min(y.count, PLOT_HEIGHT)];
  const [lefts, tops] = [pixelsOf(x.count, width, x.step < 0), pixelsOf(y.count, height, y.step >= 0)];
  const pixels = new Float64Array(width * height).fill(Number.NaN);
  for (let row = 0; row < y.count; row++) {
    for (let column = 0; column < x.count; column++) {
      const value = values[row * x.count + column];
      const at = tops[row] * width + lefts[column];
      if (value > pixels[at] || Number.isNaN(pixels[at])) pixels[at] = value;
    }
  }
  return { pixels, width };
}

export function drawHeatmap(figure: HeatmapFigure): Markup {
  const x = fitScale({ ...figure.x, domain: edgesOf(figure.x) }, [], [0, PLOT_WIDTH], {
    tickCount: 9,
  });
  const y = fitScale({ ...figure.y, domain: edgesOf(figure.y) }, [], [PLOT_HEIGHT, 0]);
  const { pixels, width } = reduceToPixels(figure);
  const colors = fitColors(figure.color, pixels, PLOT_HEIGHT);
  const levels = new Uint8Array(pixels.length);
  for (let at = 0; at < pixels.length; at++) levels[at] = colors.level(pixels[at]);
  const cells = pixels.every(Number.isNaN)
    ? noDataNote()
    : levelImage(levels, width, { width: PLOT_WIDTH, height: PLOT_HEIGHT });
  const { marks, legend } = drawSeries(figure.series ?? [], cartesian(x, y), OVERLAY_COLORS);
  return framePlot({ title: figure.title, x, y, legend, data: [cells, marks], colorBar: colors.bar });
}
