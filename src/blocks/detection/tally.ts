/** Scores added up over the scans of a run, and their tables for the report. */
import { significant } from '../../quantities.ts';
import type { TableFigure } from '../../runtime/figures.ts';
import type { Score } from './facts.ts';

const threeDigits = (value: number): number => significant(value, 3);

export class Tally {
  readonly byTarget = new Map<string, { hits: number; scans: number }>();
  readonly #sums = { scans: 0, hits: 0, misses: 0, falseAlarms: 0, rangeKm2: 0, speedKmh2: 0 };

  constructor(readonly detector: string) {}

  add({ hits, misses, falseAlarms }: Score): void {
    const sums = this.#sums;
    sums.scans++;
    sums.hits += hits.length;
    sums.misses += misses.length;
    sums.falseAlarms += falseAlarms.length;
    for (const { target, rangeErrorKm, speedErrorKmh } of hits) {
      sums.rangeKm2 += rangeErrorKm ** 2;
      sums.speedKmh2 += (speedErrorKmh ?? Number.NaN) ** 2;
      this.#meet(target, 1);
    }
    for (const target of misses) this.#meet(target, 0);
  }

  get summary(): (string | number)[] {
    const { scans, hits, misses, falseAlarms, rangeKm2, speedKmh2 } = this.#sums;
    const rates = [
      hits / (hits + misses),
      falseAlarms / scans,
      Math.sqrt(rangeKm2 / hits),
      Math.sqrt(speedKmh2 / hits),
    ];
    return [this.detector, scans, hits, misses, falseAlarms, ...rates.map(threeDigits)];
  }

  #meet(target: string, hits: number): void {
    const before = this.byTarget.get(target) ?? { hits: 0, scans: 0 };
    this.byTarget.set(target, { hits: before.hits + hits, scans: before.scans + 1 });
  }
}

export function summaryTable(title: string, tallies: readonly Tally[]): TableFigure {
  return {
    kind: 'table',
    title,
    caption: 'Errors are r.m.s. over the hits.',
    columns: [
      'Detector',
      'Scans',
      'Hits',
      'Misses',
      'False alarms',
      'Pd',
      'False alarms a scan',
      'Range error (km)',
      'Speed error (km/h)',
    ],
    rows: tallies.map(({ summary }) => summary),
  };
}

export function targetTable(title: string, tallies: readonly Tally[]): TableFigure {
  const targets = [...new Set(tallies.flatMap(({ byTarget }) => [...byTarget.keys()]))];
  const pdOf = (target: string, { byTarget }: Tally): number => {
    const { hits = 0, scans = 0 } = byTarget.get(target) ?? {};
    return threeDigits(hits / scans);
  };
  return {
    kind: 'table',
    title,
    caption: 'The share of its scans in which each detector found each target.',
    columns: ['Target', ...tallies.map(({ detector }) => detector)],
    rows: targets
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .map((target) => [target, ...tallies.map((tally) => pdOf(target, tally))]),
  };
}
