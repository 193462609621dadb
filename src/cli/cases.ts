/** `--cases FILE.csv`: a row of results for each row of inputs. */
import { InputError } from '../errors.ts';
import { type CsvColumns, type CsvRow, readCsv } from '../formats/csv-reader.ts';
import { formatCsv } from '../formats/csv-writer.ts';

/** Cells by column name. An undefined cell is printed empty. */
export type CaseResult = Record<string, string | number | undefined>;

/**
 * Prints what `evaluate` returns for each row, after the row's `id` if the file has that column. An InputError
 * gains the file and the line, and nothing is printed unless every row succeeds.
 */
export function printCases(path: string, columns: CsvColumns, evaluate: (row: CsvRow) => CaseResult): void {
  const table = readCsv(path, { ...columns, optional: ['id', ...(columns.optional ?? [])] });
  if (table.rows.length === 0) throw new InputError(`${path}: there are no rows below the header.`);
  const results = table.rows.map((row): CaseResult => {
    try {
      return { ...(table.columns.includes('id') && { id: row.text('id') }), ...evaluate(row) };
    } catch (error) {
      const needsPlace = error instanceof InputError && !error.message.startsWith(`${path}:`);
      throw needsPlace ? row.error(error.message) : error;
    }
  });
  process.stdout.write(formatCsv([...new Set(results.flatMap(Object.keys))], results));
}
