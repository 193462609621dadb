/** The typed way to build, load and run flowgraphs. */

import { randomInt } from 'node:crypto';
import { resolve } from 'node:path';
import { type Observable, Subject } from 'rxjs';
import { finalDetectionPorts, mergeDetections } from './blocks/detections.ts';
import type { Detection } from './blocks/facts.ts';
import { BUILT_IN_BLOCKS } from './blocks/index.ts';
import { PendingFiles } from './formats/atomic-write.ts';
import { packagePath } from './formats/package-files.ts';
import { type Problem, ProblemsError } from './formats/problems.ts';
import type { BlockDefinition } from './runtime/block.ts';
import type { BlockProfile } from './runtime/execution/ledger.ts';
import type { AnyBuffer } from './runtime/execution/outlet.ts';
import { type Peek, type Progress, runPlan } from './runtime/execution/run-plan.ts';
import type { BlockOrigin } from './runtime/execution/threads/recipe.ts';
import type { Figure } from './runtime/figures.ts';
import {
  checkBlockId,
  type Endpoint,
  type GraphSpec,
  type Plan,
  type PlannedBlock,
  parseEndpoint,
  portName,
} from './runtime/graph.ts';
import { Connector, type ExposedPorts } from './runtime/loading/connections.ts';
import { findFlowgraph } from './runtime/loading/flowgraph-file.ts';
import { type FlowgraphOrigin, loadGraph } from './runtime/loading/load.ts';
import { withAbsolutePaths } from './runtime/loading/scope.ts';
import type { GivenParams, Params } from './runtime/params.ts';
import { paramsSchema, planGraph } from './runtime/plan.ts';
import type { DescriptionOf, Ports } from './runtime/ports.ts';
import { resolvedFile } from './runtime/resolved-file.ts';
import type { BufferOf, RecordsBuffer, StreamDescription } from './runtime/streams.ts';
import { unknownPort } from './runtime/wiring.ts';

export interface OutputPort<Description extends StreamDescription = StreamDescription> {
  readonly block: string;
  readonly port: string;
  /** Only carries the type; never set. */
  readonly gives?: Description;
  readonly side: 'output';
}

export interface InputPort<Description extends StreamDescription = StreamDescription> {
  readonly block: string;
  readonly port: string;
  /** Only carries the type; never set. */
  readonly takes?: Description;
  readonly side: 'input';
}

/** The ports of a block that has been added to a flowgraph. */
export interface BlockPorts<I extends Ports, O extends Ports> {
  readonly inputs: { readonly [Name in keyof I]: InputPort<DescriptionOf<I[Name]>> };
  readonly outputs: { readonly [Name in keyof O]: OutputPort<DescriptionOf<O[Name]>> };
}

export interface CheckOptions {
  /** A folder of coefficient files. */
  readonly dataDirectory?: string;
}

export interface CheckResult {
  readonly blocks: readonly { readonly id: string; readonly type: string }[];
  /** What every output carries, by "block.port". */
  readonly streams: Readonly<Record<string, StreamDescription>>;
  /** As pairs of "block.port". */
  readonly connections: readonly { readonly from: string; readonly to: string }[];
  readonly warnings: readonly Problem[];
}

export interface RunStart extends CheckResult {
  readonly seed: number;
  /** @internal The inner output behind each output of a nested flowgraph, both as "block.port". */
  readonly aliases: Readonly<Record<string, string>>;
}

export interface RunOptions extends CheckOptions {
  /** By default the file's seed, or else a random one. */
  readonly seed?: number;
  readonly bufferSamples?: number;
  /** How many threads may share the scans, by default 1. Results do not depend on it. */
  readonly threads?: number;
  /** Measures each block, for the result's `profile`. */
  readonly profile?: boolean;
  readonly signal?: AbortSignal;
  /** Without it, a block that would transmit refuses to start. */
  readonly allowTransmit?: boolean;
  /** Called once, after the check and before any sample flows. */
  readonly onStart?: (start: RunStart) => void;
  /**
   * Called about every 25 ms, and a last time when the blocks are closed. After a stop or a failure, the
   * warnings of that last call say what the run has left.
   */
  readonly onProgress?: (progress: Progress) => void;
  /** @internal For live displays. Unlike `observe`, it copies nothing and keeps nothing running. */
  readonly peek?: Peek;
  /** @internal More files, by path. They and those of the sinks replace earlier ones together, or not at all. */
  readonly save?: (result: RunResult) => Readonly<Record<string, string | Uint8Array>>;
}

export interface RunResult extends CheckResult {
  readonly seed: number;
  /** By scan, and strongest first within a scan. */
  readonly detections: Detection[];
  readonly counters: Readonly<Record<string, Readonly<Record<string, number>>>>;
  readonly figures: readonly Figure[];
  readonly profile?: readonly BlockProfile[];
  /** The JSON of a flowgraph file that repeats this run. */
  readonly resolved: object;
}

/** Parameters may be left out altogether only if none is required. */
type ParamsArgument<P extends Params> =
  object extends GivenParams<P> ? [params?: GivenParams<P>] : [params: GivenParams<P>];

/** Two ports fit if some stream could be both what one gives and what the other takes. */
type Compatible<Gives, Takes> = [Gives & Takes] extends [never] ? 'a port of another kind' : unknown;

const TRUSTED: ReadonlySet<BlockDefinition> = new Set(BUILT_IN_BLOCKS);

function originOf({ definition, plugin }: PlannedBlock): BlockOrigin | undefined {
  if (plugin) return { type: definition.type, plugin: resolve(plugin) };
  return TRUSTED.has(definition) ? { type: definition.type } : undefined;
}

/** What a plug-in can import without installing it. */
export const hostModules = async (): Promise<Record<string, unknown>> => ({
  'skywave-radar': await import('./index.ts'),
  'skywave-radar/physics': await import('./physics/index.ts'),
  rxjs: await import('rxjs'),
});

export class Flowgraph {
  #graph: GraphSpec = { blocks: [], connections: [], problems: [], library: BUILT_IN_BLOCKS };
  #origin?: FlowgraphOrigin;
  #nested: ReadonlyMap<string, ExposedPorts> = new Map();
  #observers = new Map<string, Subject<AnyBuffer>>();

  /**
   * Reads a file or a shipped example. `variables` may also name a parameter, as "block.parameter". Most
   * faults in the file are reported by `check` or `run`, all at once.
   */
  static async load(
    pathOrName: string,
    variables: Readonly<Record<string, unknown>> = {},
  ): Promise<Flowgraph> {
    const options = { library: BUILT_IN_BLOCKS, hostModules, settings: variables };
    const { graph, origin, nested } = await loadGraph(findFlowgraph(pathOrName), options);
    const flowgraph = new Flowgraph();
    flowgraph.#graph = graph;
    flowgraph.#origin = origin;
    flowgraph.#nested = nested;
    return flowgraph;
  }

  /** The file that it was loaded from, with its title, description and variables. */
  get origin(): FlowgraphOrigin | undefined {
    return this.#origin;
  }

  /** The id names the block in results and messages, and with the seed it sets the block's random numbers. */
  add<P extends Params, I extends Ports, O extends Ports>(
    id: string,
    block: BlockDefinition<P, I, O>,
    ...[params]: ParamsArgument<NoInfer<P>>
  ): BlockPorts<I, O> {
    const definition = block as unknown as BlockDefinition;
    const problems = checkBlockId(id);
    if (this.#graph.blocks.some((other) => other.id === id)) {
      problems.push({ message: `two blocks are named "${id}"` });
    }
    if (problems.length > 0) throw new ProblemsError(problems);
    const values = withAbsolutePaths(params ?? {}, paramsSchema(definition), resolve()) as Record<
      string,
      unknown
    >;
    this.#graph.blocks.push({ id, definition, params: values });
    const portsOf = (ports: Ports, side: string): object =>
      Object.fromEntries(Object.keys(ports).map((port) => [port, { block: id, port, side }]));
    return {
      inputs: portsOf(block.inputs, 'input'),
      outputs: portsOf(block.outputs, 'output'),
    } as BlockPorts<I, O>;
  }

  /** Either end may also be text, "block" or "block.port", which reaches the blocks of a loaded file. */
  connect<
    Gives extends StreamDescription = StreamDescription,
    Takes extends StreamDescription = StreamDescription,
  >(from: OutputPort<Gives> | string, to: (InputPort<Takes> & Compatible<Gives, Takes>) | string): this {
    const [source] = this.#endpoints(from, 'output');
    for (const target of this.#endpoints(to, 'input')) {
      this.#graph.connections.push({ from: source, to: target });
    }
    return this;
  }

  /**
   * The buffers of an output in the next run, as copies that stay valid. It completes when that run ends,
   * however it ends; a failure rejects `run`.
   */
  observe<Description extends StreamDescription>(
    output: OutputPort<Description> | string,
  ): Observable<BufferOf<Description>> {
    const [{ block, port }] = this.#endpoints(output, 'output');
    const definition = this.#graph.blocks.find(({ id }) => id === block)?.definition;
    if (!definition) throw new ProblemsError(this.#graph.problems);
    const names = Object.keys(definition.outputs);
    if (!names.includes(port ?? names[0])) {
      throw new ProblemsError([unknownPort(`block "${block}"`, 'output', port, names)]);
    }
    const name = portName({ block, port: port ?? names[0] });
    const subject = this.#observers.get(name) ?? new Subject<AnyBuffer>();
    this.#observers.set(name, subject);
    return subject.asObservable() as Observable<BufferOf<Description>>;
  }

  /** Describes every stream without running. Rejects with a ProblemsError that lists all that is wrong. */
  async check({ dataDirectory }: CheckOptions = {}): Promise<CheckResult> {
    return summarize(await planGraph(this.#graph, dataDirectory));
  }

  async run(given: RunOptions = {}): Promise<RunResult> {
    const { dataDirectory, onStart, save, threads = 1, ...options } = given;
    const subjects = this.#observers;
    this.#observers = new Map();
    const files = new PendingFiles();
    try {
      const plan = await planGraph(this.#graph, dataDirectory);
      const seed = options.seed ?? this.#origin?.seed ?? randomInt(2 ** 31);
      onStart?.({ ...summarize(plan), seed, aliases: this.#aliases(plan) });
      const sent: { block: PlannedBlock; buffer: RecordsBuffer }[] = [];
      const collectors = finalDetectionPorts(plan).map(({ block, port }) => {
        const next = (buffer: AnyBuffer): void => {
          if ('records' in buffer && buffer.records.length > 0) sent.push({ block, buffer });
        };
        return [portName({ block: block.id, port }), { next }] as const;
      });
      const observers = [...subjects, ...collectors];
      const threading = { count: threads, script: packagePath('dist', 'scan-thread.js'), originOf };
      const outcome = await runPlan(plan, {
        ...options,
        seed,
        observers,
        threading,
        files,
        trusted: TRUSTED,
      });
      const resolved = resolvedFile(plan, seed, this.#origin);
      const result = { ...summarize(plan), ...outcome, seed, detections: mergeDetections(sent), resolved };
      files.write(save?.(result) ?? {});
      files.commit();
      return result;
    } finally {
      files.discard();
      for (const subject of subjects.values()) subject.complete();
    }
  }

  #aliases({ blocks }: Plan): Record<string, string> {
    const firstOutputs = new Map(
      blocks.map(({ id, definition }) => [id, Object.keys(definition.outputs)[0]]),
    );
    const pairs = [...this.#nested].flatMap(([id, { output }]) =>
      [...output].flatMap(([name, inner]) =>
        inner.map(({ block, port }) => [`${id}.${name}`, `${block}.${port ?? firstOutputs.get(block)}`]),
      ),
    );
    return Object.fromEntries(pairs);
  }

  /** The plain ports behind a name, which are several where a nested flowgraph's input fans out. */
  #endpoints(end: Endpoint | string, side: 'input' | 'output'): readonly Endpoint[] {
    const ids = [...this.#graph.blocks.map(({ id }) => id), ...this.#nested.keys()];
    const members = new Map(ids.map((id) => [id, { id, outputNames: [], exposed: this.#nested.get(id) }]));
    const problems: Problem[] = [];
    const ends = new Connector(members, [], problems).resolve(
      typeof end === 'string' ? parseEndpoint(end) : end,
      side,
    );
    if (ends.length === 0) throw new ProblemsError([...this.#graph.problems, ...problems]);
    return ends;
  }
}

function summarize({ blocks, wires, warnings }: Plan): CheckResult {
  const streams = blocks.flatMap(({ id, outputs }) =>
    Object.entries(outputs).map(([port, description]) => [portName({ block: id, port }), description]),
  );
  return {
    blocks: blocks.map(({ id, definition }) => ({ id, type: definition.type })),
    streams: Object.fromEntries(streams),
    connections: wires.map(({ from, to }) => ({ from: portName(from), to: portName(to) })),
    warnings,
  };
}
