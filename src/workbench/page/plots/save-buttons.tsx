import { Download } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { causeOf } from '../../../errors.ts';
import type { Figure } from '../../../runtime/figures.ts';
import { notify } from '../store.ts';
import { figureData, linesOver } from './figure-data.ts';
import { saveCsv, savePng, saveSvg } from './save.ts';

/** A button for each format, by its name. */
export function SaveButtons({ formats }: { formats: Readonly<Record<string, () => unknown>> }): ReactNode {
  const [busy, setBusy] = useState<string>();
  async function save(format: string): Promise<void> {
    if (busy) return;
    setBusy(format);
    try {
      await formats[format]();
    } catch (error) {
      notify(`The ${format} could not be saved: ${causeOf(error)}`, 'error');
    }
    setBusy(undefined);
  }
  return (
    <span className="save-buttons">
      <Download aria-hidden />
      {Object.keys(formats).map((format) => (
        <button
          key={format}
          type="button"
          className="quiet"
          aria-label={`Save as ${format}`}
          aria-busy={busy === format}
          title={`Save as ${format}`}
          onClick={() => save(format)}
        >
          {format}
        </button>
      ))}
    </span>
  );
}

/** The pictures are of what is in view, and the CSV has all the data. */
export function SaveFigure({ figure, svg }: { figure: Figure; svg?: () => string }): ReactNode {
  const { title } = figure;
  const pictures = svg && { PNG: () => savePng(svg(), title), SVG: () => saveSvg(svg(), title) };
  const saveData = (part: Figure): Promise<void> => {
    const { columns, rows } = figureData(part);
    return saveCsv(columns, rows, part.title);
  };
  const lines = linesOver(figure);
  const overlay = lines && { 'CSV of lines': () => saveData(lines) };
  return <SaveButtons formats={{ ...pictures, CSV: () => saveData(figure), ...overlay }} />;
}
