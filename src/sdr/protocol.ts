/**
 * What Skywave and its bridge process say to each other. Drivers print to standard output, so it goes over
 * pipes of its own. A frame is two uint32, its kind and its length in bytes, and then JSON or float32 I, Q.
 */
import type { Writable } from 'node:stream';
import type { Direction, Readback } from './tuned.ts';

export type { Direction, Readback, Tuned } from './tuned.ts';

export const PROTOCOL_VERSION = 1;
export const REQUEST_FD = 3;
export const REPLY_FD = 4;

export type BackendName = 'soapy' | 'uhd' | 'sim';

export interface DeviceAddress {
  readonly backend: BackendName;
  /** For the driver, as "key=value,key=value". */
  readonly args: string;
}

/** What is left out stays as the driver has it. */
export interface Tuning {
  readonly sampleRateHz: number;
  readonly frequencyHz: number;
  readonly channel: number;
  readonly gainDb?: number;
  readonly antenna?: string;
  readonly bandwidthHz?: number;
}

export interface RadioSettings extends DeviceAddress, Partial<Readonly<Record<Direction, Tuning>>> {
  readonly clockSource?: string;
  /** How much signal may wait between the flowgraph and the radio. */
  readonly bufferS: number;
  /** How long the driver may stay silent. */
  readonly timeoutS: number;
}

export interface StreamCounts {
  overflows: number;
  /** Overflows whose length came from the computer's clock, for want of timestamps. */
  estimatedGaps: number;
  lateBursts: number;
  underflows: number;
  /** Dropped so that the samples after them left on time. */
  unsentSamples: number;
}

export type FoundRadio = Readonly<Record<string, string>>;

export type Request =
  | ({ readonly type: 'find' } & DeviceAddress)
  /** Sets the radio and reads it back. No stream exists until `start`. */
  | { readonly type: 'open'; readonly settings: RadioSettings }
  | { readonly type: 'start'; readonly allowTransmit: boolean }
  /** No more samples follow, and reception ends after so many in all. */
  | { readonly type: 'end'; readonly receiveSamples: number };

export type Reply =
  | { readonly type: 'hello'; readonly version: number }
  | { readonly type: 'found'; readonly radios: readonly FoundRadio[] }
  | { readonly type: 'opened'; readonly readback: Readback }
  /** When sample 0 is due, by the computer's clock. */
  | { readonly type: 'started'; readonly utcMs: number }
  /** So many samples are missing before the next. */
  | { readonly type: 'gap'; readonly samples: number }
  /** Also the heartbeat. `takenSamples` have left the bridge's queue, which makes room for as many. */
  | { readonly type: 'status'; readonly takenSamples: number; readonly counts: StreamCounts }
  | { readonly type: 'finished' }
  | { readonly type: 'failed'; readonly message: string };

/** The size of a header and of a sample. JSON is padded to it, so that samples can be used where they lie. */
const UNIT_BYTES = 8;
const MESSAGE = 0;
const SAMPLES = 1;

export function noCounts(): StreamCounts {
  return { overflows: 0, estimatedGaps: 0, lateBursts: 0, underflows: 0, unsentSamples: 0 };
}

/** Frames of samples that have been written. At 80 MB/s, making each anew would keep the collector busy. */
const spareFrames: Buffer[] = [];

/** Copies `content`. */
export function writeFrame(pipe: Writable, content: Request | Reply | Float32Array): void {
  const isSamples = content instanceof Float32Array;
  const body = isSamples
    ? new Uint8Array(content.buffer, content.byteOffset, content.byteLength)
    : Buffer.from(JSON.stringify(content));
  const bytes = UNIT_BYTES * Math.ceil(body.length / UNIT_BYTES);
  const spare = isSamples ? spareFrames.pop() : undefined;
  const frame = spare && spare.length >= UNIT_BYTES + bytes ? spare : Buffer.allocUnsafe(UNIT_BYTES + bytes);
  frame.writeUInt32LE(isSamples ? SAMPLES : MESSAGE, 0);
  frame.writeUInt32LE(bytes, 4);
  frame.fill(' ', UNIT_BYTES + body.length, UNIT_BYTES + bytes).set(body, UNIT_BYTES);
  pipe.write(frame.subarray(0, UNIT_BYTES + bytes), () => isSamples && spareFrames.push(frame));
}

/**
 * Gives a function for each chunk that comes from a pipe. Samples are passed on as they arrive, as views of the
 * chunk, so a frame of them may come in pieces.
 */
export function frameReader<Message>(
  take: (content: Message | Float32Array) => void,
): (chunk: Buffer) => void {
  let kept: Buffer = Buffer.alloc(0);
  let frame = { kind: MESSAGE, bytesLeft: 0 };
  return (chunk) => {
    let rest = kept.length > 0 ? Buffer.concat([kept, chunk]) : chunk;
    while (rest.length >= UNIT_BYTES) {
      let used = UNIT_BYTES;
      if (frame.bytesLeft === 0) {
        frame = { kind: rest.readUInt32LE(0), bytesLeft: rest.readUInt32LE(4) };
      } else {
        if (frame.kind === MESSAGE && rest.length < frame.bytesLeft) break;
        used = Math.min(frame.bytesLeft, rest.length - (rest.length % UNIT_BYTES));
        frame.bytesLeft -= used;
        const body = rest.subarray(0, used);
        take(frame.kind === MESSAGE ? JSON.parse(body.toString()) : asFloats(body));
      }
      rest = rest.subarray(used);
    }
    // A copy, as the chunk may be filled again.
    kept = Buffer.from(rest);
  };
}

function asFloats(bytes: Uint8Array): Float32Array {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  return new Float32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
}
