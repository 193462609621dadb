/** Threads that run trials, and outlive one that crashes or hangs. */
import { Piscina } from 'piscina';
import { causeOf } from '../errors.ts';
import { packagePath } from '../formats/package-files.ts';
import { plainly } from './trial/causes.ts';
import type { BatchResult, Job, Runner, ThreadTask, Trial } from './trial/messages.ts';

/**
 * A thread that passes the first ends alone, where the whole process would run out of memory. From 2048 MB on,
 * V8 lets garbage pile up twice as high.
 */
const HEAP_LIMITS = { maxOldGenerationSizeMb: 2000, maxYoungGenerationSizeMb: 12 };
const WATCH_MS = 100;

function crashCause(error: unknown): string {
  const exitCode = causeOf(error).match(/^worker exited with code: (\d+)$/)?.[1];
  if (exitCode) return `it ended its thread with exit code ${exitCode}`;
  const isOutOfMemory = (error as NodeJS.ErrnoException | null)?.code === 'ERR_WORKER_OUT_OF_MEMORY';
  return isOutOfMemory ? 'it ran out of memory' : `it crashed its thread: ${causeOf(error)}`;
}

export class ThreadPool {
  readonly #pool: Piscina<ThreadTask, BatchResult>;
  #isClosed = false;

  constructor(threads: number) {
    this.#pool = new Piscina({
      filename: packagePath('dist', 'sweep-thread.js'),
      minThreads: threads,
      maxThreads: threads,
      resourceLimits: HEAP_LIMITS,
      recordTiming: false,
      atomics: 'disabled',
    });
    // A thread that dies between batches is replaced, and no trial is the worse for it.
    this.#pool.on('error', () => {});
  }

  /** Where the thread is lost, only the trial that it was on has an outcome. */
  async run(job: Job, trials: readonly Trial[], isSecondTry = false): Promise<BatchResult> {
    const begun = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const stopper = new AbortController();
    const startMs = performance.now();
    let seen = { count: 0, atMs: startMs };
    const watch = setInterval(() => {
      const [count, nowMs] = [Atomics.load(begun, 0), performance.now()];
      if (count !== seen.count) seen = { count, atMs: nowMs };
      if (count > 0 && nowMs - seen.atMs > 1000 * job.timeoutS) stopper.abort();
    }, WATCH_MS);
    try {
      return await this.#pool
        .run({ job, trials, begun }, { signal: stopper.signal })
        .finally(() => clearInterval(watch));
    } catch (error) {
      if (this.#isClosed) throw error;
      const count = stopper.signal.aborted ? seen.count : Atomics.load(begun, 0);
      const culprit = trials[Math.max(0, count - 1)];
      // An earlier trial's timer can bring a thread down, so the blame needs a second try.
      if (!stopper.signal.aborted && !isSecondTry) return await this.run(job, [culprit], true);
      if (count === 0) throw new Error(`cannot start a thread: ${causeOf(error)}`, { cause: error });
      const cause = stopper.signal.aborted
        ? `it took longer than the time-out of ${job.timeoutS} s`
        : plainly(crashCause(error), job);
      const outcomes = [{ point: culprit.point, trial: culprit.trial, cause }];
      return { outcomes, elapsedMs: performance.now() - startMs };
    }
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.#pool.destroy();
  }
}

/** A second batch waits for each thread, so that none idles while results are saved. */
export function threadRunner(job: Job, threads: number): Runner {
  const pool = new ThreadPool(threads);
  return { capacity: 2 * threads, run: (trials) => pool.run(job, trials), close: () => pool.close() };
}
