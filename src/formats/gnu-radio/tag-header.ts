/** What GNU Radio's ZeroMQ blocks put before the samples of each message when "Pass Tags" is on. */
import { pmt, readPmt, type Scalars } from './pmt.ts';

export interface WireTag<Value> {
  /** Counted like the header's own offset, from the start of the sender's stream. */
  readonly offset: number;
  readonly key: string;
  readonly value: Value;
}

export interface TagHeader {
  /** The index of the message's first sample. */
  readonly offset: number;
  readonly tags: readonly WireTag<Scalars>[];
  readonly bytes: number;
}

/** The magic number 0x5FF0 and version 1. The offset and the number of tags follow. */
const START = Buffer.of(0xf0, 0x5f, 1);
const [OFFSET_AT, COUNT_AT, TAGS_AT] = [3, 11, 19];

function uint64(value: number): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt(value));
  return bytes;
}

/** Undefined if the message does not begin with a sound one. */
export function parseTagHeader(message: Buffer): TagHeader | undefined {
  if (!message.subarray(0, OFFSET_AT).equals(START)) return undefined;
  const numberAt = (at: number): number => Number(message.readBigUInt64LE(at));
  const tags: WireTag<Scalars>[] = [];
  let bytes = TAGS_AT;
  try {
    for (let left = numberAt(COUNT_AT); left > 0; left--) {
      const key = readPmt(message, bytes + 8);
      const value = readPmt(message, key.end);
      tags.push({ offset: numberAt(bytes), key: String(key.scalars[0]), value: value.scalars });
      bytes = readPmt(message, value.end).end;
    }
    return { offset: numberAt(OFFSET_AT), tags, bytes };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Each value is a serialised PMT. */
export function formatTagHeader(offset: number, tags: readonly WireTag<Buffer>[]): Buffer {
  const entries = tags.flatMap((tag) => [uint64(tag.offset), pmt.symbol(tag.key), tag.value, pmt.false]);
  return Buffer.concat([START, uint64(offset), uint64(tags.length), ...entries]);
}
