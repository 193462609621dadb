/** Turns the messages of a GNU Radio ZeroMQ sink into samples and tags. */
import { InputError } from '../../errors.ts';
import { parseTagHeader, type TagHeader } from '../../formats/gnu-radio/tag-header.ts';
import { joinUtc } from '../../formats/iq/utc.ts';
import { LIMITS } from '../../limits.ts';
import type { Warn } from '../../runtime/block.ts';
import type { Tag } from '../../runtime/streams.ts';
import { GAP_KEY } from './zeromq-socket.ts';

export interface Unpacked {
  /** Samples that were dropped before this message. */
  readonly lost: number;
  readonly payload: Buffer;
  /** Counted from the first sample of the payload. */
  readonly tags: readonly Tag[];
}

interface Expected {
  readonly passTags: boolean;
  readonly sampleBytes: number;
  readonly sampleRateHz: number;
}

export class MessageUnpacker {
  readonly #expected: Expected;
  readonly #warn: Warn;
  readonly #warned = new Set<string>();
  #nextOffset?: number;
  #isFirst = true;

  constructor(expected: Expected, warn: Warn) {
    this.#expected = expected;
    this.#warn = warn;
  }

  unpack(message: Buffer): Unpacked {
    const { passTags, sampleBytes } = this.#expected;
    const header = passTags || this.#isFirst ? parseTagHeader(message) : undefined;
    this.#isFirst = false;
    if (header && !passTags) throw new InputError('the messages have tag headers; set passTags to true');
    if (!header && passTags) {
      throw new InputError(
        'a message has no sound tag header; turn on "Pass Tags" in the sender, or set passTags to false',
      );
    }
    const payload = message.subarray(header?.bytes);
    if (payload.length % sampleBytes !== 0) {
      throw new InputError(
        `a message has ${payload.length} bytes, and a sample ${sampleBytes}; is datatype right?`,
      );
    }
    if (!header) return { lost: 0, payload, tags: [] };
    const length = payload.length / sampleBytes;
    return { lost: this.#lostBefore(header.offset, length), payload, tags: this.#tagsIn(header, length) };
  }

  #lostBefore(offset: number, length: number): number {
    const lost = offset - (this.#nextOffset ?? offset);
    this.#nextOffset = offset + length;
    if (lost > LIMITS.lostSamples)
      throw new InputError(`the sender skipped ${lost} samples, too many to fill in`);
    if (lost < 0)
      this.#warnOnce('restart', 'the sender started again, or there are two; their samples are joined');
    if (lost > 0)
      this.#warnOnce('lost', 'the sender dropped samples; zeros with a gap tag stand in for them');
    return Math.max(0, lost);
  }

  #tagsIn(header: TagHeader, length: number): Tag[] {
    return header.tags.flatMap(({ key, offset, value: [first, second] }): Tag | [] => {
      const index = offset - header.offset;
      if (typeof first !== 'number' || index < 0 || index >= length) return [];
      if (key === 'rx_rate' && Math.abs(first / this.#expected.sampleRateHz - 1) > 1e-6) {
        this.#warnOnce(
          'rate',
          `the sender's rx_rate is ${first} S/s, and sampleRateHz is ${this.#expected.sampleRateHz}`,
        );
      }
      if (key === GAP_KEY && first > 0 && first < Infinity) return { type: 'gap', index, durationS: first };
      const utc = key === 'rx_time' && typeof second === 'number' && joinUtc(first, second);
      return utc ? { type: 'time', index, utc } : [];
    });
  }

  #warnOnce(kind: string, message: string): void {
    if (!this.#warned.has(kind)) this.#warn(message);
    this.#warned.add(kind);
  }
}
