/** Turns planned blocks into running ones, and connects them. */
import type { Arena } from '../../dsp/kernels/arena.ts';
import { Random } from '../../dsp/random.ts';
import type { BlockDefinition, ResultFiles } from '../block.ts';
import { onlookersOf } from '../endless.ts';
import { blockFailure, type Plan, type PlannedBlock, portName, wireName } from '../graph.ts';
import type { BufferPool } from './buffer-pool.ts';
import { Holdings } from './holdings.ts';
import type { Note } from './ledger.ts';
import { Outlet } from './outlet.ts';
import { RunningBlock } from './running-block.ts';
import type { Waker } from './scheduler.ts';

/** The part of a run's options that every thread needs. */
export interface RunSettings {
  readonly seed: number;
  readonly bufferSamples: number;
  readonly dataDirectory?: string;
  readonly allowTransmit: boolean;
  readonly profile: boolean;
}

/** What the blocks of one thread share. */
export interface Surroundings {
  readonly settings: RunSettings;
  readonly pool: BufferPool;
  readonly arena: Arena;
  /** Missing on a thread that shares scans, whose blocks keep no state and so write no files. */
  readonly files?: ResultFiles;
  /** Blocks whose output need not be searched for NaN. */
  readonly trusted?: ReadonlySet<BlockDefinition>;
  readonly wake: Waker;
  readonly note: (note: Note) => void;
}

export function buildBlock(planned: PlannedBlock, surroundings: Surroundings): RunningBlock {
  const { settings, pool, trusted, wake, note } = surroundings;
  const holdings = new Holdings(pool);
  const options = { bufferSamples: settings.bufferSamples, inspect: !trusted?.has(planned.definition) };
  const names = Object.keys(planned.definition.outputs);
  const outlets = names.map((name) => new Outlet(name, planned.outputs[name], holdings, options));
  const meter = (seconds: number, items: number): void =>
    note({ block: planned.id, kind: 'work', seconds, items });
  return new RunningBlock(planned, outlets, holdings, wake, settings.profile ? meter : undefined);
}

/** By "block.port". */
export function outletsOf(blocks: readonly RunningBlock[]): Map<string, Outlet> {
  return new Map(
    blocks.flatMap(({ planned, outlets }) =>
      outlets.map((outlet) => [portName({ block: planned.id, port: outlet.name }), outlet]),
    ),
  );
}

/** `graph` may have more blocks than these. */
export function connectBlocks(
  blocks: readonly RunningBlock[],
  graph: Pick<Plan, 'blocks' | 'wires'>,
  outlets: ReadonlyMap<string, Outlet>,
): void {
  const onlookers = onlookersOf(graph);
  const wiresByInput = new Map(graph.wires.map((wire) => [portName(wire.to), wire]));
  for (const { planned, inlets } of blocks) {
    for (const name of Object.keys(planned.definition.inputs)) {
      const wire = wiresByInput.get(portName({ block: planned.id, port: name }));
      const edge =
        wire && outlets.get(portName(wire.from))?.connect(wireName(wire), onlookers.has(planned.id));
      if (edge) inlets.push({ name, edge });
    }
  }
}

function refuseFiles(): never {
  throw new Error('a block with independentScans cannot write files, as each thread has its own copy of it');
}

const NO_FILES: ResultFiles = { write: refuseFiles, reserve: refuseFiles, adopt: refuseFiles };

/** Calls the block's `create`. It must be connected. */
export async function openBlock(
  running: RunningBlock,
  { settings, arena, files = NO_FILES, note }: Surroundings,
): Promise<void> {
  const { id: block, definition, params, inputs, outputs } = running.planned;
  const { seed, bufferSamples, dataDirectory, allowTransmit } = settings;
  const startMs = performance.now();
  try {
    const worker = await definition.create({
      ...{ id: block, params, inputs, outputs, bufferSamples, arena, dataDirectory, allowTransmit },
      pools: Object.fromEntries(running.outlets.map((outlet) => [outlet.name, outlet.pool])),
      files,
      random: new Random(seed).fork(block),
      warn: (message, advice) => note({ block, kind: 'warning', message, advice }),
      count: (name, amount = 1) => note({ block, kind: 'count', name, amount }),
      show: (figure) => note({ block, kind: 'figure', figure }),
      finish: () => running.finish(),
    });
    running.worker = worker ?? {};
    checkWorker(running);
  } catch (error) {
    throw blockFailure(running.planned, error);
  }
  note({ block, kind: 'set-up', seconds: (performance.now() - startMs) / 1000 });
}

function checkWorker({ planned, inlets, worker }: RunningBlock): void {
  const isSource = Object.keys(planned.definition.inputs).length === 0;
  const takesInputs = worker.receive ? inlets.every(({ name }) => worker.receive?.[name]) : worker.work;
  if (isSource ? worker.produce : takesInputs) return;
  const wanted = isSource ? 'produce()' : 'work(), or receive with a function for each input';
  throw new Error(`create() must return an object with ${wanted}`);
}

/** Closes every block, and gives the failures. */
export async function closeBlocks(blocks: readonly RunningBlock[]): Promise<Error[]> {
  const failures: Error[] = [];
  for (const block of blocks) {
    await block.close().catch((error: unknown) => failures.push(blockFailure(block.planned, error)));
  }
  return failures;
}
