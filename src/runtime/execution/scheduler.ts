import { setImmediate as nextTurn } from 'node:timers/promises';
import { InputError } from '../../errors.ts';
import { formatPlace } from '../../formats/problems.ts';
import { Refusal } from '../block.ts';
import { type BlockSpec, blockLabel, causeInBlock } from '../graph.ts';
import type { RunningBlock, Waker } from './running-block.ts';

/** How long the blocks may run before timers, signals and progress get a turn. */
const TURN_MS = 25;

/** Names the block in an error, and keeps bad input apart from a failed run. */
export function blockFailure(block: BlockSpec, error: unknown): Error {
  const where = block.locate ? `${formatPlace(block.locate([]))}: ` : '';
  const advice =
    error instanceof Refusal && error.advice.suggestion ? `\n    ${error.advice.suggestion}` : '';
  const message = `${where}${blockLabel(block)} failed: ${causeInBlock(block, error)}${advice}`;
  const isBadInput = error instanceof InputError || error instanceof Refusal;
  return new (isBadInput ? InputError : Error)(message, { cause: error });
}

/**
 * Steps each block in turn, sources first, so that a buffer passes down a whole chain while it is in the
 * cache. A block is stepped only while all its queues have room.
 */
export class Scheduler {
  #failure?: Error;
  #endWait?: () => void;

  readonly wake: Waker = (block, failure) => {
    if (failure) this.#failure ??= blockFailure(block.planned, failure.error);
    this.#endWait?.();
  };

  async run(blocks: readonly RunningBlock[], onTurn: () => void, signal?: AbortSignal): Promise<void> {
    let active = blocks;
    let turnEndsMs = performance.now() + TURN_MS;
    for (;;) {
      if (this.#failure) throw this.#failure;
      signal?.throwIfAborted();
      if (!stepEach(active)) {
        active = active.filter(({ phase }) => phase !== 'done');
        if (active.length === 0) return;
        if (active.some(({ pending }) => pending)) await this.#waitForWake(active, signal);
        else relieveStall(active);
      }
      if (performance.now() >= turnEndsMs) {
        onTurn();
        await nextTurn();
        turnEndsMs = performance.now() + TURN_MS;
      }
    }
  }

  async #waitForWake(blocks: readonly RunningBlock[], signal?: AbortSignal): Promise<void> {
    const endWait = (): void => this.#endWait?.();
    // Node has nothing left to wait for, so the promise can never settle.
    const giveUp = (): void => {
      const error = new Error('it waits for a promise that nothing will settle');
      for (const block of blocks.filter(({ pending }) => pending)) this.wake(block, { error });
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

function stepEach(blocks: readonly RunningBlock[]): boolean {
  let advanced = false;
  for (const block of blocks) {
    try {
      advanced = block.step() || advanced;
    } catch (error) {
      throw blockFailure(block.planned, error);
    }
  }
  return advanced;
}

/** Lengthens the full queue nearest to a starved block. Branches of unequal latency need that once. */
function relieveStall(blocks: readonly RunningBlock[]): void {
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
