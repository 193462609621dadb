/** From the journal to the results, in the order of the trials and a piece at a time. */
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PendingFiles, writing } from '../../formats/atomic-write.ts';
import { formatCsv, formatCsvRows } from '../../formats/csv-writer.ts';
import { suggestName } from '../../suggest.ts';
import type { Design } from '../design.ts';
import type { Journal } from '../journal.ts';
import type { Manifest } from '../manifest.ts';
import type { Findings } from '../preflight.ts';
import { plainly } from '../trial/causes.ts';
import { LABEL_COLUMNS } from '../trial/data-set.ts';
import type { Cell } from '../variation.ts';
import { Digest } from './digest.ts';
import { type Quantity, quantitiesOf } from './quantities.ts';
import { renderSweepReport } from './report.ts';
import {
  flattened,
  headerOf,
  identityColumns,
  type Measured,
  measuredIn,
  summaryOf,
  type TrialRow,
  trialColumns,
} from './tables.ts';
import type { Theory } from './theory.ts';
import { Totals } from './totals.ts';

export const DATA_FOLDER = 'data';
export const RESULT_FILES = {
  trials: 'trials.csv',
  summary: 'summary.csv',
  json: 'summary.json',
  report: 'report.html',
  index: join(DATA_FOLDER, 'index.csv'),
  labels: join(DATA_FOLDER, 'labels.csv'),
};

export interface FinishedSweep {
  readonly design: Design;
  readonly findings: Findings;
  readonly manifest: Manifest;
  readonly theory?: Theory;
  readonly journal: Journal;
  readonly folder: string;
}

export interface Results {
  readonly digest: Digest;
  readonly quantities: readonly Quantity[];
}

interface Output<Piece> {
  add(piece: Piece): void;
  flush(): void;
}

type Row = readonly (Cell | undefined)[];

const PIECES_AT_ONCE = 200;

/** Files that grow under temporary names. */
class Outputs {
  readonly files = new PendingFiles();
  readonly #opened: Pick<Output<never>, 'flush'>[] = [];

  constructor(readonly folder: string) {}

  open<Piece>(name: string, start: string, format: (pieces: Piece[]) => string): Output<Piece> {
    const path = join(this.folder, name);
    const temporary = this.files.reserve(path);
    const pieces: Piece[] = [];
    const flush = (): void => writing(path, () => appendFileSync(temporary, format(pieces.splice(0))));
    writing(path, () => writeFileSync(temporary, start));
    this.#opened.push({ flush });
    return { flush, add: (piece) => void (pieces.push(piece) >= PIECES_AT_ONCE && flush()) };
  }

  table(name: string, columns: readonly string[]): Output<Row> {
    return this.open<Row>(name, formatCsv(headerOf(columns), []), formatCsvRows);
  }

  commit(): void {
    for (const { flush } of this.#opened) flush();
    this.files.commit();
  }
}

function dataSetWriter(outputs: Outputs, design: Design): (row: TrialRow) => void {
  if (!design.sweep.export) return () => {};
  const identity = identityColumns(design);
  const index = outputs.table(RESULT_FILES.index, [
    'file',
    'stream',
    ...identity.map(([name]) => name),
    'labels',
  ]);
  const labels = outputs.table(RESULT_FILES.labels, ['file', 'point', 'trial', ...LABEL_COLUMNS]);
  return (row) => {
    const { point, trial, saved = [] } = row.outcome;
    for (const { file, stream, labels: own } of saved) {
      index.add([file, stream, ...identity.map(([, cellOf]) => cellOf(row)), own.length]);
      for (const label of own)
        labels.add([file, point, trial, ...LABEL_COLUMNS.map((column) => label[column])]);
    }
  };
}

/** summary.json has a line for each point. */
function summaryWriter(
  outputs: Outputs,
  { design, manifest }: FinishedSweep,
  measured: Measured,
  digest: Digest,
): (point: number, totals: Totals) => void {
  const headings = flattened(summaryOf({ point: 0, values: {}, totals: new Totals() }, design, measured));
  const table = outputs.table(
    RESULT_FILES.summary,
    headings.map(([name]) => name),
  );
  const { vary: _values, points: _points, ...settings } = manifest.settings;
  const head = {
    ...manifest,
    settings,
    variables: design.names,
    trialsPerPoint: design.sweep.trials,
    confidence: 0.95,
  };
  const start = JSON.stringify(head, null, 2).replace(/\n}$/, ',\n  "points": [\n');
  const json = outputs.open<string>(RESULT_FILES.json, start, (lines) => lines.join(''));
  return (point, totals) => {
    const row = { point, values: design.valuesAt(point), totals };
    const summary = summaryOf(row, design, measured);
    table.add(flattened(summary).map(([, cell]) => cell));
    json.add(`    ${JSON.stringify(summary)}${point < design.pointCount - 1 ? ',\n' : '\n  ]\n}\n'}`);
    digest.addPoint(row);
  };
}

export async function writeResults(finished: FinishedSweep): Promise<Results> {
  const { design, findings, theory, journal, folder } = finished;
  const measured = measuredIn(journal.inOrder());
  const digest = new Digest(design);
  const outputs = new Outputs(folder);
  try {
    const columns = trialColumns(design, measured);
    const trials = outputs.table(
      RESULT_FILES.trials,
      columns.map(([name]) => name),
    );
    const addToDataSet = dataSetWriter(outputs, design);
    const addPoint = summaryWriter(outputs, finished, measured, digest);
    let totals = new Totals();
    for (const outcome of journal.inOrder()) {
      const row = { outcome, trial: design.trial(outcome) };
      const pds = theory && outcome.cause === undefined ? await theory(row.trial.settings) : undefined;
      trials.add(columns.map(([, cellOf]) => cellOf(row)));
      addToDataSet(row);
      digest.addTrial(row, pds);
      totals.add(outcome, pds);
      if (totals.trials < design.sweep.trials) continue;
      addPoint(outcome.point, totals);
      totals = new Totals();
    }
    // These were told at the start.
    for (const warning of findings.warnings) digest.warnings.delete(plainly(warning, findings));
    for (const column of design.sweep.plot?.filter((name) => !measured.numeric.includes(name)) ?? []) {
      digest.warnings.add(`there is no column "${column}" to plot. ${suggestName(column, measured.numeric)}`);
    }
    const quantities = quantitiesOf(design.sweep, measured, digest.pools.all);
    outputs.files.write({
      [join(folder, RESULT_FILES.report)]: renderSweepReport(digest, quantities, findings),
    });
    outputs.commit();
    return { digest, quantities };
  } finally {
    outputs.files.discard();
  }
}
