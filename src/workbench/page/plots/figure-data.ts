import { isMarked } from '../../../report/series.ts';
import type { Figure, LinesFigure, Series } from '../../../runtime/figures.ts';

export type Row = readonly unknown[];

/** A float32 has at most nine digits. More would be the noise of its conversion. */
function numberAt(values: ArrayLike<number>, index: number): number {
  return Number(values[index].toPrecision(values instanceof Float32Array ? 9 : 15));
}

function* seriesRows(series: readonly Series[]): Generator<Row> {
  for (const [rank, { name, x, y }] of series.entries()) {
    for (let index = 0; index < Math.min(x.length, y.length); index++) {
      yield [name ?? rank + 1, numberAt(x, index), numberAt(y, index)];
    }
  }
}

/** The lines that are drawn over a heat map, such as rays, which do not fit in the table of its cells. */
export function linesOver(figure: Figure): LinesFigure | undefined {
  if (figure.kind !== 'heatmap' || !figure.series || figure.series.every(isMarked)) return undefined;
  return { kind: 'lines', title: `${figure.title} lines`, x: figure.x, y: figure.y, series: figure.series };
}

/** Every point or cell of a figure, one a row, whatever part is in view. */
export function figureData(figure: Figure): { columns: readonly string[]; rows: Iterable<Row> } {
  switch (figure.kind) {
    case 'table':
      return figure;
    case 'lines':
      return { columns: ['Series', figure.x.label, figure.y.label], rows: seriesRows(figure.series) };
    case 'geo': {
      const corners = (figure.areas ?? []).flatMap(({ x, y, value }, rank) =>
        Array.from(x, (lonDeg, at) => [`Area ${rank + 1}`, lonDeg, y[at], value]),
      );
      const columns = ['Series', 'Longitude (°)', 'Latitude (°)'];
      if (corners.length > 0) columns.push(figure.color?.label ?? 'Value');
      return { columns, rows: [...seriesRows(figure.series), ...corners] };
    }
    case 'heatmap': {
      const { x, y, values, color } = figure;
      const [xs, ys] = [x, y].map(({ start, step, count }) =>
        Array.from({ length: count }, (_, cell) => Number((start + cell * step).toPrecision(12))),
      );
      function* cells(): Generator<Row> {
        for (let at = 0; at < xs.length * ys.length; at++) {
          yield [xs[at % x.count], ys[Math.floor(at / x.count)], numberAt(values, at)];
        }
      }
      return { columns: [x.label, y.label, color.label], rows: cells() };
    }
  }
}
