/** Any set of trials, added up: those of a point, or all that share a value of one variable. */
import type { DetectorScore, Outcome, SnrCounts } from '../trial/messages.ts';
import { Moments, Ratio } from './statistics.ts';

const CELLS_TESTED = '.cells_tested';

export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}

/** The block whose crossings a column of tested cells belongs to. */
export function testerOf(column: string): string | undefined {
  return column.endsWith(CELLS_TESTED) ? column.slice(0, -CELLS_TESTED.length) : undefined;
}

function addCounts(sums: SnrCounts, counts: SnrCounts): void {
  for (const [snrDb, count] of Object.entries(counts))
    sums[Number(snrDb)] = (sums[Number(snrDb)] ?? 0) + count;
}

export class DetectorTotals {
  readonly pd = new Ratio();
  /** Over scans. */
  readonly falseAlarms = new Ratio();
  readonly theory = new Moments();
  readonly targets = new Map<string, Ratio>();
  readonly hitSnrs: SnrCounts = {};
  readonly falseAlarmSnrs: SnrCounts = {};
  #rangeErrorKm2 = 0;
  #speedErrorKmh2 = 0;

  add(score: DetectorScore, theoryPd?: number): void {
    this.pd.add(score.hits, score.hits + score.misses);
    this.falseAlarms.add(score.falseAlarms, score.scans);
    if (theoryPd !== undefined) this.theory.add(theoryPd);
    for (const { target, hits, scans } of score.targets ?? [])
      entryOf(this.targets, target, () => new Ratio()).add(hits, scans);
    addCounts(this.hitSnrs, score.hitSnrs);
    addCounts(this.falseAlarmSnrs, score.falseAlarmSnrs);
    this.#rangeErrorKm2 += score.rangeErrorKm2;
    this.#speedErrorKmh2 += score.speedErrorKmh2 ?? Number.NaN;
  }

  /** R.m.s. over the hits, and NaN where that is not known. */
  get errors(): { rangeErrorKm: number; speedErrorKmh: number } {
    const [rangeErrorKm, speedErrorKmh] = [this.#rangeErrorKm2, this.#speedErrorKmh2].map((sum) =>
      Math.sqrt(sum / this.pd.events),
    );
    return { rangeErrorKm, speedErrorKmh };
  }
}

export class Totals {
  trials = 0;
  failed = 0;
  readonly detectors = new Map<string, DetectorTotals>();
  /** Crossings over tested cells, by block. */
  readonly crossings = new Map<string, Ratio>();
  readonly columns = new Map<string, Moments>();

  /** A failed trial adds to nothing but the counts of trials. */
  add({ cause, values = {}, scores = [] }: Outcome, theory?: ReadonlyMap<string, number>): void {
    this.trials++;
    if (cause !== undefined) {
      this.failed++;
      return;
    }
    for (const score of scores) {
      entryOf(this.detectors, score.detector, () => new DetectorTotals()).add(
        score,
        theory?.get(score.detector),
      );
    }
    for (const [column, value] of Object.entries(values)) {
      if (typeof value !== 'number') continue;
      entryOf(this.columns, column, () => new Moments()).add(value);
      const block = testerOf(column);
      const crossings = block && values[`${block}.crossings`];
      if (block && typeof crossings === 'number')
        entryOf(this.crossings, block, () => new Ratio()).add(crossings, value);
    }
  }
}
