/** IGRF coefficients, in the SHC layout or as IAGA's table with a last column of yearly change. */
import { InputError } from '../errors.ts';
import { type IgrfTable, termIndex } from '../physics/ionosphere/igrf.ts';

const HIGHEST_DEGREE = 30;
const YEARS_OF_CHANGE = 5;

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** Rewrites IAGA's table as SHC, and leaves any other text as it is. */
export function asShc(text: string): string {
  const rows = text.split('\n').map((line) => line.trim().split(/\s+/));
  const header = rows.find(([first]) => first === 'g/h');
  if (!header) return text;
  const epochs = header.slice(3, -1).map(Number);
  epochs.push(epochs[epochs.length - 1] + YEARS_OF_CHANGE);
  const terms = rows
    .filter(([kind]) => kind === 'g' || kind === 'h')
    .map(([kind, n, m, ...values]) => {
      const [latest, yearlyChange] = values.slice(-2).map(Number);
      const predicted = (latest + YEARS_OF_CHANGE * yearlyChange).toFixed(2);
      return [n, kind === 'h' ? `-${m}` : m, ...values.slice(0, -1), predicted];
    });
  const comments = text.match(/^#.*/gm) ?? [];
  const summary = [1, terms.at(-1)?.[0], epochs.length, 2, 1, epochs[0], epochs.at(-1)];
  return `${[...comments, ...[summary, epochs, ...terms].map((cells) => cells.join(' '))].join('\n')}\n`;
}

export function parseIgrf(text: string, source: string): IgrfTable {
  const [summary, epochRow, ...termRows] = text
    .split('\n')
    .map((line, index): Row => ({ line: index + 1, cells: line.trim().split(/\s+/) }))
    .filter(({ cells }) => cells[0] !== '' && !cells[0].startsWith('#'));
  const damaged = (row: Row | undefined, fault: string): InputError =>
    new InputError(
      `${source}${row ? `:${row.line}` : ''}: ${fault}. The file is damaged or of another kind.`,
    );
  const numbersOf = (row: Row | undefined, count: number): number[] => {
    const numbers = row?.cells.map(Number) ?? [];
    if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
    throw damaged(row, `a line of ${count} numbers is expected`);
  };

  const [, degree, epochCount] = (summary?.cells ?? []).map(Number);
  if (!(Number.isInteger(degree) && degree >= 1 && degree <= HIGHEST_DEGREE && epochCount >= 2)) {
    throw damaged(summary, 'the degrees and the number of epochs are expected');
  }
  const epochs = numbersOf(epochRow, epochCount);
  if (epochs.some((epoch, i) => epoch <= epochs[i - 1])) {
    throw damaged(epochRow, 'the epochs do not increase');
  }
  const [g, h] = [0, 1].map(() => epochs.map(() => new Float64Array(termIndex(degree + 1, 0))));
  const seen = new Set<string>();
  for (const row of termRows) {
    const [n, m, ...values] = numbersOf(row, 2 + epochCount);
    if (!(Number.isInteger(n) && Number.isInteger(m) && n >= 1 && n <= degree && Math.abs(m) <= n)) {
      throw damaged(row, `there is no term of degree ${n} and order ${m}`);
    }
    seen.add(`${n} ${m}`);
    values.forEach((value, epoch) => {
      (m < 0 ? h : g)[epoch][termIndex(n, Math.abs(m))] = value;
    });
  }
  const termCount = degree * (degree + 2);
  if (seen.size !== termCount) {
    throw damaged(undefined, `it holds ${seen.size} terms in place of ${termCount}`);
  }
  return { degree, epochs, g, h };
}
