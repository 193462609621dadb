/** The worker's side of a queue. It serves any number of sweeps, and trusts none. */
import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { causeOf, InputError } from '../../errors.ts';
import { isRecord } from '../../formats/json-document.ts';
import { MEGABYTE } from '../../limits.ts';
import { changeGuard } from '../inputs.ts';
import type { Settings } from '../sweep.ts';
import { ThreadPool } from '../thread-pool.ts';
import { exportedFiles } from '../trial/data-set.ts';
import type { BatchResult, Job } from '../trial/messages.ts';
import type { RedisAddress } from './address.ts';
import { briefly, connect } from './connection.ts';
import {
  BATCH_SCHEMA,
  type Batch,
  checked,
  LEASE_S,
  MOST_REPLY_BYTES,
  parcelKey,
  QUEUE_NAME,
  type Reply,
  repliesKey,
  SWEEP_ID,
} from './protocol.ts';
import { type Unpacked, unpack } from './unpack.ts';

export interface WorkerOptions {
  readonly threads: number;
  /** The absolute paths of the plug-ins that a sweep may use. */
  readonly plugins: readonly string[];
  notify(text: string): void;
}

interface OpenSweep extends Unpacked {
  readonly scratch: string;
  checkCode(): void;
  users: number;
}

/** Trials run on other threads, so this one is always free to renew its locks, and they can be short. */
const LOCKS = { lockDuration: 4000, stalledInterval: 1500, maxStalledCount: 5 };
const TIDY_MS = 10_000;

/** Reads the files that a batch exported, and removes them. */
function takeFiles({ export: request }: Job, { outcomes }: BatchResult): Reply['files'] {
  if (!request) return undefined;
  let totalBytes = 0;
  const files = exportedFiles(request, outcomes).map((name) => {
    const bytes = readFileSync(join(request.folder, name));
    rmSync(join(request.folder, name));
    totalBytes += bytes.length;
    if (totalBytes <= MOST_REPLY_BYTES) return [name, bytes.toString('base64')];
    throw new InputError(
      `a queue carries back ${MOST_REPLY_BYTES / MEGABYTE} MB at a time. Export less, or use threads.`,
    );
  });
  return Object.fromEntries(files);
}

export class QueueWorker {
  readonly #options: WorkerOptions;
  readonly #redis: Redis;
  readonly #pool: ThreadPool;
  readonly #worker: Worker;
  readonly #sweeps = new Map<string, OpenSweep>();
  readonly #serving = new Map<string, Promise<void>>();
  readonly #timer: NodeJS.Timeout;
  #lastRefusal?: string;
  #isClosed = false;

  constructor(address: RedisAddress, options: WorkerOptions) {
    const { threads, notify } = options;
    this.#options = options;
    this.#pool = new ThreadPool(threads);
    this.#redis = connect(address);
    let isLost = false;
    this.#redis.on('reconnecting', () => {
      if (!isLost) notify(`Lost Redis at ${address.shown}. Trying until it is back.`);
      isLost = true;
    });
    this.#redis.on('ready', () => {
      if (isLost) notify('Redis answers again.');
      isLost = false;
    });
    const settings = {
      connection: this.#redis,
      concurrency: threads,
      skipVersionCheck: true,
      runRetryDelay: 1000,
      ...LOCKS,
    };
    this.#worker = new Worker(QUEUE_NAME, ({ id = '', data }) => this.#serveOnce(id, data), settings);
    // A lost connection or lock mends itself: the sweep sends again whatever it lacks.
    this.#worker.on('error', () => {});
    this.#timer = setInterval(() => this.#tidy().catch(() => {}), TIDY_MS);
  }

  /** Batches that are under way go to other workers, once their locks have run out. */
  async close(): Promise<void> {
    this.#isClosed = true;
    clearInterval(this.#timer);
    await briefly(this.#worker.close(true));
    this.#redis.disconnect();
    await this.#pool.close();
    for (const id of this.#sweeps.keys()) this.#forget(id);
  }

  /** After Redis has lost a batch, it can come again while it is still under way here. */
  #serveOnce(batch: string, data: unknown): Promise<void> {
    const serving =
      this.#serving.get(batch) ?? this.#serve(batch, data).finally(() => this.#serving.delete(batch));
    this.#serving.set(batch, serving);
    return serving;
  }

  async #serve(batch: string, data: unknown): Promise<void> {
    const id = isRecord(data) ? data.sweep : undefined;
    if (typeof id !== 'string' || !SWEEP_ID.test(id)) return this.#tellRefusal('it is no batch of a sweep');
    // A sweep that has stopped wants no answer.
    if (!(await this.#redis.exists(parcelKey(id)))) return;
    const contents = this.#sweeps.has(id) ? undefined : await this.#redis.hgetallBuffer(parcelKey(id));
    if (contents && Object.keys(contents).length === 0) return;
    const answer = await this.#answer(id, data, contents).catch((error: unknown) => {
      if (!this.#isClosed) this.#tellRefusal(causeOf(error));
      return { refusal: causeOf(error) };
    });
    if (this.#isClosed) return;
    const reply: Reply = { batch, worker: hostname(), ...answer };
    await Promise.all([
      this.#redis.rpush(repliesKey(id), JSON.stringify(reply)),
      this.#redis.expire(repliesKey(id), LEASE_S),
    ]);
  }

  async #answer(id: string, data: unknown, contents: Record<string, Buffer> = {}): Promise<Partial<Reply>> {
    const { trials } = checked<Batch>(BATCH_SCHEMA, data, 'the batch');
    const sweep = this.#sweeps.get(id) ?? this.#open(id, contents);
    sweep.users++;
    try {
      sweep.checkCode();
      const ours = trials.map((trial) => ({
        ...trial,
        settings: sweep.mirror.redirected(trial.settings) as Settings,
      }));
      const result = await this.#pool.run(sweep.job, ours);
      return { result, files: takeFiles(sweep.job, result) };
    } finally {
      sweep.users--;
    }
  }

  #open(id: string, contents: Record<string, Buffer>): OpenSweep {
    const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'skywave-worker-')));
    try {
      const unpacked = unpack(id, contents, scratch, this.#options.plugins);
      const sweep = { ...unpacked, scratch, checkCode: changeGuard(unpacked.codeFiles), users: 0 };
      this.#sweeps.set(id, sweep);
      this.#options.notify(`Working on ${basename(sweep.job.subject.path)}.`);
      return sweep;
    } catch (error) {
      rmSync(scratch, { recursive: true, force: true });
      throw error;
    }
  }

  #tellRefusal(cause: string): void {
    if (cause !== this.#lastRefusal) this.#options.notify(`Refused a job: ${cause}`);
    this.#lastRefusal = cause;
  }

  async #tidy(): Promise<void> {
    for (const [id, sweep] of this.#sweeps) {
      if (!(await this.#redis.exists(parcelKey(id))) && sweep.users === 0) this.#forget(id);
    }
  }

  #forget(id: string): void {
    const scratch = this.#sweeps.get(id)?.scratch;
    if (scratch) rmSync(scratch, { recursive: true, force: true });
    this.#sweeps.delete(id);
  }
}
