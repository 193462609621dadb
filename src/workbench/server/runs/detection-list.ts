/** The scoresheet as the page shows it, and as it saves it. */
import type { Detection } from '../../../blocks/facts.ts';
import { snakeCase } from '../../../formats/csv-writer.ts';
import { detectionFields, detectionTable } from '../../../report/run-report.ts';
import type { TableFigure } from '../../../runtime/figures.ts';
import type { Entry, Scoresheet, TruthMark } from './scoresheet.ts';

const MOST_ROWS = 5000;

export interface DetectionRow extends Pick<Entry, 'key' | 'detector' | 'mark' | 'verdict' | 'detection'> {
  readonly target?: string;
  readonly cells: readonly string[];
}

export interface DetectionList {
  /** Detections, of which `rows` may hold only the latest. */
  readonly total: number;
  readonly isCut: boolean;
  readonly columns: readonly string[];
  readonly rows: readonly DetectionRow[];
  readonly truths: readonly TruthMark[];
  readonly score: TableFigure;
}

/** A miss has the place of its target. */
function fieldsOf({ detection, detector, mark, truth }: Entry): Detection {
  const { target: _, ...place } = truth ?? {};
  return detection ?? ({ ...place, block: detector, scan: mark.scan } as Detection);
}

export function detectionList(scoresheet: Scoresheet): DetectionList {
  const scans = scoresheet.scans();
  const shown: typeof scans = [];
  let room = MOST_ROWS;
  for (const scan of scans.toReversed()) {
    if (room <= 0) break;
    shown.push({ ...scan, entries: scan.entries.slice(0, room) });
    room -= scan.entries.length;
  }
  const entries = shown.reverse().flatMap((scan) => scan.entries);
  const all = scans.flatMap((scan) => scan.entries);
  const table = detectionTable(entries.map(fieldsOf), MOST_ROWS);
  const hasHits = entries.some(({ hit }) => hit);
  const withErrors = (cells: string[], errors: string[]): string[] =>
    hasHits ? [...cells, ...errors] : cells;
  return {
    total: all.filter(({ detection }) => detection).length,
    isCut: entries.length < all.length || scoresheet.hasForgotten,
    columns: withErrors(table.columns, ['Range error (km)', 'Doppler error (Hz)']),
    rows: entries.map(({ key, detector, mark, verdict, detection, truth, hit }, row) => ({
      ...{ key, detector, mark, verdict, detection, target: truth?.target },
      cells: withErrors(table.rows[row], [
        hit?.rangeErrorKm.toFixed(2) ?? '–',
        hit?.dopplerErrorHz.toFixed(3) ?? '–',
      ]),
    })),
    truths: shown.flatMap(({ truths }) => truths).slice(-MOST_ROWS),
    score: scoresheet.scoreTable(),
  };
}

/** The columns of the command line's detections.csv, and then each detection's verdict. */
export function detectionData(scoresheet: Scoresheet): { columns: string[]; rows: unknown[][] } {
  const records = scoresheet
    .scans()
    .flatMap(({ entries }) => entries)
    .flatMap(({ detection, verdict, hit }) => {
      const { target, rangeErrorKm, dopplerErrorHz } = hit ?? {};
      return detection
        ? { ...detection, ...(verdict && { verdict, target, rangeErrorKm, dopplerErrorHz }) }
        : [];
    });
  const fields = detectionFields(records);
  return {
    columns: fields.map(snakeCase),
    rows: records.map((record) => fields.map((field) => Reflect.get(record, field))),
  };
}
