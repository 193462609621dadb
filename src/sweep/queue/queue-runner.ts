/**
 * The sweep's side of a queue. The journal alone says what is done, and Redis only carries work: whatever it
 * loses is sent again, and whatever comes twice is dropped.
 */
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { Queue } from 'bullmq';
import { sum } from 'd3-array';
import type { Redis } from 'ioredis';
import { causeOf, InputError } from '../../errors.ts';
import { writeFilesAtomically } from '../../formats/atomic-write.ts';
import { dataFolderPath } from '../../formats/data-folder.ts';
import { LIMITS, MEGABYTE } from '../../limits.ts';
import { skywaveVersion } from '../manifest.ts';
import type { Findings } from '../preflight.ts';
import { exportedFiles } from '../trial/data-set.ts';
import type { BatchResult, Job, Runner, Trial } from '../trial/messages.ts';
import type { RedisAddress } from './address.ts';
import { briefly, connect } from './connection.ts';
import {
  type Batch,
  checked,
  LEASE_S,
  PARCEL_FIELD,
  type Parcel,
  PROTOCOL_VERSION,
  parcelKey,
  QUEUE_NAME,
  REPLY_SCHEMA,
  type Reply,
  repliesKey,
} from './protocol.ts';

interface Sent {
  readonly trials: readonly Trial[];
  checkedMs: number;
  resolve(result: BatchResult): void;
}

const BEAT_MS = 500;
/** A batch that has been out this long is looked for in Redis. */
const OVERDUE_MS = 2000;
/** After so many beats with no answer the user is told, and after so many the sweep stops. */
const SILENT_BEATS = { told: 6, fatal: 40 };
const IDLE_BEATS = 8;
const LEAST_CAPACITY = 8;
const JOB_OPTIONS = { removeOnComplete: true, removeOnFail: { age: LEASE_S } };

/** The fields of the parcel's hash. */
function pack(job: Job, { files, plugins }: Findings): Record<string, Buffer | string> {
  const bytes = sum(files, (file) => file.bytes);
  if (bytes > LIMITS.queuedFileBytes) {
    const [given, most] = [bytes, LIMITS.queuedFileBytes].map((count) => Math.ceil(count / MEGABYTE));
    throw new InputError(
      `a queue carries ${most} MB of files, and this sweep reads ${given} MB. Run it on threads.`,
    );
  }
  const { subject, directories, shortNames, timeoutS } = job;
  const parcel: Parcel = {
    ...{ version: PROTOCOL_VERSION, skywave: skywaveVersion(), subject, directories, shortNames, timeoutS },
    home: homedir(),
    dataDirectory: dataFolderPath(job.dataDirectory),
    files: files.map(({ path, sha256 }) => ({ path, sha256 })),
    plugins: plugins.map(({ specifier, directory, path, sha256 }) => ({
      specifier,
      directory,
      name: basename(path),
      sha256,
    })),
    export: job.export && { streams: job.export.streams, format: job.export.format },
  };
  const contents = files.map(({ path, sha256 }) => [sha256, readFileSync(path)]);
  return { ...Object.fromEntries(contents), [PARCEL_FIELD]: JSON.stringify(parcel) };
}

export class QueueRunner implements Runner {
  capacity = LEAST_CAPACITY;
  readonly #address: RedisAddress;
  readonly #job: Job;
  readonly #parcel: Record<string, Buffer | string>;
  readonly #notify: (text: string) => void;
  readonly #redis: Redis;
  /** A connection that waits for replies can do nothing else. */
  readonly #listener: Redis;
  readonly #queue: Queue<Batch>;
  readonly #sent = new Map<string, Sent>();
  readonly #rejecters = new Set<(error: unknown) => void>();
  readonly #timer: NodeJS.Timeout;
  #failure?: unknown;
  #batchCount = 0;
  #isTending = false;
  #silentBeats = 0;
  #idleBeats = 0;

  constructor(address: RedisAddress, job: Job, findings: Findings, notify: (text: string) => void) {
    this.#parcel = pack(job, findings);
    this.#address = address;
    this.#job = job;
    this.#notify = notify;
    this.#redis = connect(address);
    this.#listener = connect(address);
    this.#queue = new Queue<Batch>(QUEUE_NAME, {
      connection: this.#redis,
      defaultJobOptions: JOB_OPTIONS,
      skipVersionCheck: true,
    });
    this.#queue.on('error', () => {});
    // The commands of one connection run in order, so the parcel is there before any batch.
    this.#upload().catch(this.#fail);
    this.#listen().catch(this.#fail);
    this.#timer = setInterval(() => this.#beat(), BEAT_MS);
  }

  run(trials: readonly Trial[]): Promise<BatchResult> {
    if (this.#failure) return Promise.reject(this.#failure);
    const id = `${this.#job.id}-${this.#batchCount++}`;
    return new Promise((resolve, reject) => {
      this.#rejecters.add(reject);
      const settle = (result: BatchResult): void => {
        this.#sent.delete(id);
        this.#rejecters.delete(reject);
        resolve(result);
      };
      this.#sent.set(id, { trials, checkedMs: performance.now(), resolve: settle });
      this.#add(id, trials).catch(this.#fail);
    });
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#failure ??= new Error('the queue is closed');
    this.#listener.disconnect();
    const { id } = this.#job;
    const removals = [...this.#sent.keys()].map((batch) => this.#queue.remove(batch));
    await briefly(Promise.all([this.#redis.del(parcelKey(id), repliesKey(id)), ...removals]));
    await briefly(this.#queue.close());
    this.#redis.disconnect();
  }

  /** A server that is loading its data after a restart will soon take what it refuses now. */
  readonly #fail = (error: unknown): void => {
    if (/^LOADING|Connection is closed/.test(causeOf(error))) return;
    const isOurs = error instanceof InputError || (error as Error).name !== 'ReplyError';
    this.#failure ??= isOurs
      ? error
      : new Error(`Redis at ${this.#address.shown} refuses: ${causeOf(error)}`);
    for (const reject of this.#rejecters) reject(this.#failure);
  };

  async #upload(): Promise<void> {
    const key = parcelKey(this.#job.id);
    await Promise.all([this.#redis.hset(key, this.#parcel), this.#redis.expire(key, LEASE_S)]);
  }

  async #add(id: string, trials: readonly Trial[]): Promise<void> {
    await this.#queue.add('trials', { sweep: this.#job.id, trials }, { jobId: id });
  }

  async #listen(): Promise<void> {
    while (!this.#failure) {
      const popped = await this.#listener.blpop(repliesKey(this.#job.id), 1).catch(this.#fail);
      if (popped) this.#receive(checked<Reply>(REPLY_SCHEMA, JSON.parse(popped[1]), 'a worker’s reply'));
    }
  }

  #receive({ batch, worker, result, files = {}, refusal }: Reply): void {
    const sent = this.#sent.get(batch);
    if (!sent) return;
    if (!result) throw new InputError(`the worker on ${worker} refuses this sweep: ${refusal}`);
    const asked = new Set(sent.trials.map(({ point, trial }) => `${point} ${trial}`));
    const outcomes = result.outcomes.filter(({ point, trial }) => asked.delete(`${point} ${trial}`));
    const request = this.#job.export;
    if (request) {
      // The names are ours, so that a reply cannot choose where it is written.
      const names = exportedFiles(request, outcomes);
      if (!names.every((name) => Object.hasOwn(files, name)))
        throw new Error(`the worker on ${worker} left out a file`);
      writeFilesAtomically(
        Object.fromEntries(
          names.map((name) => [join(request.folder, name), Buffer.from(files[name], 'base64')]),
        ),
      );
    }
    this.#idleBeats = 0;
    sent.resolve({ ...result, outcomes });
  }

  /** Counted in beats and not by the clock, so that a machine that slept does not blame the server. */
  #beat(): void {
    const { shown } = this.#address;
    const limitS = (SILENT_BEATS.fatal * BEAT_MS) / 1000;
    if (++this.#silentBeats === SILENT_BEATS.told)
      this.#notify(`Redis at ${shown} does not answer. Trying for ${limitS} s.`);
    if (this.#silentBeats >= SILENT_BEATS.fatal)
      this.#fail(new Error(`lost Redis at ${shown}: it gave no answer for ${limitS} s`));
    if (this.#isTending) return;
    this.#isTending = true;
    this.#tend()
      .catch(this.#fail)
      .finally(() => {
        this.#isTending = false;
      });
  }

  async #tend(): Promise<void> {
    if (!(await this.#redis.expire(parcelKey(this.#job.id), LEASE_S)) && !this.#failure) await this.#upload();
    const active = await this.#queue.getActiveCount();
    if (this.#silentBeats >= SILENT_BEATS.told) this.#notify('Redis answers again.');
    this.#silentBeats = 0;
    this.capacity = Math.max(LEAST_CAPACITY, 3 * active);
    this.#idleBeats = active > 0 ? 0 : this.#idleBeats + 1;
    if (this.#idleBeats === IDLE_BEATS) {
      this.#notify(`Waiting for a worker. Start one with: skywave worker --queue ${this.#address.shown}`);
    }
    const overdue = [...this.#sent].filter(([, { checkedMs }]) => performance.now() - checkedMs > OVERDUE_MS);
    await Promise.all(overdue.map(([id, sent]) => this.#lookFor(id, sent)));
  }

  async #lookFor(id: string, sent: Sent): Promise<void> {
    sent.checkedMs = performance.now();
    const state = await this.#queue.getJobState(id);
    if (!this.#sent.has(id) || this.#failure) return;
    if (state === 'unknown') await this.#add(id, sent.trials);
    if (state !== 'failed') return;
    // BullMQ gives up on a batch whose workers keep dying. Its trials come back one by one, to find the cause.
    const [{ point, trial }, ...others] = sent.trials;
    const outcomes = others.length > 0 ? [] : [{ point, trial, cause: 'every worker that took it died' }];
    sent.resolve({ outcomes, elapsedMs: OVERDUE_MS });
  }
}
