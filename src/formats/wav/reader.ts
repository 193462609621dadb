/** WAV and RF64 files. Each pair of channels is I and Q; with an odd number of channels, each is real. */
import { InputError } from '../../errors.ts';
import { type ByteReader, type ByteSource, readBytes, withReader } from '../byte-source.ts';
import { factsInName } from '../iq/file-names.ts';
import { frameBytesOf, type Recording } from '../iq/recording.ts';
import { sampleType } from '../sample-types.ts';
import { parseAuxi } from './auxi.ts';

export const [PCM_TAG, FLOAT_TAG] = [1, 3];
const EXTENSIBLE_TAG = 0xfffe;
/** Stands for a size that is in the ds64 chunk, or that a writer to a pipe could not know. */
export const NO_SIZE = 0xffff_ffff;

const PARTS: Readonly<Record<number, Readonly<Record<number, string>>>> = {
  [PCM_TAG]: { 1: 'u8', 2: 'i16_le', 3: 'i24_le', 4: 'i32_le' },
  [FLOAT_TAG]: { 4: 'f32_le', 8: 'f64_le' },
};

/** Only the start of a chunk matters, and a file has a handful. */
const [MOST_CHUNK_BYTES, MOST_CHUNKS] = [2 ** 14, 1000];

export function isWav(start: Buffer): boolean {
  return /^(RIFF|RIFX|RF64|BW64).{4}WAVE/s.test(start.toString('latin1', 0, 12));
}

interface Contents {
  readonly chunks: Map<string, Buffer>;
  data?: { readonly offset: number; readonly bytes: number; readonly stated: number };
}

/** Whether a chunk, or the end of the file, is at `offset`. */
async function isBoundary(file: ByteSource, offset: number): Promise<boolean> {
  if (offset >= file.size) return offset <= file.size + 1;
  const header = await withReader(file, (reader) => reader.skip(offset).then(() => readBytes(reader, 8)));
  const id = header.toString('latin1', 0, 4);
  if (/^(LIST|auxi|id3 |ID3|TAG)/.test(id)) return true;
  return header.length === 8 && /^\w[\w ]{3}$/.test(id) && offset + 8 + header.readUInt32LE(4) <= file.size;
}

/** A recorder that is stopped leaves a size that is 0 or stale, and one that passes 4 GB lets it wrap. */
async function dataBytesOf(file: ByteSource, offset: number, stated: number): Promise<number> {
  for (let bytes = stated; offset + bytes <= file.size; bytes += 2 ** 32) {
    if (await isBoundary(file, offset + bytes + (bytes % 2))) return bytes;
  }
  return file.size - offset;
}

async function walkChunks(file: ByteSource, reader: ByteReader): Promise<Contents> {
  const contents: Contents = { chunks: new Map() };
  for (let offset = await reader.skip(12), count = 0; count < MOST_CHUNKS; count++) {
    const header = await readBytes(reader, 8);
    if (header.length < 8) break;
    const id = header.toString('latin1', 0, 4);
    let [bytes, taken] = [header.readUInt32LE(4), 0];
    offset += 8;
    if (id === 'data' && !contents.data) {
      const ds64 = contents.chunks.get('ds64');
      const stated = bytes === NO_SIZE && ds64 && ds64.length >= 16 ? Number(ds64.readBigUInt64LE(8)) : bytes;
      bytes = await dataBytesOf(file, offset, stated);
      contents.data = { offset, bytes, stated };
    } else if (!contents.chunks.has(id)) {
      taken = Math.min(bytes, MOST_CHUNK_BYTES);
      contents.chunks.set(id, await readBytes(reader, taken));
    }
    offset += taken + (await reader.skip(bytes + (bytes % 2) - taken));
  }
  return contents;
}

function parseFormat(name: string, format: Buffer): Pick<Recording, 'type' | 'channels' | 'sampleRateHz'> {
  const isExtensible = format.readUInt16LE(0) === EXTENSIBLE_TAG && format.length >= 26;
  const tag = format.readUInt16LE(isExtensible ? 24 : 0);
  const [tracks, frameBytes, bits] = [2, 12, 14].map((offset) => format.readUInt16LE(offset));
  if (!PARTS[tag]) {
    throw new InputError(`${name} is compressed audio (format tag ${tag}); only PCM and float WAV hold IQ`);
  }
  const part = PARTS[tag][frameBytes / tracks];
  if (!part || bits === 0 || bits > (8 * frameBytes) / tracks) {
    throw new InputError(
      `${name} is damaged: it claims ${tracks} channels of ${bits} bits in ${frameBytes} bytes`,
    );
  }
  const type = sampleType((tracks % 2 === 0 ? 'c' : 'r') + part);
  return { type, channels: tracks / type.parts, sampleRateHz: format.readUInt32LE(4) || undefined };
}

export async function readWav(file: ByteSource, start: Buffer): Promise<Recording> {
  const { name } = file;
  if (start.toString('latin1', 0, 4) === 'RIFX') {
    throw new InputError(`${name} is a big-endian WAV; convert it with "sox IN -L OUT"`);
  }
  const { chunks, data } = await withReader(file, (reader) => walkChunks(file, reader));
  const format = chunks.get('fmt ');
  if (!format || format.length < 16 || !data) {
    throw new InputError(`${name} is damaged or cut short: it has no whole ${data ? 'fmt' : 'data'} chunk`);
  }
  const coding = parseFormat(name, format);
  const frames = data.bytes / frameBytesOf(coding);
  const [auxi, named] = [parseAuxi(chunks.get('auxi') ?? Buffer.alloc(0)), factsInName(name)];
  // The chunk has milliseconds, but may be in local time. A name with a Z is UTC.
  const isLocal = auxi.utc && named.utc && Math.abs(Date.parse(auxi.utc) - Date.parse(named.utc)) > 60_000;
  const utc = isLocal ? named.utc : (auxi.utc ?? named.utc);
  const frequencyHz = auxi.frequencyHz ?? named.frequencyHz;
  const doubts: string[] = [];
  if (data.bytes > data.stated && data.bytes % 2 ** 32 !== data.stated) {
    doubts.push(
      `${name} was not finished, as its header counts ${data.stated} bytes of ${data.bytes}; all are read`,
    );
  }
  if (/_AF\.wav$/i.test(name)) doubts.push(`${name} is named as HDSDR names audio, which is not IQ`);
  return {
    format: 'WAV',
    data: file,
    ...coding,
    captures: [{ byteOffset: data.offset, frames: Math.floor(frames), lostFrames: 0, frequencyHz, utc }],
    isTruncated: !Number.isInteger(frames) || (data.bytes < data.stated && data.stated !== NO_SIZE),
    doubts,
  };
}
