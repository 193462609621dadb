import type { Figure } from '../runtime/figures.ts';
import { drawGeo } from './geo.ts';
import { drawHeatmap } from './heatmap.ts';
import { drawLines } from './lines.ts';
import type { Markup } from './markup.ts';
import { drawTable } from './table.ts';

/** A plot as SVG that stands alone, or a table as HTML. The title and caption are left to the page. */
export function drawFigure(figure: Figure): Markup {
  switch (figure.kind) {
    case 'lines':
      return drawLines(figure);
    case 'heatmap':
      return drawHeatmap(figure);
    case 'geo':
      return drawGeo(figure);
    case 'table':
      return drawTable(figure);
  }
}
