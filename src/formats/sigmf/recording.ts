/** The metadata of a SigMF recording (specification 1.2), and where its samples lie. */
import { InputError } from '../../errors.ts';
import type { ByteSource } from '../byte-source.ts';
import { sampleUtc } from '../dates.ts';
import { type Capture, frameBytesOf, type Recording } from '../iq/recording.ts';
import type { JsonDocument, JsonPath } from '../json-document.ts';
import { ProblemsError } from '../problems.ts';
import { SAMPLE_TYPE_NAMES, sampleType } from '../sample-types.ts';
import { checkSchema, showValue } from '../schema-check.ts';

/** Our own fields, those that start with "skywave:". */
export const EXTENSION = { name: 'skywave', version: '1.0.0', optional: true } as const;

/** Where recordings lie: on the disk, or in an archive. */
export interface Store {
  has(path: string): boolean;
  document(path: string): JsonDocument;
  source(path: string): ByteSource & { readonly isTruncated?: boolean };
  /** The path of the file `name` in the folder of `path`. */
  beside(path: string, name: string): string;
  /** For messages. */
  nameOf(path: string): string;
}

interface CaptureFields {
  'core:sample_start': number;
  'core:header_bytes': number;
  'core:global_index'?: number;
  'core:frequency'?: number;
  'core:datetime'?: string;
}

interface Metadata {
  global: {
    'core:datatype': string;
    'core:num_channels': number;
    'core:offset': number;
    'core:trailing_bytes': number;
    'core:sample_rate'?: number;
    'core:sha512'?: string;
    'core:dataset'?: string;
    'core:metadata_only'?: boolean;
    'core:extensions': { name?: string; optional?: boolean; version?: string }[];
    'skywave:delay_s'?: number;
    'skywave:in_watts'?: boolean;
    'skywave:cut_short'?: boolean;
  };
  captures: CaptureFields[];
}

const COUNT = { type: 'integer', minimum: 0 };

/** Only the fields that decide how the samples are read. */
const SCHEMA = {
  type: 'object',
  required: ['global'],
  properties: {
    global: {
      type: 'object',
      required: ['core:datatype'],
      properties: {
        'core:datatype': {
          enum: SAMPLE_TYPE_NAMES,
          description: 'The type of the samples, such as "cf32_le"',
        },
        'core:num_channels': { type: 'integer', minimum: 1, maximum: 65_536, default: 1 },
        'core:offset': { ...COUNT, default: 0 },
        'core:trailing_bytes': { ...COUNT, default: 0 },
        'core:sample_rate': { type: 'number', exclusiveMinimum: 0, description: 'Samples a second' },
        'core:sha512': { type: 'string' },
        'core:dataset': { type: 'string' },
        'core:extensions': { type: 'array', items: { type: 'object' }, default: [] },
        'skywave:delay_s': { type: 'number' },
        'skywave:in_watts': { type: 'boolean' },
      },
    },
    captures: {
      type: 'array',
      default: [],
      items: {
        type: 'object',
        properties: {
          'core:sample_start': { ...COUNT, default: 0 },
          'core:header_bytes': { ...COUNT, default: 0 },
          'core:global_index': COUNT,
          'core:frequency': { type: 'number', description: 'The centre frequency in hertz' },
          'core:datetime': { type: 'string' },
        },
      },
    },
  },
};

export function refusalAt(
  document: JsonDocument,
  at: JsonPath,
  message: string,
  suggestion: string,
): ProblemsError {
  return new ProblemsError([{ message, suggestion, place: document.locate(at) }]);
}

export function checkDocument(document: JsonDocument, schema: object): void {
  const faults = checkSchema(schema, document.value).map(({ path, ...fault }) => ({
    ...fault,
    place: document.locate(path),
  }));
  if (faults.length + document.problems.length > 0)
    throw new ProblemsError([...document.problems, ...faults]);
}

export const isBareName = (name: string): boolean => !/[/\\\0]|^\.{0,2}$/.test(name);

function checkMetadata(document: JsonDocument): Metadata {
  checkDocument(document, SCHEMA);
  const { global, captures } = document.value as Metadata;
  const own = global['core:extensions'].find(({ name }) => name === EXTENSION.name);
  if (Number.parseInt(own?.version ?? '', 10) > Number.parseInt(EXTENSION.version, 10)) {
    const message = `its "skywave" extension is version ${own?.version}, and this Skywave reads up to 1`;
    throw refusalAt(document, ['global', 'core:extensions'], message, 'Update Skywave.');
  }
  const needed = global['core:extensions'].find(
    ({ name, optional }) => optional === false && name !== EXTENSION.name,
  );
  if (needed) {
    const suggestion = 'If the samples can be read without it, mark it "optional": true.';
    throw refusalAt(
      document,
      ['global', 'core:extensions'],
      `the recording needs the extension "${needed.name}"`,
      suggestion,
    );
  }
  const unsorted = captures.findIndex(
    (capture, i) => capture['core:sample_start'] < captures[i - 1]?.['core:sample_start'],
  );
  if (unsorted >= 0) {
    throw refusalAt(
      document,
      ['captures', unsorted],
      'the captures are out of order',
      'Sort them by core:sample_start.',
    );
  }
  if (!isBareName(global['core:dataset'] ?? 'none')) {
    const message = 'core:dataset must be a file name with no folder';
    throw refusalAt(document, ['global', 'core:dataset'], message, 'Put the data beside the metadata.');
  }
  return { global, captures };
}

function utcOf(datetime: string | undefined): string | undefined {
  try {
    return datetime ? sampleUtc(datetime) : undefined;
  } catch {
    return undefined;
  }
}

export function readSigmf(store: Store, metaPath: string): Recording {
  const metaName = store.nameOf(metaPath);
  if (!store.has(metaPath)) throw new InputError(`there is no SigMF metadata ${metaName}`);
  const { global, captures } = checkMetadata(store.document(metaPath));
  const dataset = global['core:dataset'];
  const dataPath = dataset
    ? store.beside(metaPath, dataset)
    : metaPath.replace(/\.sigmf-meta$/i, '.sigmf-data');
  if (!store.has(dataPath)) {
    throw new InputError(
      global['core:metadata_only']
        ? `${metaName} is metadata only`
        : `there is no SigMF data file ${store.nameOf(dataPath)}`,
    );
  }
  const data = store.source(dataPath);
  const coding = { type: sampleType(global['core:datatype']), channels: global['core:num_channels'] };
  const dataBytes = data.size - (data.isTruncated ? 0 : global['core:trailing_bytes']);
  const layout = layOut({ global, captures }, frameBytesOf(coding), dataBytes);
  const doubts = global['skywave:cut_short']
    ? [`${metaName} is cut short: the run that wrote it was stopped or failed`]
    : [];
  const timed = layout.captures.map((capture) => ({ ...capture, utc: utcOf(capture.utc) }));
  const unclear = layout.captures.find(({ utc }, i) => utc?.trim() && !timed[i].utc);
  if (unclear)
    doubts.push(`${metaName}: core:datetime ${showValue(unclear.utc)} is not a clear time, and is ignored`);
  return {
    format: 'SigMF',
    data,
    ...coding,
    sampleRateHz: global['core:sample_rate'],
    sha512: global['core:sha512'],
    captures: timed,
    isTruncated: layout.isTruncated || !!data.isTruncated,
    doubts,
    delayS: global['skywave:delay_s'],
    inWatts: global['skywave:in_watts'],
  };
}

function layOut(
  { global, captures: listed }: Metadata,
  frameBytes: number,
  dataBytes: number,
): Pick<Recording, 'captures' | 'isTruncated'> {
  const offset = global['core:offset'];
  const fields: CaptureFields[] =
    listed.length > 0 ? listed : [{ 'core:sample_start': offset, 'core:header_bytes': 0 }];
  // Recorders differ on whether core:sample_start counts from core:offset or from the file's first sample.
  const origin = fields[0]['core:sample_start'] >= offset ? offset : 0;
  // Our own core:global_index counts from the start of the stream, so that it can begin with a gap.
  const isOurs = global['core:extensions'].some(({ name }) => name === EXTENSION.name);
  let lastLead = isOurs ? 0 : Number.NaN;
  let headerBytes = 0;
  let isTruncated = false;
  const captures = fields.map((capture, i): Capture => {
    const start = capture['core:sample_start'];
    headerBytes += capture['core:header_bytes'];
    const byteOffset = (start - origin) * frameBytes + headerBytes;
    const framesLeft = (dataBytes - byteOffset) / frameBytes;
    const frames = Math.min(framesLeft, (fields[i + 1]?.['core:sample_start'] ?? Infinity) - start);
    isTruncated ||= frames < 0 || !Number.isInteger(frames);
    const lead = (capture['core:global_index'] ?? Number.NaN) - start;
    const lostFrames = frames >= 1 ? Math.max(0, lead - lastLead) || 0 : 0;
    if (frames >= 1) lastLead = lead;
    return {
      byteOffset,
      frames: Math.max(0, Math.floor(frames)),
      lostFrames,
      frequencyHz: capture['core:frequency'],
      utc: capture['core:datetime'],
    };
  });
  return { captures, isTruncated };
}
