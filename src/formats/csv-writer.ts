import { type Options, stringify } from 'csv-stringify/sync';
import { spreadsheetText } from '../printable.ts';

const ESCAPING: Options = { escape_formulas: true, cast: { string: spreadsheetText } };

/** CSV with a header row. Text that a spreadsheet would run as a formula, or a terminal obey, is escaped. */
export function formatCsv(columns: readonly string[], rows: readonly object[]): string {
  return stringify([...rows], { ...ESCAPING, header: true, columns: [...columns] });
}

/** More rows for a table that `formatCsv` began. */
export function formatCsvRows(rows: readonly (readonly unknown[])[]): string {
  return stringify([...rows], ESCAPING);
}

/** A field's name as a column's: rangeKm as range_km. */
export function snakeCase(field: string): string {
  return field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}
