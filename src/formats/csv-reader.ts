/** The one reader of users' tables, however a spreadsheet or a person saved them. */

import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../errors.ts';
import { nearestName } from '../suggest.ts';
import { type CsvLayout, CsvRow, foldName, isUnitOf } from './csv-row.ts';
import { type DateOrder, dateOrderShownBy } from './dates.ts';
import { linesOf } from './lines.ts';
import { decimalMarkOf } from './numbers.ts';
import { readTableText } from './text.ts';

export type { CsvRow };

/** The columns to read. The file's other columns are ignored. */
export interface CsvColumns {
  readonly required: readonly string[];
  readonly optional?: readonly string[];
  /** Other headers that a column goes by, such as `{ lat_deg: ['lat', 'latitude'] }`. */
  readonly aliases?: Readonly<Record<string, readonly string[]>>;
}

export interface CsvTable {
  /** Those of the wanted columns that the file has, in its order. */
  readonly columns: readonly string[];
  readonly rows: readonly CsvRow[];
}

interface Header {
  readonly lineIndex: number;
  readonly delimiter: string;
  readonly cells: readonly string[];
  /** The wanted column that each cell names. */
  readonly names: readonly (string | undefined)[];
}

/** A spreadsheet's errors, such as #DIV/0! and #N/A, are not comments. */
export const COMMENT = /#(?![A-Z/\d]+[!?]|N\/A).*/g;

const BLANKS = ' ';
const DELIMITERS = [',', ';', '\t', '|', BLANKS];
const MOST_TITLE_LINES = 100;

/** Calls `onRecord` with the trimmed cells of each record, and its line. */
function forEachRecord(
  text: string,
  delimiter: string,
  onRecord: (cells: string[], line: number) => void,
): void {
  parse(delimiter === BLANKS ? text.replace(/ +/g, BLANKS).replace(/^ | $/gm, '') : text, {
    delimiter,
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter !== '\t' && delimiter !== BLANKS,
    on_record: (cells: string[], { lines }) => {
      onRecord(
        cells.map((cell) => cell.trim()),
        lines,
      );
      return null;
    },
  });
}

/** The line, and the delimiter, that name the most wanted columns. */
function findHeader(lines: readonly string[], { required, optional = [], aliases = {} }: CsvColumns): Header {
  const wanted = [...required, ...optional];
  const byName = new Map(wanted.map((name) => [foldName(name), name]));
  const byAlias = new Map(
    wanted.flatMap((name) => (aliases[name] ?? []).map((alias) => [foldName(alias), name])),
  );
  /** An alias counts only where no cell has the column's own name. */
  const namesOf = (cells: string[]): (string | undefined)[] => {
    const folded = cells.map(foldName);
    const named = new Set(folded.flatMap((cell) => byName.get(cell) ?? []));
    return folded.map(
      (cell) => byName.get(cell) ?? (named.has(byAlias.get(cell) ?? '') ? undefined : byAlias.get(cell)),
    );
  };
  const candidates = lines.slice(0, MOST_TITLE_LINES).flatMap((line, lineIndex) =>
    DELIMITERS.map((delimiter) => {
      const cells = (
        delimiter === BLANKS ? line.replace(/^\s*#/, '').trim().split(/ +/) : line.split(delimiter)
      ).map((cell) => cell.replaceAll('"', '').trim());
      return { lineIndex, delimiter, cells, names: namesOf(cells) };
    }),
  );
  // A title that mentions the columns is a sentence, and loses to a header with a real delimiter.
  const score = ({ names, delimiter }: Header): number =>
    new Set(names.filter(Boolean)).size * (delimiter === BLANKS ? 0.6 : 1);
  return candidates.reduce((best, candidate) => (score(candidate) > score(best) ? candidate : best));
}

function checkHeader({ lineIndex, cells, names }: Header, required: readonly string[], source: string): void {
  const place = `${source}:${lineIndex + 1}`;
  const repeated = names.find((name, index) => name && names.indexOf(name) !== index);
  if (repeated) throw new InputError(`${place}: two columns are named ${repeated}. Remove one.`);
  const missing = required.find((name) => !names.includes(name));
  if (missing === undefined) return;
  const near = nearestName(
    missing,
    cells.filter((_, index) => !names[index]),
  );
  const hint = near ? `Is "${near}" meant to be it?` : `The header must name ${required.join(', ')}.`;
  throw new InputError(`${place}: there is no column ${missing}. ${hint}`);
}

function dateOrderOf(cells: readonly string[]): DateOrder | undefined {
  const orders = new Set(cells.flatMap((cell) => dateOrderShownBy(cell) ?? []));
  return orders.size === 1 ? [...orders][0] : undefined;
}

/** A second header row, of the units that the columns have anyway. */
function isRowOfUnits(cells: readonly string[], { names }: Header): boolean {
  const filled = names.flatMap((name, index) => (name && cells[index] ? [[name, cells[index]]] : []));
  return filled.length > 0 && filled.every(([name, cell]) => isUnitOf(name, cell));
}

function readRecords(lines: string[], header: Header, source: string): { cells: string[]; line: number }[] {
  const records: { cells: string[]; line: number }[] = [];
  const body = lines.map((line, index) =>
    index < header.lineIndex || (index > header.lineIndex && line.search(COMMENT) === 0) ? '' : line,
  );
  let width = 0;
  let lastLine = 0;
  try {
    forEachRecord(body.join('\n'), header.delimiter, (cells, line) => {
      lastLine = line;
      if (line === header.lineIndex + 1) width = cells.length;
      if (cells.every((cell) => cell === '') || lines[line - 1] === lines[header.lineIndex]) return;
      if (records.length === 0 && isRowOfUnits(cells, header)) return;
      if (cells.slice(width).some((cell) => cell !== '')) {
        const hint =
          header.delimiter === ',' ? ' A decimal comma needs quotes, or semicolons between cells.' : '';
        throw new InputError(`${source}:${line}: ${cells.length} cells under a header of ${width}.${hint}`);
      }
      records.push({ cells, line });
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`${source}:${lastLine + 1}: a quotation mark opens a cell and is not closed.`);
  }
  return records;
}

/** `source` names the text in messages. */
export function parseCsv(text: string, source: string, columns: CsvColumns): CsvTable {
  if (text.trim() === '') throw new InputError(`${source}: the file is empty.`);
  const lines = linesOf(text, source);
  const header = findHeader(lines, columns);
  checkHeader(header, columns.required, source);
  const records = readRecords(lines, header, source);
  const columnIndex = new Map(header.names.flatMap((name, index) => (name ? [[name, index] as const] : [])));
  const wantedCells = records.flatMap(({ cells }) => cells.filter((_, index) => header.names[index]));
  const hasOnlyCommas = header.delimiter === ';' && !wantedCells.some((cell) => /^[-+]?\d*\.\d+$/.test(cell));
  const layout: CsvLayout = {
    source,
    columnIndex,
    decimalMark: decimalMarkOf(wantedCells) ?? (hasOnlyCommas ? ',' : undefined),
    dateOrder: dateOrderOf(wantedCells),
  };
  return {
    columns: [...columnIndex.keys()],
    rows: records.map(({ cells, line }) => new CsvRow(layout, cells, line)),
  };
}

export function readCsv(path: string, columns: CsvColumns): CsvTable {
  return parseCsv(readTableText(path), path, columns);
}
