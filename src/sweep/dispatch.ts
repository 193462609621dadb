/** Keeps a runner busy with the trials that the journal lacks, a bounded number at a time. */
import type { Design } from './design.ts';
import type { Journal } from './journal.ts';
import { type BatchResult, MOST_BATCH_TRIALS, type Runner } from './trial/messages.ts';

export interface DispatchOptions {
  readonly signal: AbortSignal;
  /** Throws if what has arrived may not be saved. */
  beforeSaving(): void;
  onProgress(savedCount: number): void;
}

/** Long enough to hide the cost of a message, and short enough to lose little. */
const BATCH_MS = 200;
/** How often a queue is asked whether it has more workers. */
const TICK_MS = 250;
/** Their files travel with their results. */
const MOST_EXPORTED_TRIALS = 4;

export function dispatch(
  design: Design,
  journal: Journal,
  runner: Runner,
  options: DispatchOptions,
): Promise<void> {
  const { signal, beforeSaving, onProgress } = options;
  const mostTrials = design.sweep.export ? MOST_EXPORTED_TRIALS : MOST_BATCH_TRIALS;
  const handedBack: number[] = [];
  let [next, underWay, batchSize, isOver] = [0, 0, 1, false];

  function takeBatch(): number[] {
    // Batches shrink towards the end, so that all finish together.
    const size = Math.min(
      batchSize,
      Math.ceil((design.trialCount - journal.savedCount) / (2 * runner.capacity)),
    );
    const batch = handedBack.splice(0, size);
    for (; batch.length < size && next < design.trialCount; next++) if (!journal.has(next)) batch.push(next);
    return batch;
  }

  function save(batch: readonly number[], { outcomes, elapsedMs }: BatchResult): void {
    beforeSaving();
    journal.append(outcomes);
    handedBack.push(...batch.filter((index) => !journal.has(index)));
    const fitting = Math.round((BATCH_MS * outcomes.length) / Math.max(elapsedMs, 0.01));
    batchSize = Math.max(1, Math.min(fitting, 2 * batchSize, mostTrials));
  }

  let ticker: NodeJS.Timeout;
  return new Promise<void>((resolve, reject) => {
    const send = async (batch: number[]): Promise<void> => {
      underWay++;
      const result = await runner.run(batch.map((index) => design.trial(design.numberAt(index))));
      underWay--;
      if (isOver) return;
      save(batch, result);
      fill();
    };
    const fill = (): void => {
      while (underWay < runner.capacity) {
        const batch = takeBatch();
        if (batch.length === 0) break;
        send(batch).catch(reject);
      }
      if (underWay === 0) resolve();
      else onProgress(journal.savedCount);
    };
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason), { once: true });
    ticker = setInterval(fill, TICK_MS);
    fill();
  }).finally(() => {
    isOver = true;
    clearInterval(ticker);
  });
}
