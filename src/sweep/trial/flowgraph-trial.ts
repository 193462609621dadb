/** One run of a flowgraph, cut down to the numbers of a trial. */
import { greatest } from 'd3-array';
import { finalDetectionPorts, mergeDetections } from '../../blocks/detections.ts';
import type { Detection } from '../../blocks/facts.ts';
import { BUILT_IN_BLOCKS } from '../../blocks/index.ts';
import { checkFileAccess } from '../../confinement.ts';
import { hostModules } from '../../flowgraph.ts';
import { snakeCase } from '../../formats/csv-writer.ts';
import { isRecord } from '../../formats/json-document.ts';
import { remembered } from '../../remembered.ts';
import type { BlockDefinition } from '../../runtime/block.ts';
import { runPlan } from '../../runtime/execution/run-plan.ts';
import { type BlockSpec, type GraphSpec, type Plan, portName } from '../../runtime/graph.ts';
import { type LoadOptions, loadGraph } from '../../runtime/loading/load.ts';
import type { ParamSchema } from '../../runtime/params.ts';
import { paramsSchema, planGraph } from '../../runtime/plan.ts';
import type { RecordsBuffer } from '../../runtime/streams.ts';
import type { Settings } from '../sweep.ts';
import type { Cell } from '../variation.ts';
import { type Export, exportsOf, savedStream, withSinks } from './data-set.ts';
import type { Job, Measurement, Trial } from './messages.ts';
import { addUp, type ListsOf, type Scorer, scorersOf } from './scoring.ts';

export type LoadedGraph = Awaited<ReturnType<typeof loadGraph>>;

/** What the trials of one point share. */
export interface PreparedGraph {
  readonly plan: Plan;
  readonly scorers: readonly Scorer[];
  readonly exports: readonly Export[];
  readonly warnings: readonly string[];
}

const BUILT_IN: ReadonlySet<BlockDefinition | undefined> = new Set(BUILT_IN_BLOCKS);

export function loadPoint(
  { subject, directories }: Pick<Job, 'subject' | 'directories'>,
  settings: Settings,
  loadPlugin: LoadOptions['loadPlugin'],
): Promise<LoadedGraph> {
  const options = {
    library: BUILT_IN_BLOCKS,
    hostModules,
    settings,
    settingDirectories: directories,
    loadPlugin,
  };
  return loadGraph(subject.path, options);
}

function pathsIn(value: unknown, schema?: ParamSchema): string[] {
  if (schema?.format === 'path') return typeof value === 'string' ? [value] : [];
  if (Array.isArray(value)) return schema?.items ? value.flatMap((item) => pathsIn(item, schema.items)) : [];
  if (!isRecord(value) || !schema) return [];
  const patterns = Object.entries(schema.patternProperties ?? {});
  return Object.entries(value).flatMap(([key, member]) =>
    pathsIn(
      member,
      schema.properties?.[key] ?? patterns.find(([pattern]) => new RegExp(pattern).test(key))?.[1],
    ),
  );
}

/** The paths among a block's parameters. */
function pathsOf({ definition, params }: BlockSpec): string[] {
  return definition ? pathsIn(params, paramsSchema(definition)) : [];
}

const isBuiltInSink = ({ definition }: BlockSpec): boolean =>
  BUILT_IN.has(definition) && Object.keys(definition?.outputs ?? {}).length === 0;

/** Every trial would write over the file of the last. */
export const isFileSink = (block: BlockSpec): boolean => isBuiltInSink(block) && pathsOf(block).length > 0;

/** It takes its inputs as before, so that the run ends when it would, but does nothing with them. */
const idle = remembered(
  (definition: BlockDefinition): BlockDefinition => ({
    ...definition,
    describe: () => ({}),
    create: () => ({
      receive: Object.fromEntries(Object.keys(definition.inputs).map((name) => [name, () => {}])),
    }),
  }),
);

/** Nobody would see the plots of a trial. */
function withIdleOnlooker(block: BlockSpec): BlockSpec {
  const { definition } = block;
  const isOnlooker = definition && (isFileSink(block) || (isBuiltInSink(block) && definition.passive));
  return isOnlooker ? { ...block, definition: idle(definition) } : block;
}

export function inputPathsOf({ blocks }: GraphSpec): string[] {
  return blocks.filter((block) => !isFileSink(block)).flatMap(pathsOf);
}

/** Whether a file that it reads is chosen from outside the flowgraph that holds it. */
export function hasSetPath(block: BlockSpec): boolean {
  const { definition, params, locate } = block;
  if (!definition || isFileSink(block)) return false;
  return Object.entries(definition.params).some(
    ([name, { schema }]) => pathsIn(params[name], schema).length > 0 && locate?.([name]).via,
  );
}

export async function prepareGraph(
  job: Pick<Job, 'dataDirectory' | 'export'>,
  { graph, nested }: LoadedGraph,
): Promise<PreparedGraph> {
  // A plug-in opens its files by itself, unchecked.
  for (const path of inputPathsOf(graph)) checkFileAccess(path, 'read');
  const plan = await planGraph({ ...graph, blocks: graph.blocks.map(withIdleOnlooker) }, job.dataDirectory);
  const warnings = plan.warnings.map(({ message }) => message);
  const scorers = scorersOf(plan, (text) => warnings.push(text));
  return { plan, scorers, exports: job.export ? exportsOf(plan, nested, job.export) : [], warnings };
}

function detectionValues(detections: readonly Detection[]): Record<string, Cell> {
  const strongest = greatest(detections, ({ snrDb }) => snrDb);
  const fields = ['rangeKm', 'dopplerHz', 'radialSpeedKmh', 'snrDb'] as const;
  return {
    detections: detections.length,
    ...Object.fromEntries(
      fields.map((field) => [`strongest_${snakeCase(field)}`, strongest?.[field] ?? null]),
    ),
  };
}

export async function runGraph(
  { plan, scorers, exports, warnings: early }: PreparedGraph,
  trial: Trial,
): Promise<Measurement> {
  const detectors = finalDetectionPorts(plan).map(({ block, port }) => ({
    block,
    name: portName({ block: block.id, port }),
  }));
  const watched = [
    ...detectors.map(({ name }) => name),
    ...scorers.flatMap(({ ports }) => ports),
    ...exports.flatMap(({ ports }) => ports),
  ];
  const lists = new Map(watched.map((port): [string, RecordsBuffer[]] => [port, []]));
  const listsOf = ((port) => lists.get(port) ?? []) as ListsOf;
  const { counters, warnings } = await runPlan(withSinks(plan, exports, trial), {
    seed: trial.seed,
    trusted: BUILT_IN as ReadonlySet<BlockDefinition>,
    // `run` watches the detections too, which keeps their blocks running.
    observers: detectors.map(({ name }) => [name, { next() {} }]),
    peek(port, buffer) {
      lists.get(port)?.push({ index: buffer.index, records: 'records' in buffer ? [...buffer.records] : [] });
    },
  });
  const detections = mergeDetections(
    detectors.flatMap(({ block, name }) => listsOf(name).map((buffer) => ({ block, buffer }))),
  );
  const counted = plan.blocks.flatMap(({ id }) =>
    Object.entries(Object.hasOwn(counters, id) ? counters[id] : {}).map(([name, count]) => [
      `${id}.${snakeCase(name)}`,
      count,
    ]),
  );
  const late = warnings.slice(plan.warnings.length).map(({ message }) => message);
  // The first trial tells what is doubtful about its point.
  const told = trial.trial === 0 ? [...early, ...late] : late;
  return {
    values: { ...(detectors.length > 0 && detectionValues(detections)), ...Object.fromEntries(counted) },
    scores:
      scorers.length > 0
        ? scorers.map(({ detector, scores }) => addUp(detector, scores(listsOf)))
        : undefined,
    saved: exports.length > 0 ? exports.map((own) => savedStream(own, trial, listsOf)) : undefined,
    warnings: told,
  };
}
