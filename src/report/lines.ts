import type { LinesFigure } from '../runtime/figures.ts';
import { framePlot, gridLines, noDataNote, PLOT_HEIGHT, PLOT_WIDTH } from './frame.ts';
import type { Markup } from './markup.ts';
import { fitScale } from './scales.ts';
import { cartesian, drawSeries, isMarked } from './series.ts';

export function drawLines(figure: LinesFigure): Markup {
  const { title, series } = figure;
  const [xs, ys] = [series.map(({ x }) => x), series.map(({ y }) => y)];
  const x = fitScale(figure.x, xs, [0, PLOT_WIDTH], {
    tickCount: 9,
    padding: series.some(isMarked) ? 0.02 : 0,
  });
  const y = fitScale(figure.y, ys, [PLOT_HEIGHT, 0], { padding: 0.04 });
  const { marks, legend } = drawSeries(series, cartesian(x, y));
  const hasData = ys.some((values) => Array.prototype.some.call(values, Number.isFinite));
  return framePlot({ title, x, y, legend, data: hasData ? [gridLines(x, y), marks] : noDataNote() });
}
