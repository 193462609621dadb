/** The columns of trials.csv and summary.csv, and the points of summary.json. */
import { snakeCase } from '../../formats/csv-writer.ts';
import type { Design } from '../design.ts';
import type { Settings } from '../sweep.ts';
import type { Outcome, Trial } from '../trial/messages.ts';
import { type Cell, cellOf } from '../variation.ts';
import type { Estimate } from './statistics.ts';
import { type DetectorTotals, type Totals, testerOf } from './totals.ts';

export type Column<Row> = readonly [name: string, cellOf: (row: Row) => Cell | undefined];

export interface TrialRow {
  readonly trial: Trial;
  readonly outcome: Outcome;
}

export interface PointRow {
  readonly point: number;
  readonly values: Settings;
  readonly totals: Totals;
}

/** What any trial of a sweep has measured, in the order in which it first came up. */
export interface Measured {
  readonly detectors: readonly string[];
  readonly columns: readonly string[];
  /** Those that can hold numbers. */
  readonly numeric: readonly string[];
  /** The blocks that count crossings and tested cells. */
  readonly testers: readonly string[];
}

const SUMMARY_DIGITS = 8;

const summaryFigure = (value?: number): number | null =>
  value !== undefined && Number.isFinite(value) ? Number(value.toPrecision(SUMMARY_DIGITS)) : null;

const memberOf = <Value>(record: Readonly<Record<string, Value>>, name: string): Value | undefined =>
  Object.hasOwn(record, name) ? record[name] : undefined;

export function measuredIn(outcomes: Iterable<Outcome>): Measured {
  const [detectors, columns, texts] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const { values = {}, scores = [] } of outcomes) {
    for (const { detector } of scores) detectors.add(detector);
    for (const [column, value] of Object.entries(values)) {
      columns.add(column);
      if (typeof value === 'string') texts.add(column);
    }
  }
  return {
    detectors: [...detectors],
    columns: [...columns],
    numeric: [...columns].filter((column) => !texts.has(column)),
    testers: [...columns]
      .flatMap((column) => testerOf(column) ?? [])
      .filter((block) => columns.has(`${block}.crossings`)),
  };
}

/** A user's variable or counter may have the name of one of our columns. The later one gets a number. */
export function headerOf(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let unique = name;
    for (let count = 2; taken.has(unique); count++) unique = `${name}_${count}`;
    taken.add(unique);
    return unique;
  });
}

/** All that is needed to replay a trial. */
export function identityColumns({ names }: Design): Column<TrialRow>[] {
  return [
    ...(['point', 'trial', 'seed'] as const).map(
      (name): Column<TrialRow> => [name, ({ trial }) => trial[name]],
    ),
    ...names.map((name): Column<TrialRow> => [name, ({ trial }) => cellOf(memberOf(trial.settings, name))]),
  ];
}

export function trialColumns(design: Design, { detectors, columns }: Measured): Column<TrialRow>[] {
  const scoreColumns = (detector: string): Column<TrialRow>[] =>
    (['scans', 'hits', 'misses', 'falseAlarms'] as const).map((field) => [
      `${detector}.${snakeCase(field)}`,
      ({ outcome }) => outcome.scores?.find((score) => score.detector === detector)?.[field],
    ]);
  return [
    ...identityColumns(design),
    ['status', ({ outcome }) => (outcome.cause === undefined ? 'ok' : 'failed')],
    ['cause', ({ outcome }) => outcome.cause],
    ...detectors.flatMap(scoreColumns),
    ...columns.map((name): Column<TrialRow> => [name, ({ outcome }) => outcome.values?.[name]]),
  ];
}

function estimateFields(name: string, estimate?: Estimate): Record<string, Cell> {
  return {
    [name]: summaryFigure(estimate?.value),
    [`${name}Low`]: summaryFigure(estimate?.low),
    [`${name}High`]: summaryFigure(estimate?.high),
  };
}

function detectorFields(totals: DetectorTotals | undefined, hasTheory: boolean): Record<string, Cell> {
  const { pd, falseAlarms, theory, errors } = totals ?? {};
  return {
    scans: falseAlarms?.chances ?? 0,
    hits: pd?.events ?? 0,
    misses: pd ? pd.chances - pd.events : 0,
    falseAlarms: falseAlarms?.events ?? 0,
    ...estimateFields('pd', pd?.proportion),
    ...(hasTheory && { pdTheory: theory?.count ? summaryFigure(theory.mean) : null }),
    ...estimateFields('falseAlarmsPerScan', falseAlarms?.rate),
    rangeErrorKm: summaryFigure(errors?.rangeErrorKm),
    speedErrorKmh: summaryFigure(errors?.speedErrorKmh),
  };
}

type Fields = Readonly<Record<string, Cell>>;

/** One point of summary.json. */
export interface PointSummary {
  readonly point: number;
  readonly variables: Fields;
  readonly trials: number;
  readonly failed: number;
  readonly detectors: Readonly<Record<string, Fields>>;
  /** By detector, and then by target. */
  readonly targets: Readonly<Record<string, Readonly<Record<string, Fields>>>>;
  readonly crossings: Readonly<Record<string, Fields>>;
  readonly columns: Readonly<Record<string, Fields>>;
}

function byName<Value>(names: Iterable<string>, make: (name: string) => Value): Record<string, Value> {
  return Object.fromEntries([...names].map((name) => [name, make(name)]));
}

export function summaryOf(
  { point, values, totals }: PointRow,
  design: Design,
  measured: Measured,
): PointSummary {
  const targetsOf = (detector: string): Record<string, Fields> => {
    const targets = totals.detectors.get(detector)?.targets;
    return byName([...(targets?.keys() ?? [])].sort(), (target) =>
      estimateFields('pd', targets?.get(target)?.proportion),
    );
  };
  return {
    point,
    variables: byName(design.pointNames, (name) => cellOf(memberOf(values, name))),
    trials: totals.trials,
    failed: totals.failed,
    detectors: byName(measured.detectors, (name) =>
      detectorFields(totals.detectors.get(name), Object.hasOwn(design.sweep.theory ?? {}, name)),
    ),
    targets: byName(measured.detectors, targetsOf),
    crossings: byName(measured.testers, (name) =>
      estimateFields('crossingRate', totals.crossings.get(name)?.proportion),
    ),
    columns: byName(measured.numeric, (name) => {
      const { count = 0, mean, deviation, min = null, max = null } = totals.columns.get(name) ?? {};
      return { count, mean: summaryFigure(mean), sd: summaryFigure(deviation), min, max };
    }),
  };
}

/** The same as one row of summary.csv, without the targets and the extremes. */
export function flattened({
  point,
  variables,
  trials,
  failed,
  detectors,
  crossings,
  columns,
}: PointSummary): [string, Cell][] {
  const byBlock = [detectors, crossings].flatMap((section) => Object.entries(section));
  return [
    ['point', point],
    ...Object.entries(variables),
    ['trials', trials],
    ['failed', failed],
    ...byBlock.flatMap(([block, fields]) =>
      Object.entries(fields).map(([field, cell]): [string, Cell] => [`${block}.${snakeCase(field)}`, cell]),
    ),
    ...Object.entries(columns).flatMap(([name, { mean, sd }]): [string, Cell][] => [
      [`${name}_mean`, mean],
      [`${name}_sd`, sd],
    ]),
  ];
}
