/** A run's result as tables and as a page. */

import type { Detection } from '../blocks/facts.ts';
import type { RunResult } from '../flowgraph.ts';
import { formatProblem } from '../formats/problems.ts';
import { showValue } from '../formats/schema-check.ts';
import { significant } from '../quantities.ts';
import type { TableFigure } from '../runtime/figures.ts';
import { parseEndpoint } from '../runtime/graph.ts';
import type { FlowgraphOrigin } from '../runtime/loading/load.ts';
import { summarizeStream } from '../runtime/streams.ts';
import { renderPage } from './page.ts';

const FIXED_FIELDS = ['block', 'scan', 'rangeKm', 'dopplerHz', 'radialSpeedKmh', 'snrDb'];

const COLUMNS: Readonly<Record<string, readonly [heading: string, decimals: number]>> = {
  block: ['Block', 0],
  scan: ['Scan', 0],
  rangeKm: ['Range (km)', 1],
  dopplerHz: ['Doppler (Hz)', 3],
  radialSpeedKmh: ['Speed (km/h)', 1],
  snrDb: ['SNR (dB)', 1],
  groundRangeKm: ['Ground range (km)', 1],
  latDeg: ['Lat (°)', 3],
  lonDeg: ['Lon (°)', 3],
  path: ['Path', 0],
  ghost: ['Ghost', 0],
  ionosphere: ['Ionosphere', 0],
  dir: ['DIR', 0],
  beam: ['Beam', 0],
  frequencyHz: ['Frequency (Hz)', 0],
};

/** The fields that every detection has, and then any that a block added. */
export function detectionFields(detections: readonly Detection[]): string[] {
  return [...new Set([...FIXED_FIELDS, ...detections.flatMap((detection) => Object.keys(detection))])];
}

function cellText(field: string, value: unknown): string {
  if (value === null || value === undefined) return '–';
  if (typeof value !== 'number') return typeof value === 'string' ? value : showValue(value);
  return COLUMNS[field] ? value.toFixed(COLUMNS[field][1]) : String(significant(value, 6));
}

/** The first `mostRows` detections, as text. */
export function detectionTable(
  detections: readonly Detection[],
  mostRows: number,
): { columns: string[]; rows: string[][] } {
  const shown = detections.slice(0, mostRows);
  const fields = detectionFields(shown);
  return {
    columns: fields.map((field) => COLUMNS[field]?.[0] ?? field),
    rows: shown.map((detection) => fields.map((field) => cellText(field, Reflect.get(detection, field)))),
  };
}

export function hasDetector({ streams }: RunResult): boolean {
  return Object.values(streams).some((stream) => stream.kind === 'records' && stream.type === 'detections');
}

const MOST_REPORTED_DETECTIONS = 500;

function detectionsFigure({ detections }: RunResult): TableFigure {
  const isCut = detections.length > MOST_REPORTED_DETECTIONS;
  const caption = isCut
    ? `The first ${MOST_REPORTED_DETECTIONS} of ${detections.length}. detections.csv has all.`
    : undefined;
  return {
    kind: 'table',
    title: 'Detections',
    caption,
    ...detectionTable(detections, MOST_REPORTED_DETECTIONS),
  };
}

export function renderRunReport(result: RunResult, name: string, origin?: FlowgraphOrigin): string {
  const counts = Object.entries(result.counters).flatMap(([block, counters]) =>
    Object.entries(counters).map(([counter, value]) => [block, counter, value]),
  );
  const counters: TableFigure = {
    kind: 'table',
    title: 'Counters',
    columns: ['Block', 'Counter', 'Value'],
    rows: counts,
  };
  const variables = Object.entries(origin?.variables ?? {}).map(
    ([variable, value]) => [variable, cellText('', value)] as const,
  );
  return renderPage({
    title: origin?.title ?? name,
    description: origin?.description,
    facts: [['seed', result.seed], ...variables],
    warnings: result.warnings.map((warning) => formatProblem({ ...warning, place: undefined }, 'warning')),
    figures: [
      ...(hasDetector(result) ? [detectionsFigure(result)] : []),
      ...result.figures,
      ...(counts.length > 0 ? [counters] : []),
    ],
    graph: {
      blocks: result.blocks,
      edges: result.connections.map(({ from, to }) => ({
        from: parseEndpoint(from).block,
        to: parseEndpoint(to).block,
        label: summarizeStream(result.streams[from]),
      })),
    },
  });
}
