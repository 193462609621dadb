import { bisector } from 'd3-array';
import { laterUtc } from '../iq/utc.ts';
import type { RecordedTag } from '../iq/writer.ts';

export interface Segment {
  /** In the file, which leaves out the samples that stand in for lost ones. */
  readonly fileIndex: number;
  readonly streamIndex: number;
  readonly utc?: string;
}

/** Well within what a JSON file may hold. */
export const MOST_CAPTURES = 100_000;

const byStreamIndex = bisector((segment: Segment) => segment.streamIndex);

/** Turns the time and gap tags of a stream into the captures of a file. */
export class Timeline {
  readonly segments: Segment[] = [];
  /** Samples so far. */
  streamLength = 0;
  fileLength = 0;
  /** Those that came after the last capture that there is room for. Their gaps stay in the file, as zeros. */
  ignoredTags = 0;
  readonly #sampleRateHz: number;
  #clock?: { readonly index: number; readonly utc: string };
  #gapEnd = 0;
  #isBroken = true;

  constructor(sampleRateHz: number) {
    this.#sampleRateHz = sampleRateHz;
  }

  /** Takes the next samples, and gives the stretches of them that belong in the file. */
  *advance(length: number, tags: readonly RecordedTag[]): Generator<[from: number, to: number]> {
    const first = this.streamLength;
    for (const tag of tags) {
      if (tag.type !== 'time' && tag.type !== 'gap') continue;
      yield* this.#passTo(Math.min(tag.index, first + length), first);
      if (this.segments.length >= MOST_CAPTURES) {
        this.ignoredTags++;
        continue;
      }
      this.#isBroken = true;
      if (tag.type === 'time') this.#clock = tag;
      else this.#gapEnd = Math.max(this.#gapEnd, tag.index + Math.round(tag.durationS * this.#sampleRateHz));
    }
    yield* this.#passTo(first + length, first);
  }

  /** Only a capture after it can give a gap its length. If true, the file needs one more sample, a zero. */
  closeLastGap(): boolean {
    const last = this.segments.at(-1) ?? { streamIndex: 0, fileIndex: 0 };
    if (this.streamLength - last.streamIndex === this.fileLength - last.fileIndex) return false;
    this.#startSegment(this.streamLength - 1);
    this.fileLength++;
    return true;
  }

  /** A sample in a gap is given the index of the first one after it. */
  fileIndexOf(streamIndex: number): number {
    const next = byStreamIndex.right(this.segments, streamIndex);
    if (next === 0) return 0;
    const segment = this.segments[next - 1];
    const end = this.segments[next]?.fileIndex ?? this.fileLength;
    return Math.min(end, segment.fileIndex + streamIndex - segment.streamIndex);
  }

  *#passTo(end: number, first: number): Generator<[from: number, to: number]> {
    const start = Math.max(this.streamLength, this.#gapEnd);
    if (start < end) {
      if (this.#isBroken) this.#startSegment(start);
      yield [start - first, end - first];
      this.fileLength += end - start;
    }
    this.streamLength = Math.max(this.streamLength, end);
  }

  /** Captures inherit nothing, so each is given its time. */
  #startSegment(streamIndex: number): void {
    const clock = this.#clock;
    const utc = clock && laterUtc(clock.utc, (streamIndex - clock.index) / this.#sampleRateHz);
    this.segments.push({ fileIndex: this.fileLength, streamIndex, utc });
    this.#isBroken = false;
  }
}
