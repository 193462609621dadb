import { format } from 'd3-format';
import type { TableFigure } from '../runtime/figures.ts';
import { type Markup, tag } from './markup.ts';

const MOST_ROWS = 1000;
const sixDigits = format('.6~g');

export function cellText(cell: string | number): string {
  if (typeof cell !== 'number') return cell;
  if (Number.isNaN(cell)) return '–';
  if (!Number.isFinite(cell)) return cell > 0 ? '∞' : '−∞';
  return Number.isSafeInteger(cell) ? String(cell).replace('-', '−') : sixDigits(cell);
}

/** An HTML table. Columns of numbers are aligned to the right. */
export function drawTable({ columns, rows }: TableFigure): Markup {
  const shown = rows.slice(0, MOST_ROWS).map((row) => columns.map((_, at) => cellText(row[at] ?? '')));
  const alignments = columns.map((_, at) => ({
    class: shown.every((row) => /^([-+−]?[\d∞]\S*|[-–]?)$/.test(row[at])) ? 'number' : undefined,
  }));
  const drawRow = (cell: 'th' | 'td', texts: readonly string[]): Markup =>
    tag(
      'tr',
      {},
      texts.map((text, at) => tag(cell, alignments[at], text)),
    );
  const note = (text: string): Markup =>
    tag('tr', {}, tag('td', { colspan: columns.length, class: 'note' }, text));
  return tag(
    'table',
    {},
    tag('thead', {}, drawRow('th', columns)),
    tag(
      'tbody',
      {},
      shown.map((row) => drawRow('td', row)),
      rows.length === 0 ? note('None') : undefined,
      rows.length > MOST_ROWS ? note(`and ${rows.length - MOST_ROWS} more rows`) : undefined,
    ),
  );
}
