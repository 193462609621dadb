/** The little of a sweep that is kept for its report and for the terminal, however large the sweep is. */
import { format } from 'd3-format';
import type { TableFigure } from '../../runtime/figures.ts';
import type { Design } from '../design.ts';
import type { Trial } from '../trial/messages.ts';
import { cellOf } from '../variation.ts';
import { Pools } from './pools.ts';
import type { Quantity } from './quantities.ts';
import type { Estimate } from './statistics.ts';
import type { PointRow, TrialRow } from './tables.ts';

export interface Failure {
  readonly cause: string;
  readonly first: Trial;
  count: number;
}

const MOST_POINTS = 500;
const MOST_MESSAGES = 20;

const threeDigits = (value: number): string => format('.3~g')(value).replaceAll('−', '-');

function estimateText(estimate?: Estimate): string {
  if (!estimate) return '-';
  const { value, low, high } = estimate;
  return low < high
    ? `${threeDigits(value)} (${threeDigits(low)} to ${threeDigits(high)})`
    : threeDigits(value);
}

export class Digest {
  readonly pools: Pools;
  readonly failures = new Map<string, Failure>();
  readonly warnings = new Set<string>();
  readonly #points: PointRow[] = [];

  constructor(readonly design: Design) {
    this.pools = new Pools(design);
  }

  addTrial(row: TrialRow, theory?: ReadonlyMap<string, number>): void {
    const { cause, warnings = [] } = row.outcome;
    this.pools.add(row, theory);
    for (const warning of warnings) if (this.warnings.size < MOST_MESSAGES) this.warnings.add(warning);
    if (cause === undefined) return;
    const known = this.failures.get(cause);
    if (known) known.count++;
    else if (this.failures.size < MOST_MESSAGES)
      this.failures.set(cause, { cause, first: row.trial, count: 1 });
  }

  addPoint(row: PointRow): void {
    if (this.#points.length < MOST_POINTS) this.#points.push(row);
  }

  /** Intervals are left out where there are so many curves that the table would be too wide. */
  pointTable(quantities: readonly Quantity[]): Omit<TableFigure, 'rows'> & { rows: string[][] } {
    const { pointNames, pointCount } = this.design;
    const curves = quantities.flatMap(({ axis, curves: own }) =>
      own.map(({ name, estimate }) => ({
        heading: own.length > 1 ? `${name}: ${axis.label}` : axis.label,
        estimate,
      })),
    );
    const hasIntervals = curves.length <= 3;
    const textOf = (estimate?: Estimate): string =>
      estimateText(hasIntervals || !estimate ? estimate : { ...estimate, low: 0, high: 0 });
    const rows = this.#points.map(({ values, totals }) => [
      ...pointNames.map((name) => String(cellOf(values[name]) ?? '-')),
      String(totals.trials),
      String(totals.failed),
      ...curves.map(({ estimate }) => textOf(estimate(totals))),
    ]);
    const notes = [
      rows.some((row) => row.some((text) => text.endsWith(')')))
        ? 'In brackets are 95 % confidence intervals.'
        : '',
      pointCount > rows.length ? `These are the first ${rows.length} of ${pointCount}.` : '',
      'summary.csv has more.',
    ];
    const columns = [...pointNames, 'Trials', 'Failed', ...curves.map(({ heading }) => heading)];
    return { kind: 'table', title: 'Points', caption: notes.filter(Boolean).join(' '), columns, rows };
  }
}
