import type { SampleType } from '../sample-types.ts';
import { formatAuxi } from './auxi.ts';
import { FLOAT_TAG, NO_SIZE, PCM_TAG } from './reader.ts';

export interface WavFacts {
  readonly type: SampleType;
  /** Whole numbers below 2³², both. */
  readonly sampleRateHz: number;
  readonly frequencyHz: number;
  readonly start?: Date;
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(Math.min(value, NO_SIZE));
  return bytes;
}

const chunk = (id: string, body: Buffer): Buffer =>
  Buffer.concat([Buffer.from(id), uint32(body.length), body]);

/** All that stands before the samples. Its length is fixed: past 4 GB, a JUNK chunk turns into RF64's ds64. */
export function formatWavHeader(
  { type, sampleRateHz, frequencyHz, start }: WavFacts,
  frames: number,
): Buffer {
  const frameBytes = type.parts * type.partBytes;
  const isFloat = type.coding === 'f';
  const format = Buffer.alloc(isFloat ? 18 : 16);
  format.writeUInt16LE(isFloat ? FLOAT_TAG : PCM_TAG, 0);
  format.writeUInt16LE(type.parts, 2);
  format.writeUInt32LE(sampleRateHz, 4);
  format.set(uint32(sampleRateHz * frameBytes), 8);
  format.writeUInt16LE(frameBytes, 12);
  format.writeUInt16LE(8 * type.partBytes, 14);
  const times = start ? [start, new Date(start.getTime() + (1000 * frames) / sampleRateHz)] : [];
  const described = Buffer.concat([
    chunk('fmt ', format),
    ...(isFloat ? [chunk('fact', uint32(frames))] : []),
    chunk('auxi', formatAuxi(frequencyHz, sampleRateHz, times)),
  ]);

  const sizes = Buffer.alloc(28);
  const dataBytes = frames * frameBytes;
  const riffBytes = 4 + (8 + sizes.length) + described.length + 8 + dataBytes + (dataBytes % 2);
  const isLong = riffBytes >= NO_SIZE;
  if (isLong) sizes.set(new Uint8Array(BigUint64Array.from([riffBytes, dataBytes, frames], BigInt).buffer));
  return Buffer.concat([
    Buffer.from(isLong ? 'RF64' : 'RIFF'),
    uint32(riffBytes),
    Buffer.from('WAVE'),
    chunk(isLong ? 'ds64' : 'JUNK', sizes),
    described,
    Buffer.from('data'),
    uint32(isLong ? NO_SIZE : dataBytes),
  ]);
}
