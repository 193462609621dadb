import { setTimeout as sleep } from 'node:timers/promises';
import { greatest } from 'd3-array';
import type { Observer } from 'rxjs';
import { Arena } from '../../dsp/kernels/arena.ts';
import { PendingFiles } from '../../formats/atomic-write.ts';
import type { BlockDefinition } from '../block.ts';
import type { Plan, PlannedBlock } from '../graph.ts';
import {
  buildBlock,
  closeBlocks,
  connectBlocks,
  openBlock,
  outletsOf,
  type Surroundings,
} from './assembly.ts';
import { BufferPool } from './buffer-pool.ts';
import { Ledger, type Outcome } from './ledger.ts';
import type { AnyBuffer } from './outlet.ts';
import type { RunningBlock } from './running-block.ts';
import { Scheduler, type Task } from './scheduler.ts';
import { Crew } from './threads/crew.ts';
import { type BlockOrigin, writeRecipe } from './threads/recipe.ts';
import { findSegments } from './threads/segments.ts';
import { Spreader } from './threads/spreader.ts';

export const DEFAULT_BUFFER_SAMPLES = 8192;
export const MOST_BUFFER_SAMPLES = 2 ** 22;
export const MOST_THREADS = 256;

/** How long a failed or stopped run waits for asynchronous work that is under way. */
const GRACE_MS = 1000;

/** How far a run is, and what its blocks have counted and warned of so far. */
export interface Progress extends Pick<Outcome, 'counters' | 'warnings'> {
  /** From 0 to 1, or undefined where no stream's length is known. */
  readonly fraction?: number;
  /** Samples so far on the busiest stream. */
  readonly samples: number;
}

/** Sees what each "block.port" sends, without a copy: the buffer is valid only during the call. */
export type Peek = (port: string, buffer: AnyBuffer) => void;

export interface Threading {
  /** This thread included. */
  readonly count: number;
  /** The entry point of the others. */
  readonly script: string;
  originOf(block: PlannedBlock): BlockOrigin | undefined;
}

export interface ExecutionOptions {
  readonly seed: number;
  readonly bufferSamples?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Pairs of "block.port" and whoever wants copies of its buffers. */
  readonly observers?: readonly (readonly [string, Pick<Observer<AnyBuffer>, 'next'>])[];
  readonly allowTransmit?: boolean;
  readonly peek?: Peek;
  /** Where the blocks' files wait for the caller to commit them. Without it, the run does that itself. */
  readonly files?: PendingFiles;
  readonly profile?: boolean;
  readonly threading?: Threading;
  /** Blocks whose output need not be searched for NaN. */
  readonly trusted?: ReadonlySet<BlockDefinition>;
}

function checkWhole(name: string, value: number, most: number): void {
  if (Number.isInteger(value) && value >= 1 && value <= most) return;
  throw new RangeError(`${name} must be a whole number from 1 to ${most}`);
}

/** Runs a checked graph to its end. Every block that was created is closed, however the run ends. */
export async function runPlan(plan: Plan, options: ExecutionOptions): Promise<Outcome> {
  const { seed, bufferSamples = DEFAULT_BUFFER_SAMPLES, allowTransmit = false, profile = false } = options;
  const { signal, onProgress, trusted } = options;
  checkWhole('bufferSamples', bufferSamples, MOST_BUFFER_SAMPLES);
  checkWhole('threads', options.threading?.count ?? 1, MOST_THREADS);
  const [pool, arena, scheduler, ledger] = [new BufferPool(), new Arena(), new Scheduler(), new Ledger(plan)];
  const settings = { seed, bufferSamples, allowTransmit, profile, dataDirectory: plan.dataDirectory };
  const files = options.files ?? new PendingFiles();
  const surroundings = { settings, pool, arena, files, trusted, wake: scheduler.wake, note: ledger.enter };
  const { crew, spreaders } = spread(plan, options, surroundings);
  const { blocks, tasks } = assemble(plan, spreaders, options, surroundings);

  const failures: unknown[] = [];
  try {
    for (const block of blocks) {
      signal?.throwIfAborted();
      await openBlock(block, surroundings);
    }
    for (const { stage } of spreaders) await stage.open();
    await scheduler.run(tasks, () => onProgress?.(progressOf(blocks, ledger)), signal);
  } catch (error) {
    failures.push(error);
  }
  crew?.dismiss();
  const all = [...blocks, ...spreaders.flatMap(({ stage }) => stage.blocks)];
  await awaitWorkUnderWay(all);
  failures.push(...(await closeBlocks(all)));
  // Work that is still under way may write to its arrays, so they must not go to another run.
  if (!all.some(({ pending }) => pending)) {
    pool.close();
    arena.release();
  }
  try {
    const last = progressOf(blocks, ledger);
    const kept = failures.length > 0 ? [...files.adopted.values()] : [];
    last.warnings.push(...kept.map((from) => ({ message: `what was recorded is kept as ${from}` })));
    onProgress?.(last);
    if (failures.length > 0) throw failures[0];
    if (!options.files) files.commit();
  } finally {
    if (!options.files) files.discard();
  }
  return ledger.outcome(profile);
}

/** The parts of the graph that other threads can share. A peek wants every buffer here, so it allows none. */
function spread(
  plan: Plan,
  { threading, peek, observers = [] }: ExecutionOptions,
  surroundings: Surroundings,
): { crew?: Crew; spreaders: Spreader[] } {
  if (!threading || threading.count === 1 || peek) return { spreaders: [] };
  const observed = observers.map(([port]) => port);
  const segments = findSegments(plan, observed, threading.originOf);
  const recipe = writeRecipe(plan, segments, threading.originOf);
  if (!recipe) return { spreaders: [] };
  const crew = new Crew(threading.count - 1, threading.script, recipe, surroundings.settings);
  return { crew, spreaders: segments.map((segment, i) => new Spreader(segment, i, crew, surroundings)) };
}

/** Builds and connects the blocks that are in no spreader. Each task comes after those that feed it. */
function assemble(
  plan: Plan,
  spreaders: readonly Spreader[],
  { observers = [], peek }: ExecutionOptions,
  surroundings: Surroundings,
): { blocks: RunningBlock[]; tasks: Task[] } {
  const spreadersByBlock = new Map(
    spreaders.flatMap((spreader) => spreader.stage.blocks.map(({ planned }) => [planned, spreader])),
  );
  const tasks = [
    ...new Set(
      plan.blocks.map((planned) => spreadersByBlock.get(planned) ?? buildBlock(planned, surroundings)),
    ),
  ];
  const blocks = tasks.flatMap((task) => (task instanceof Spreader ? [] : task));
  const outlets = outletsOf(blocks);
  for (const outlet of spreaders.flatMap(({ outlets }) => outlets)) outlets.set(outlet.name, outlet);
  connectBlocks(blocks, plan, outlets);
  for (const spreader of spreaders) spreader.connect(outlets);
  for (const [port, observer] of observers) outlets.get(port)?.observe(observer);
  if (peek) for (const [port, outlet] of outlets) outlet.peek((buffer) => peek(port, buffer));
  return { blocks, tasks };
}

async function awaitWorkUnderWay(blocks: readonly RunningBlock[]): Promise<void> {
  const underWay = blocks.flatMap(({ pending }) => pending ?? []);
  for (const block of blocks) block.phase = 'done';
  if (underWay.length === 0) return;
  const timer = new AbortController();
  await Promise.race([Promise.all(underWay), sleep(GRACE_MS, undefined, { signal: timer.signal })]);
  timer.abort();
}

/** By the longest stream of known length, which is where most of the work is. */
function progressOf(blocks: readonly RunningBlock[], ledger: Ledger): Progress {
  const { counters, warnings } = ledger.outcome();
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
    counters,
    warnings,
  };
}
