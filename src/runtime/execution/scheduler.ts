import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Edge } from './edge.ts';
import type { Inlet } from './inlets.ts';

/** How long the blocks may run before timers, signals and progress get a turn. */
const TURN_MS = 25;

/** Told when asynchronous work has ended, with its error if it failed. */
export type Waker = (failure?: Error) => void;

/** What takes turns: a block, or several that threads share. */
export interface Task {
  readonly phase: string;
  readonly inlets: readonly Inlet[];
  /** A full queue that keeps it from going on. */
  readonly blockingEdge: Edge | undefined;
  /** For asynchronous work, which will wake the scheduler. */
  readonly isWaiting: boolean;
  /** Does one piece of work if it can, and says whether it did. */
  step(): boolean;
  fail?(error: unknown): void;
}

/**
 * Steps each block in turn, sources first, so that a buffer passes down a whole chain while it is in the
 * cache. A block is stepped only while all its queues have room.
 */
export class Scheduler {
  #failure?: Error;
  #endWait?: () => void;

  readonly wake: Waker = (failure) => {
    this.#failure ??= failure;
    this.#endWait?.();
  };

  async run(blocks: readonly Task[], onTurn: () => void, signal?: AbortSignal): Promise<void> {
    let active = blocks;
    let turnEndsMs = performance.now() + TURN_MS;
    for (;;) {
      if (this.#failure) throw this.#failure;
      signal?.throwIfAborted();
      if (!stepEach(active)) {
        active = active.filter(({ phase }) => phase !== 'done');
        if (active.length === 0) return;
        if (active.some(({ isWaiting }) => isWaiting)) await this.#waitForWake(active, signal);
        else relieveStall(active);
      }
      if (performance.now() >= turnEndsMs) {
        onTurn();
        await nextTurn();
        turnEndsMs = performance.now() + TURN_MS;
      }
    }
  }

  async #waitForWake(blocks: readonly Task[], signal?: AbortSignal): Promise<void> {
    const endWait = (): void => this.#endWait?.();
    // Node has nothing left to wait for, so the promise can never settle.
    const giveUp = (): void => {
      const error = new Error('it waits for a promise that nothing will settle');
      for (const block of blocks.filter(({ isWaiting }) => isWaiting)) block.fail?.(error);
    };
    signal?.addEventListener('abort', endWait);
    process.once('beforeExit', giveUp);
    await new Promise<void>((resolve) => {
      this.#endWait = resolve;
    });
    signal?.removeEventListener('abort', endWait);
    process.off('beforeExit', giveUp);
  }
}

function stepEach(blocks: readonly Task[]): boolean {
  let advanced = false;
  for (const block of blocks) advanced = block.step() || advanced;
  return advanced;
}

/** Lengthens the full queue nearest to a starved block. Branches of unequal latency need that once. */
function relieveStall(blocks: readonly Task[]): void {
  const waiting = blocks
    .filter(({ blockingEdge }) => !blockingEdge)
    .findLast(({ inlets }) => inlets.some(({ edge }) => edge.isFull));
  const full = waiting?.inlets.find(({ edge }) => edge.isFull)?.edge;
  if (full?.grow()) return;
  const starved = waiting?.inlets.find(({ edge }) => edge.size === 0)?.edge;
  throw new Error(
    `the flowgraph cannot advance: ${full?.name} is full while ${starved?.name} is starved\n` +
      '    One branch holds back or drops what the other passes on. Make them deliver at the same pace.',
  );
}
