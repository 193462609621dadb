import type { Arena } from '../../dsp/kernels/arena.ts';
import { WINDOW_NAMES } from '../../dsp/windows.ts';
import { defineBlock } from '../../runtime/block.ts';
import type { Figure } from '../../runtime/figures.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import {
  type DataBuffer,
  floatsPerItem,
  type MatrixDescription,
  type RecordsBuffer,
  type SamplesDescription,
  type StreamDescription,
  summarizeStream,
} from '../../runtime/streams.ts';
import { refuseUnused } from '../unused-params.ts';
import { KeptMatrix, shownScanParam } from './kept-matrix.ts';
import { cellPowers, matrixFigure } from './matrix-figure.ts';
import { SpectrumView } from './spectrum-view.ts';
import { TraceView } from './trace-view.ts';

const DEFAULT_BINS = 2048;
const DEFAULT_TRACE = { periods: 2, samples: 1000 };
const MOST_RECORDS = 200;

const probeParams = {
  title: param.text({ description: "The heading in the report. The block's id by default.", optional: true }),
  view: param.choice(['trace', 'power', 'spectrum'], {
    description:
      'Samples against time, their power against time, or their spectrum. By default, trace and spectrum.',
    optional: true,
  }),
  startS: param.number({
    description: 'The time of the first sample to use.',
    unit: 's',
    minimum: 0,
    optional: true,
  }),
  durationS: param.number({
    description:
      'How much to use. By default two pulse periods or 1000 samples for a trace, and all for a spectrum.',
    unit: 's',
    exclusiveMinimum: 0,
    optional: true,
  }),
  bins: param.integer({
    description: `The length of a spectrum's frames, ${DEFAULT_BINS} by default. A shorter stream is one frame.`,
    minimum: 4,
    maximum: 1 << 18,
    optional: true,
  }),
  window: param.choice(WINDOW_NAMES, {
    description: "The spectrum's window, Hann by default.",
    optional: true,
  }),
  scan: shownScanParam,
};

type Settings = ParamValues<typeof probeParams> & { readonly title: string };

interface Watcher {
  take(buffer: DataBuffer | RecordsBuffer): void;
  /** The figure, or why there is none. */
  result(): Figure | string;
}

function watchSamples(
  stream: SamplesDescription,
  settings: Settings,
  view: NonNullable<Settings['view']>,
  arena: Arena,
): Watcher {
  const { sampleRateHz, delayS, facts } = stream;
  const { startS, bins = DEFAULT_BINS, window = 'hann' } = settings;
  const traceS = facts.timing
    ? DEFAULT_TRACE.periods * facts.timing.periodS
    : DEFAULT_TRACE.samples / sampleRateHz;
  const durationS = settings.durationS ?? (view === 'spectrum' ? Infinity : traceS);
  const first = startS === undefined ? 0 : Math.max(0, Math.round((startS + delayS) * sampleRateHz));
  const end = first + Math.max(1, Math.round(durationS * sampleRateHz));
  const plot =
    view === 'spectrum'
      ? new SpectrumView(stream, bins, window, arena)
      : new TraceView(stream, first, view === 'power');
  let seen = 0;
  return {
    take({ index, length, data, tags }: DataBuffer): void {
      seen = index + length;
      if (seen <= first || index >= end) return;
      const [from, to] = [Math.max(first, index), Math.min(end, seen)];
      const floats = data.subarray(
        (from - index) * floatsPerItem(stream),
        (to - index) * floatsPerItem(stream),
      );
      plot.push(
        floats,
        tags.filter((tag) => tag.index >= from && tag.index < to),
      );
    },
    result: () =>
      seen > first
        ? plot.figure(settings.view ? settings.title : `${settings.title}: ${view}`)
        : `there is nothing to show, because the stream ended after ${seen / sampleRateHz} s`,
  };
}

function watchMatrices(stream: MatrixDescription, { title, scan }: Settings): Watcher {
  const kept = new KeptMatrix(scan);
  return {
    take: (matrix: DataBuffer) => kept.offer(matrix),
    result: () =>
      kept.scan === undefined
        ? kept.absence()
        : { ...matrixFigure(stream, cellPowers(stream, kept.data)), title, caption: `Scan ${kept.scan}.` },
  };
}

function watchRecords({ title, scan }: Settings): Watcher {
  const kept: Record<string, unknown>[] = [];
  let count = 0;
  const cellOf = (value: unknown): string | number =>
    typeof value === 'number' || typeof value === 'string'
      ? value
      : value == null
        ? ''
        : JSON.stringify(value);
  return {
    take({ index, records }: RecordsBuffer): void {
      if (index !== (scan ?? index)) return;
      count += records.length;
      for (const record of records.slice(0, MOST_RECORDS - kept.length)) {
        kept.push({ scan: index, ...(typeof record === 'object' ? record : { value: record }) });
      }
    },
    result(): Figure {
      const columns = [...new Set(kept.flatMap(Object.keys))];
      const rows = kept.map((record) => columns.map((column) => cellOf(record[column])));
      const caption = count > kept.length ? `The first ${kept.length} of ${count} records.` : undefined;
      return { kind: 'table', title, caption, columns, rows };
    },
  };
}

function watchersOf(stream: StreamDescription, settings: Settings, arena: Arena): Watcher[] {
  if (stream.kind === 'records') return [watchRecords(settings)];
  if (stream.kind === 'matrix') return [watchMatrices(stream, settings)];
  const views = settings.view ? [settings.view] : (['trace', 'spectrum'] as const);
  return views.map((view) => watchSamples(stream, settings, view, arena));
}

export const probe = defineBlock({
  type: 'probe',
  summary:
    'Puts any stream in the report: samples as a trace or a spectrum, a matrix as a map, records as a table.',
  details:
    'It keeps a fixed amount whatever the length of the stream: the extremes of a long trace, the mean ' +
    `spectrum, one matrix, or the first ${MOST_RECORDS} records. Times leave out the delay of the filters so far.`,
  params: probeParams,
  inputs: { in: port.any() },
  outputs: {},
  passive: true,
  describe({ params, inputs }) {
    const forSamples = ['view', 'startS', 'durationS', 'bins', 'window'] as const;
    refuseUnused(
      params,
      inputs.in.kind === 'samples' ? ['scan'] : forSamples,
      `for ${summarizeStream(inputs.in)}`,
    );
    if (params.view && params.view !== 'spectrum') {
      refuseUnused(params, ['bins', 'window'], `for the ${params.view} view`);
    }
    return {};
  },
  create({ id, params, inputs, arena, show, warn }) {
    const watchers = watchersOf(inputs.in, { ...params, title: params.title ?? id }, arena);
    return {
      work({ in: buffer }) {
        for (const watcher of watchers) watcher.take(buffer);
      },
      flush() {
        for (const result of new Set(watchers.map((watcher) => watcher.result()))) {
          if (typeof result === 'string') warn(result);
          else show(result);
        }
      },
    };
  },
});
