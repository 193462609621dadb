/** The metadata of a SigMF recording (specification 1.2), and where its samples lie. */
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../errors.ts';
import { type JsonPath, readJsonDocument } from '../json-document.ts';
import { ProblemsError } from '../problems.ts';
import { SAMPLE_TYPE_NAMES, type SampleType, sampleType } from '../sample-types.ts';
import { checkSchema } from '../schema-check.ts';

/** A stretch of frames that lie together in the file. A frame is one sample of each channel. */
export interface Capture {
  readonly byteOffset: number;
  readonly frames: number;
  /** Frames that the recorder lost before this stretch. */
  readonly lostFrames: number;
  readonly frequencyHz?: number;
  readonly utc?: string;
}

export interface Recording {
  readonly dataPath: string;
  readonly type: SampleType;
  readonly channels: number;
  readonly frameBytes: number;
  readonly sampleRateHz?: number;
  readonly sha512?: string;
  readonly captures: readonly Capture[];
  /** The data end within a frame, or before a capture begins. */
  readonly isTruncated: boolean;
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
    'core:extensions': { name?: string; optional?: boolean }[];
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

/** `path` is the metadata, the data, or their common name without an extension. */
export function readRecording(path: string): Recording {
  const stem = path.replace(/\.sigmf(-meta|-data)?$/i, '');
  const metaPath = /\.sigmf-meta$/i.test(path) ? path : `${stem}.sigmf-meta`;
  if (!existsSync(metaPath)) {
    const isArchive = path.endsWith('.sigmf') && existsSync(path);
    throw new InputError(
      isArchive ? `${path} is an archive; unpack it with "tar xf"` : `there is no SigMF metadata ${metaPath}`,
    );
  }
  const document = readJsonDocument(metaPath);
  const refusal = (at: JsonPath, message: string, suggestion: string): ProblemsError =>
    new ProblemsError([{ message, suggestion, place: document.locate(at) }]);
  const faults = checkSchema(SCHEMA, document.value).map(({ path: at, ...fault }) => ({
    ...fault,
    place: document.locate(at),
  }));
  if (faults.length + document.problems.length > 0) {
    throw new ProblemsError([...document.problems, ...faults]);
  }
  const { global, captures } = document.value as Metadata;

  const needed = global['core:extensions'].find(({ optional }) => optional === false);
  if (needed) {
    const suggestion = 'If the samples can be read without it, mark it "optional": true.';
    throw refusal(
      ['global', 'core:extensions'],
      `the recording needs the extension "${needed.name}"`,
      suggestion,
    );
  }
  const unsorted = captures.findIndex(
    (capture, i) => capture['core:sample_start'] < captures[i - 1]?.['core:sample_start'],
  );
  if (unsorted >= 0) {
    throw refusal(['captures', unsorted], 'the captures are out of order', 'Sort them by core:sample_start.');
  }
  const dataset = global['core:dataset'] ?? `${basename(stem)}.sigmf-data`;
  if (dataset !== basename(dataset)) {
    throw refusal(
      ['global', 'core:dataset'],
      'core:dataset must be a file name with no folder',
      'Put the data beside the metadata.',
    );
  }
  const dataPath = join(dirname(metaPath), dataset);
  if (!existsSync(dataPath)) {
    throw new InputError(
      global['core:metadata_only']
        ? `${metaPath} is metadata only`
        : `there is no SigMF data file ${dataPath}`,
    );
  }

  const type = sampleType(global['core:datatype']);
  const channels = global['core:num_channels'];
  const frameBytes = channels * type.partBytes * (type.isComplex ? 2 : 1);
  const dataBytes = statSync(dataPath).size - global['core:trailing_bytes'];
  const layout = layOut(captures, global['core:offset'], frameBytes, dataBytes);
  return {
    dataPath,
    type,
    channels,
    frameBytes,
    sampleRateHz: global['core:sample_rate'],
    sha512: global['core:sha512'],
    ...layout,
  };
}

function layOut(
  listed: CaptureFields[],
  offset: number,
  frameBytes: number,
  dataBytes: number,
): Pick<Recording, 'captures' | 'isTruncated'> {
  const fields: CaptureFields[] =
    listed.length > 0 ? listed : [{ 'core:sample_start': offset, 'core:header_bytes': 0 }];
  // Recorders differ on whether core:sample_start counts from core:offset or from the file's first sample.
  const origin = fields[0]['core:sample_start'] >= offset ? offset : 0;
  let headerBytes = 0;
  let isTruncated = false;
  const captures = fields.map((capture, i): Capture => {
    const [start, previous] = [capture['core:sample_start'], fields[i - 1]];
    headerBytes += capture['core:header_bytes'];
    const byteOffset = (start - origin) * frameBytes + headerBytes;
    const framesLeft = (dataBytes - byteOffset) / frameBytes;
    const frames = Math.min(framesLeft, (fields[i + 1]?.['core:sample_start'] ?? Infinity) - start);
    isTruncated ||= frames < 0 || !Number.isInteger(frames);
    const lead = (of: CaptureFields): number =>
      (of['core:global_index'] ?? Number.NaN) - of['core:sample_start'];
    const lostFrames = previous && frames >= 1 ? Math.max(0, lead(capture) - lead(previous)) || 0 : 0;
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
