/** Hands plots and their data to the browser as downloads. */
import { stringify } from 'csv-stringify/browser/esm/sync';
import { spreadsheetText } from '../../../printable.ts';
import type { Row } from './figure-data.ts';

const PNG_SCALE = 2;
const ROWS_AT_ONCE = 50_000;
/** Without it, Excel reads µ and ° in its own code page. */
const BYTE_ORDER_MARK = '\ufeff';

function download(blob: Blob, name: string, extension: string): void {
  const link = document.createElement('a');
  const stem = name.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '');
  link.download = `${stem.slice(0, 100).toLowerCase() || 'plot'}.${extension}`;
  link.href = URL.createObjectURL(blob);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** The report leaves the paper to its page; a file must bring its own. */
const onWhite = (svg: string): string => svg.replace('>', '><rect width="100%" height="100%" fill="#fff"/>');

export function saveSvg(svg: string, name: string): void {
  download(new Blob([onWhite(svg)], { type: 'image/svg+xml' }), name, 'svg');
}

export async function savePng(svg: string, name: string): Promise<void> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(onWhite(svg).replace(/\p{Surrogate}/gu, '\ufffd'))}`;
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  download(await canvas.convertToBlob(), name, 'png');
}

/** Text that a spreadsheet would run as a formula is escaped. NaN is an empty cell. */
export function* csvPieces(columns: readonly string[], rows: Iterable<Row>): Generator<string> {
  const write = (some: readonly Row[]): string =>
    stringify(
      some.map((row) => columns.map((_, at) => (Number.isNaN(row[at]) ? null : row[at]))),
      { escape_formulas: true, cast: { boolean: String, string: spreadsheetText } },
    );
  let waiting: Row[] = [columns];
  for (const row of rows) {
    if (waiting.push(row) < ROWS_AT_ONCE) continue;
    yield write(waiting);
    waiting = [];
  }
  yield write(waiting);
}

export async function saveCsv(columns: readonly string[], rows: Iterable<Row>, name: string): Promise<void> {
  const pieces = [new Blob([BYTE_ORDER_MARK])];
  for (const piece of csvPieces(columns, rows)) {
    pieces.push(new Blob([piece]));
    // A large map takes seconds, in which the page must go on answering.
    await new Promise((resolve) => setTimeout(resolve));
  }
  download(new Blob(pieces, { type: 'text/csv' }), name, 'csv');
}

export function saveHtml(html: string, name: string): void {
  download(new Blob([html], { type: 'text/html' }), name, 'html');
}
