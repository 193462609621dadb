import { stringify } from 'csv-stringify/sync';

/** CSV with a header row. Text that a spreadsheet would run as a formula is escaped. */
export function formatCsv(columns: readonly string[], rows: readonly object[]): string {
  return stringify([...rows], { header: true, columns: [...columns], escape_formulas: true });
}
