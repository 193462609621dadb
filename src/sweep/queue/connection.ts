import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { causeOf } from '../../errors.ts';
import type { RedisAddress } from './address.ts';

const ANSWER_MS = 4000;
const RETRY_MS = 500;
const CLOSING_MS = 1000;

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/ECONNREFUSED/, 'the connection was refused. Is redis-server running there?'],
  [/ENOTFOUND|EAI_AGAIN/, 'there is no such host'],
  [/NOAUTH/, 'it wants a password'],
  [/WRONGPASS|invalid password/, 'the user name or the password is wrong'],
  [/Protocol error/, 'what answers there is not Redis'],
];

/** Gives up on `work` after `ms`, and then gives undefined. */
export async function within<Result>(ms: number, work: Promise<Result>): Promise<Result | undefined> {
  const timer = new AbortController();
  try {
    return await Promise.race([work, sleep(ms, undefined, { signal: timer.signal })]);
  } finally {
    timer.abort();
  }
}

/** One attempt. The error keeps nothing of ioredis's own, which holds the command with its password. */
export async function checkReachable({ shown, options }: RedisAddress): Promise<void> {
  const redis = new Redis({ ...options, lazyConnect: true, retryStrategy: () => null, disconnectTimeout: 0 });
  const failed = new Promise<never>((_, reject) => redis.on('error', reject));
  let cause = `it gave no answer in ${ANSWER_MS / 1000} s`;
  try {
    const answered = redis.connect().then(() => redis.ping());
    if (await within(ANSWER_MS, Promise.race([failed, answered]))) return;
  } catch (error) {
    const text = `${(error as NodeJS.ErrnoException).code} ${causeOf(error)}`;
    cause = CAUSES.find(([pattern]) => pattern.test(text))?.[1] ?? causeOf(error);
  } finally {
    redis.disconnect();
  }
  throw new Error(
    `cannot reach Redis at ${shown}: ${options.password ? cause.replaceAll(options.password, '…') : cause}`,
  );
}

/** It comes back by itself, and holds its commands meanwhile. */
export function connect({ options }: RedisAddress): Redis {
  const redis = new Redis({
    ...options,
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MS,
    disconnectTimeout: 100,
  });
  return redis.on('error', () => {});
}

/** Tidying up is not worth a wait for a server that has gone. */
export async function briefly(work: Promise<unknown>): Promise<void> {
  await within(
    CLOSING_MS,
    work.catch(() => {}),
  );
}
