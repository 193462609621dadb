import { setTimeout as sleep } from 'node:timers/promises';
import { greatest } from 'd3-array';
import type { Observer } from 'rxjs';
import { Arena } from '../../dsp/kernels/arena.ts';
import { Random } from '../../dsp/random.ts';
import type { Problem } from '../../formats/problems.ts';
import type { BlockDefinition, BlockWorker, CreateContext } from '../block.ts';
import type { Figure } from '../figures.ts';
import { type Plan, type PlannedBlock, portName, wireName } from '../graph.ts';
import type { Params } from '../params.ts';
import { blockProblem } from '../plan.ts';
import type { Ports } from '../ports.ts';
import { BufferPool } from './buffer-pool.ts';
import { Holdings } from './holdings.ts';
import { type AnyBuffer, Outlet } from './outlet.ts';
import { RunningBlock } from './running-block.ts';
import { blockFailure, Scheduler } from './scheduler.ts';

export const DEFAULT_BUFFER_SAMPLES = 4096;
export const MOST_BUFFER_SAMPLES = 2 ** 22;

/** How long a failed or stopped run waits for asynchronous work that is under way. */
const GRACE_MS = 1000;

export interface Progress {
  /** From 0 to 1, or undefined where no stream's length is known. */
  readonly fraction?: number;
  /** Samples so far on the busiest stream. */
  readonly samples: number;
}

/** Sees what each "block.port" sends, without a copy: the buffer is valid only during the call. */
export type Peek = (port: string, buffer: AnyBuffer) => void;

export interface ExecutionOptions {
  readonly seed: number;
  readonly bufferSamples?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Pairs of "block.port" and whoever wants copies of its buffers. */
  readonly observers?: Iterable<readonly [string, Pick<Observer<AnyBuffer>, 'next'>]>;
  readonly allowTransmit?: boolean;
  readonly peek?: Peek;
  /** Blocks whose output need not be searched for NaN. */
  readonly trusted?: ReadonlySet<BlockDefinition>;
}

export interface Outcome {
  readonly counters: Record<string, Record<string, number>>;
  /** In the order of the blocks that show them. */
  readonly figures: Figure[];
  /** From the check and from the run. */
  readonly warnings: Problem[];
}

/** Runs a checked graph to its end. Every block that was created is closed, however the run ends. */
export async function runPlan(plan: Plan, options: ExecutionOptions): Promise<Outcome> {
  const { bufferSamples = DEFAULT_BUFFER_SAMPLES, signal, onProgress } = options;
  if (!Number.isInteger(bufferSamples) || bufferSamples < 1 || bufferSamples > MOST_BUFFER_SAMPLES) {
    throw new RangeError(`bufferSamples must be a whole number from 1 to ${MOST_BUFFER_SAMPLES}`);
  }
  const [pool, arena, scheduler] = [new BufferPool(), new Arena(), new Scheduler()];
  const blocks = plan.blocks.map((planned) => {
    const holdings = new Holdings(pool);
    const settings = { bufferSamples, inspect: !options.trusted?.has(planned.definition) };
    const names = Object.keys(planned.definition.outputs);
    const outlets = names.map((name) => new Outlet(name, planned.outputs[name], holdings, settings));
    return new RunningBlock(planned, outlets, holdings, scheduler.wake);
  });
  connect(plan, blocks, options);

  const counters = new Map<string, Record<string, number>>();
  const figures = blocks.map((): Figure[] => []);
  const warnings = [...plan.warnings];
  const failures: unknown[] = [];
  try {
    for (const [position, block] of blocks.entries()) {
      const { id, params, inputs, outputs } = block.planned;
      signal?.throwIfAborted();
      block.worker = await createWorker(block.planned, {
        ...{ id, params, inputs, outputs, bufferSamples, arena, dataDirectory: plan.dataDirectory },
        pools: Object.fromEntries(block.outlets.map((outlet) => [outlet.name, outlet.pool])),
        allowTransmit: options.allowTransmit ?? false,
        random: new Random(options.seed).fork(id),
        warn: (message, advice) => void warnings.push(blockProblem(block.planned, message, advice)),
        count: (name, amount = 1) => {
          const own = counters.get(id) ?? {};
          own[name] = (own[name] ?? 0) + amount;
          counters.set(id, own);
        },
        show: (figure) => void figures[position].push(figure),
        finish: () => block.finish(),
      });
      checkWorker(block);
    }
    await scheduler.run(blocks, () => onProgress?.(progressOf(blocks)), signal);
  } catch (error) {
    failures.push(error);
  }
  failures.push(...(await closeAll(blocks)));
  // Work that is still under way may write to its arrays, so they must not go to another run.
  if (!blocks.some(({ pending }) => pending)) {
    pool.close();
    arena.release();
  }
  if (failures.length > 0) throw failures[0];
  const counted = plan.blocks.flatMap(({ id }) => (counters.has(id) ? [[id, counters.get(id)]] : []));
  return { counters: Object.fromEntries(counted), figures: figures.flat(), warnings };
}

function connect(
  plan: Plan,
  blocks: readonly RunningBlock[],
  { observers = [], peek }: ExecutionOptions,
): void {
  const outlets = new Map(
    blocks.flatMap(({ planned, outlets }) =>
      outlets.map((outlet) => [`${planned.id}.${outlet.name}`, outlet]),
    ),
  );
  const wires = new Map(plan.wires.map((wire) => [portName(wire.to), wire]));
  for (const { planned, inlets } of blocks) {
    for (const name of Object.keys(planned.definition.inputs)) {
      const wire = wires.get(`${planned.id}.${name}`);
      const edge =
        wire && outlets.get(portName(wire.from))?.connect(wireName(wire), !!planned.definition.passive);
      if (edge) inlets.push({ name, edge });
    }
  }
  for (const [port, observer] of observers) outlets.get(port)?.observe(observer);
  if (peek) for (const [port, outlet] of outlets) outlet.peek((buffer) => peek(port, buffer));
}

async function createWorker(
  block: PlannedBlock,
  context: CreateContext<Params, Ports, Ports>,
): Promise<BlockWorker> {
  try {
    return (await block.definition.create(context)) ?? {};
  } catch (error) {
    throw blockFailure(block, error);
  }
}

function checkWorker({ planned, inlets, worker }: RunningBlock): void {
  const isSource = Object.keys(planned.definition.inputs).length === 0;
  const takesInputs = worker.receive ? inlets.every(({ name }) => worker.receive?.[name]) : worker.work;
  if (isSource ? worker.produce : takesInputs) return;
  const wanted = isSource ? 'produce()' : 'work(), or receive with a function for each input';
  throw blockFailure(planned, new Error(`create() must return an object with ${wanted}`));
}

async function closeAll(blocks: readonly RunningBlock[]): Promise<Error[]> {
  const underWay = blocks.flatMap(({ pending }) => pending ?? []);
  for (const block of blocks) block.phase = 'done';
  if (underWay.length > 0) {
    const timer = new AbortController();
    await Promise.race([Promise.all(underWay), sleep(GRACE_MS, undefined, { signal: timer.signal })]);
    timer.abort();
  }
  const failures: Error[] = [];
  for (const block of blocks) {
    await block.close().catch((error: unknown) => failures.push(blockFailure(block.planned, error)));
  }
  return failures;
}

/** By the longest stream of known length, which is where most of the work is. */
function progressOf(blocks: readonly RunningBlock[]): Progress {
  const streams = blocks
    .flatMap(({ outlets }) => outlets)
    .flatMap(({ description, sent }) =>
      description.kind === 'samples' ? { sent, length: description.length ?? Infinity } : [],
    );
  const longest = greatest(
    streams.filter(({ length }) => length > 0 && length < Infinity),
    ({ length }) => length,
  );
  return {
    fraction: longest && Math.min(1, longest.sent / longest.length),
    samples: greatest(streams, ({ sent }) => sent)?.sent ?? 0,
  };
}
