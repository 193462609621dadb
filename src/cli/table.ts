import { printableLine } from '../printable.ts';

/** Lines of aligned columns. A column of numbers is aligned to the right. */
export function formatTable(titles: readonly string[], cells: readonly (readonly string[])[]): string {
  const [header, ...rows] = [titles, ...cells].map((row) => row.map(printableLine));
  const columns = header.map((title, column) => ({
    width: rows.reduce((widest, row) => Math.max(widest, row[column].length), title.length),
    isNumeric: rows.every((row) => /^([-+−]?\d\S*|[-–]?)$/.test(row[column])),
  }));
  const formatRow = (row: readonly string[]): string =>
    columns
      .map(({ width, isNumeric }, column) =>
        isNumeric ? row[column].padStart(width) : row[column].padEnd(width),
      )
      .join('  ')
      .trimEnd();
  return [header, ...rows].map(formatRow).join('\n');
}

/** Such as "no blocks", "1 block" or "2 blocks". */
export function counted(count: number, noun: string): string {
  return `${count === 0 ? 'no' : count} ${noun}${count === 1 ? '' : 's'}`;
}
