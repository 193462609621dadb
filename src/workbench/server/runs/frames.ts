/** Turns what is kept of an output into a figure. This is the server's work, so that the run need not do it. */
import { inspect } from 'node:util';
import { fitDopplerView } from '../../../blocks/io/doppler-view.ts';
import { cellPowers, matrixFigure } from '../../../blocks/io/matrix-figure.ts';
import { isRecord } from '../../../formats/json-document.ts';
import type { Interval } from '../../../report/scales.ts';
import type { Figure } from '../../../runtime/figures.ts';
import type { MatrixDescription, SamplesDescription, StreamDescription } from '../../../runtime/streams.ts';
import type { MatrixSnapshot, RecordsSnapshot, SamplesSnapshot, Snapshot } from './messages.ts';
import { historyFigure, spectrumFigure, traceFrame, waterfallFigure } from './sample-frames.ts';
import type { Scoresheet } from './scoresheet.ts';

export const SAMPLE_VIEWS = ['time', 'power', 'spectrum', 'waterfall', 'history'] as const;
export type SampleView = (typeof SAMPLE_VIEWS)[number];

const FEWEST_SAMPLES = 4;
const MOST_COLUMNS = 40;

export interface FrameRequest {
  readonly port: string;
  readonly view?: SampleView;
  readonly bins?: number;
  readonly scan?: number;
  /** The stamp of the frame that the page has. */
  readonly seen?: number;
}

export interface Frame {
  /** Only while the run goes on. */
  readonly stamp?: number;
  readonly figure: Figure;
  /** The part to show first. */
  readonly home?: { readonly x: Interval };
  /** Of a matrix: the scan that is shown, and all that are kept. */
  readonly scan?: number;
  readonly scans?: readonly number[];
}

function samplesFrame(
  stream: SamplesDescription,
  snapshot: SamplesSnapshot,
  { port, view = 'time', bins = 1024 }: FrameRequest,
): Frame {
  const title = `${port} ${view}`;
  if (view === 'time' || view === 'power' || snapshot.data.length < 2 * FEWEST_SAMPLES) {
    return traceFrame(stream, snapshot, title, view === 'power');
  }
  if (view === 'spectrum') return { figure: spectrumFigure(stream, snapshot, title, bins) };
  if (view === 'history' && snapshot.history)
    return { figure: historyFigure(stream, snapshot.history, title, bins) };
  return { figure: waterfallFigure(stream, snapshot, title, bins) };
}

function matrixFrame(
  stream: MatrixDescription,
  { scans, matrices }: MatrixSnapshot,
  request: FrameRequest,
  scoresheet: Scoresheet,
): Frame {
  const kept = [...matrices];
  const [scan, data] = kept.find(([index]) => index === request.scan) ?? kept[kept.length - 1];
  const powers = cellPowers(stream, data);
  const { entries = [], truths = [] } = scoresheet.scan(scan) ?? {};
  const markedHz = [...entries.map(({ mark }) => mark), ...truths].map(({ x }) => x);
  const halfHz = stream.layout === 'map' ? fitDopplerView(stream, powers, markedHz) : undefined;
  const caption =
    halfHz === undefined ? undefined : 'The first view has every strong echo. Zoom out for the rest.';
  const figure = { ...matrixFigure(stream, powers), title: `${request.port} scan ${scan}`, caption };
  return { figure, scan, scans, home: halfHz === undefined ? undefined : { x: [-halfHz, halfHz] } };
}

function cellOf(value: unknown): string | number {
  if (typeof value === 'number' || typeof value === 'string') return value;
  if (value === undefined || value === null) return '';
  return inspect(value, { breakLength: Infinity, compact: true, maxArrayLength: 16 });
}

function recordsFrame({ lists, total }: RecordsSnapshot, title: string): Frame {
  const records = lists.flatMap(({ index, records }) =>
    records.map((record): Record<string, unknown> => {
      return {
        scan: index,
        ...(isRecord(record) && !ArrayBuffer.isView(record) ? record : { value: record }),
      };
    }),
  );
  const columns = [...new Set(['scan', ...records.flatMap(Object.keys)])].slice(0, MOST_COLUMNS);
  const rows = records.map((record) => columns.map((column) => cellOf(record[column])));
  const caption =
    total > rows.length ? `${rows.length} of ${total} records, from the latest scans.` : undefined;
  return { figure: { kind: 'table', title, caption, columns, rows } };
}

export function frameOf(
  stream: StreamDescription,
  snapshot: Snapshot,
  request: FrameRequest,
  scoresheet: Scoresheet,
): Frame {
  switch (snapshot.kind) {
    case 'samples':
      return samplesFrame(stream as SamplesDescription, snapshot, request);
    case 'matrix':
      return matrixFrame(stream as MatrixDescription, snapshot, request, scoresheet);
    case 'records':
      return recordsFrame(snapshot, request.port);
  }
}
