/** What every reader of IQ files gives: how the samples are coded, and where they lie. */
import type { ByteSource } from '../byte-source.ts';
import type { SampleType } from '../sample-types.ts';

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
  readonly format: 'SigMF' | 'WAV' | 'raw';
  readonly data: ByteSource;
  readonly type: SampleType;
  readonly channels: number;
  readonly sampleRateHz?: number;
  readonly sha512?: string;
  /** At least one, in the order of the file. */
  readonly captures: readonly Capture[];
  /** The data end within a frame, or before they should. */
  readonly isTruncated: boolean;
  /** Other things that the user should know. */
  readonly doubts: readonly string[];
  /** The latency of the stream that was recorded. */
  readonly delayS?: number;
  readonly inWatts?: boolean;
}

export function frameBytesOf({ type, channels }: Pick<Recording, 'type' | 'channels'>): number {
  return channels * type.parts * type.partBytes;
}
