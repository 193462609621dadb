/** What a sweep and its workers put in Redis. Each side checks all that the other wrote. */

import { InputError } from '../../errors.ts';
import { checkSchema } from '../../formats/schema-check.ts';
import { MEGABYTE } from '../../limits.ts';
import { MOST_SEED } from '../../runtime/loading/flowgraph-file.ts';
import { type DataSetRequest, EXPORT_FORMATS, MOST_TIMEOUT_S } from '../sweep.ts';
import { type BatchResult, type Job, MOST_BATCH_TRIALS, type Trial } from '../trial/messages.ts';

export const PROTOCOL_VERSION = 1;
export const QUEUE_NAME = 'skywave';
/** A sweep renews its keys while it lives, so those of a killed one go by themselves. */
export const LEASE_S = 60;
/** In base64 it stays well under the 512 MB that Redis and JavaScript allow a text. */
export const MOST_REPLY_BYTES = 256 * MEGABYTE;

/** A hash: the parcel under PARCEL_FIELD, and the contents of each file under their SHA-256. */
export const parcelKey = (sweep: string): string => `skywave:parcel:${sweep}`;
export const PARCEL_FIELD = 'parcel';
/** A list of replies. */
export const repliesKey = (sweep: string): string => `skywave:replies:${sweep}`;

/** A job as it travels, once for the whole sweep. Its paths are those of the sweep's own machine. */
export interface Parcel extends Pick<Job, 'subject' | 'directories' | 'shortNames' | 'timeoutS'> {
  readonly version: number;
  readonly skywave: string;
  /** What ~ stands for. */
  readonly home: string;
  readonly dataDirectory: string;
  readonly files: readonly { readonly path: string; readonly sha256: string }[];
  /** No code travels: the hash chooses among the worker's own plug-ins. */
  readonly plugins: readonly {
    readonly specifier: string;
    readonly directory: string;
    readonly name: string;
    readonly sha256: string;
  }[];
  readonly export?: DataSetRequest;
}

/** The data of one BullMQ job. */
export interface Batch {
  readonly sweep: string;
  readonly trials: readonly Trial[];
}

export interface Reply {
  /** The id of the BullMQ job. */
  readonly batch: string;
  readonly worker: string;
  readonly result?: BatchResult;
  /** Exported files in base64, by their names within the data set. */
  readonly files?: Readonly<Record<string, string>>;
  /** Why the worker will not run this sweep. */
  readonly refusal?: string;
}

const MOST_FILES = 10_000;

const TEXT = { type: 'string', maxLength: 4096 };
const COUNT = { type: 'integer', minimum: 0, maximum: MOST_SEED };
const NUMBER = { type: 'number', minimum: 0 };
const SHA256 = { type: 'string', pattern: '^[0-9a-f]{64}$' };
const listOf = (items: object, maxItems?: number): object => ({ type: 'array', items, maxItems });
const mapOf = (values: object): object => ({ type: 'object', additionalProperties: values });
const fields = (required: object, optional: object = {}): object => ({
  type: 'object',
  required: Object.keys(required),
  properties: { ...required, ...optional },
  additionalProperties: false,
});
const CELLS = mapOf({ type: ['string', 'number', 'null'] });

export const PARCEL_SCHEMA = fields(
  {
    version: COUNT,
    skywave: TEXT,
    subject: fields({ kind: { enum: ['flowgraph', 'link'] }, path: TEXT }, { ship: TEXT }),
    directories: mapOf(TEXT),
    shortNames: mapOf(TEXT),
    timeoutS: { type: 'number', exclusiveMinimum: 0, maximum: MOST_TIMEOUT_S },
    home: TEXT,
    dataDirectory: TEXT,
    files: listOf(fields({ path: TEXT, sha256: SHA256 }), MOST_FILES),
    plugins: listOf(fields({ specifier: TEXT, directory: TEXT, name: TEXT, sha256: SHA256 }), MOST_FILES),
  },
  { export: fields({ streams: listOf(TEXT, MOST_FILES), format: { enum: EXPORT_FORMATS } }) },
);

export const SWEEP_ID = /^[0-9a-f-]{36}$/;

export const BATCH_SCHEMA = fields({
  sweep: TEXT,
  trials: {
    ...listOf(
      fields({ point: COUNT, trial: COUNT, seed: COUNT, settings: { type: 'object' } }),
      MOST_BATCH_TRIALS,
    ),
    minItems: 1,
  },
});

const SCORE = fields(
  {
    ...{ detector: TEXT, scans: COUNT, hits: COUNT, misses: COUNT, falseAlarms: COUNT },
    ...{ rangeErrorKm2: NUMBER, speedErrorKmh2: { type: ['number', 'null'] } },
    ...{ hitSnrs: mapOf(COUNT), falseAlarmSnrs: mapOf(COUNT) },
  },
  { targets: listOf(fields({ target: { type: 'string' }, hits: COUNT, scans: COUNT })) },
);

const OUTCOME = fields(
  { point: COUNT, trial: COUNT },
  {
    cause: { type: 'string' },
    values: CELLS,
    scores: listOf(SCORE),
    saved: listOf(fields({ stream: TEXT, file: TEXT, labels: listOf(CELLS) })),
    warnings: listOf(TEXT),
  },
);

export const REPLY_SCHEMA = fields(
  { batch: TEXT, worker: TEXT },
  {
    result: fields({ outcomes: listOf(OUTCOME, MOST_BATCH_TRIALS), elapsedMs: NUMBER }),
    files: mapOf({ type: 'string' }),
    refusal: { type: 'string' },
  },
);

export function checked<Message>(schema: object, value: unknown, what: string): Message {
  const [fault] = checkSchema(schema, value);
  if (fault) throw new InputError(`${what} is malformed: ${fault.message}`);
  return value as Message;
}
