/** Saves streams of a trial, with their truth. */
import { join } from 'node:path';
import type { Truth } from '../../blocks/facts.ts';
import { npySink } from '../../blocks/io/npy-sink.ts';
import { type Axis, aliasedValue } from '../../dsp/axis.ts';
import { InputError } from '../../errors.ts';
import type { BlockDefinition } from '../../runtime/block.ts';
import { type Endpoint, type Plan, parseEndpoint, portName } from '../../runtime/graph.ts';
import type { ExposedPorts } from '../../runtime/loading/connections.ts';
import type { MatrixDescription, SamplesDescription } from '../../runtime/streams.ts';
import { suggestName } from '../../suggest.ts';
import type { DataSetRequest } from '../sweep.ts';
import type { Cell } from '../variation.ts';
import { labelledRecording, scanSpan } from './labelled-recording.ts';
import type { Job, Outcome, SavedStream, TrialNumber } from './messages.ts';
import { type ListsOf, truthPortsFor } from './scoring.ts';

type Format = DataSetRequest['format'];

export interface Export {
  /** As the user named it. */
  readonly stream: string;
  readonly format: Format;
  readonly folder: string;
  readonly from: Required<Endpoint>;
  readonly description: SamplesDescription | MatrixDescription;
  readonly truthPorts: readonly string[];
  /** The outputs whose lists the labels need. */
  readonly ports: readonly string[];
}

const SINKS = { npy: npySink, sigmf: labelledRecording };
/** The first is the one that a reader is given. */
const EXTENSIONS: Readonly<Record<Format, readonly string[]>> = {
  npy: ['.npy', '.npy.json'],
  sigmf: ['.sigmf-meta', '.sigmf-data'],
};

export const LABEL_COLUMNS = [
  'scan',
  'target',
  'range_km',
  'doppler_hz',
  'radial_speed_kmh',
  'item',
  'range_cell',
  'doppler_cell',
  'first_sample',
  'samples',
];

export const folderNameOf = (stream: string): string => stream.replace(/[^\p{L}\p{N}_-]/gu, '_');

/** The files of one stream of one trial, within the data set's folder. */
function filesOf(stream: string, format: Format, { point, trial }: TrialNumber): string[] {
  const stem = `${folderNameOf(stream)}/${String(point).padStart(5, '0')}-${String(trial).padStart(7, '0')}`;
  return EXTENSIONS[format].map((extension) => stem + extension);
}

export function exportedFiles({ streams, format }: DataSetRequest, outcomes: readonly Outcome[]): string[] {
  return outcomes
    .filter(({ cause }) => cause === undefined)
    .flatMap((outcome) => streams.flatMap((stream) => filesOf(stream, format, outcome)));
}

export function exportsOf(
  plan: Plan,
  nested: ReadonlyMap<string, ExposedPorts>,
  { streams, format, folder }: NonNullable<Job['export']>,
): Export[] {
  return streams.map((stream) => {
    const named = parseEndpoint(stream);
    const exposed = nested.get(named.block)?.output;
    const inner = exposed?.get(named.port ?? [...exposed.keys()][0])?.[0] ?? named;
    const outputs = plan.blocks.find(({ id }) => id === inner.block)?.outputs ?? {};
    const from = { block: inner.block, port: inner.port ?? Object.keys(outputs)[0] };
    const description = Object.hasOwn(outputs, from.port) ? outputs[from.port] : undefined;
    const refusal = (cause: string): InputError => new InputError(`cannot export "${stream}": ${cause}`);
    if (!description) {
      const known = plan.blocks.filter((block) => Object.keys(block.outputs).length > 0).map(({ id }) => id);
      throw refusal(
        `there is no such output. ${suggestName(named.block, known, '"skywave check" lists them.')}`,
      );
    }
    if (description.kind === 'records')
      throw refusal(`it gives ${description.type} records, not samples or maps`);
    if (description.kind === 'matrix' && format === 'sigmf') {
      throw refusal(`SigMF holds samples, not ${description.layout}s. Export them as npy.`);
    }
    const truthPorts = truthPortsFor(plan, from.block).map(({ name }) => name);
    const ports = description.kind === 'matrix' ? [portName(from), ...truthPorts] : truthPorts;
    return { stream, format, folder, from, description, truthPorts, ports };
  });
}

/** The sinks are passive, so that the run ends when it would without them. */
export function withSinks(plan: Plan, exports: readonly Export[], trial: TrialNumber): Plan {
  const [blocks, wires] = [[...plan.blocks], [...plan.wires]];
  for (const { stream, format, folder, from, description, truthPorts } of exports) {
    const id = `export of ${stream}`;
    const truthFrom =
      truthPorts.length === 1 ? (parseEndpoint(truthPorts[0]) as Required<Endpoint>) : undefined;
    const truth =
      truthFrom && plan.blocks.find((block) => block.id === truthFrom.block)?.outputs[truthFrom.port];
    blocks.push({
      id,
      definition: { ...(SINKS[format] as unknown as BlockDefinition), passive: true },
      params: { path: join(folder, filesOf(stream, format, trial)[0]) },
      inputs: { in: description, ...(truth && { truth }) },
      outputs: {},
    });
    wires.push({ from, to: { block: id, port: 'in' } });
    if (truthFrom) wires.push({ from: truthFrom, to: { block: id, port: 'truth' } });
  }
  return { ...plan, blocks, wires };
}

const cellAt = (axis: Axis, value: number): number => (aliasedValue(axis, value) - axis.start) / axis.step;

/** Where a target lies in the saved array. `item` counts the matrices in the file. */
function placeOf(description: Export['description'], truth: Truth, item: number): Record<string, Cell> {
  if (description.kind === 'samples') {
    const span = scanSpan(description, truth.scan);
    return span ? { first_sample: span.start, samples: span.count } : {};
  }
  const { layout, rows, columns } = description;
  if (layout === 'dwell') return { item, range_cell: cellAt(columns, truth.rangeKm) };
  return { item, range_cell: cellAt(rows, truth.rangeKm), doppler_cell: cellAt(columns, truth.dopplerHz) };
}

export function savedStream(own: Export, trial: TrialNumber, listsOf: ListsOf): SavedStream {
  const { stream, format, from, description, truthPorts } = own;
  const items = new Map(listsOf(portName(from)).map(({ index }, item) => [index, item]));
  const labels = truthPorts
    .flatMap((port) => listsOf<Truth>(port))
    .filter(({ index }) => description.kind === 'samples' || items.has(index))
    .flatMap(({ index: scan, records }) =>
      records.map((truth) => ({
        scan,
        target: truth.target,
        range_km: truth.rangeKm,
        doppler_hz: truth.dopplerHz,
        radial_speed_kmh: truth.radialSpeedKmh ?? null,
        ...placeOf(description, { ...truth, scan }, items.get(scan) ?? 0),
      })),
    );
  return { stream, file: filesOf(stream, format, trial)[0], labels };
}
