import { createHash, type Hash } from 'node:crypto';
import { InputError } from '../../errors.ts';
import type { ByteReader } from '../byte-source.ts';
import { decodeSamples } from '../sample-types.ts';
import { frameBytesOf, type Recording } from './recording.ts';

const READ_BYTES = 2 ** 18;

/** Reads one channel of a recording from start to end, and hashes it in the same pass. */
export class SampleReader {
  readonly framesAtOnce: number;
  readonly #recording: Recording;
  readonly #channel: number;
  readonly #bytes: Uint8Array;
  readonly #hash?: Hash;
  #reader?: ByteReader;
  #position = 0;

  constructor(recording: Recording, channel: number, checkHash: boolean) {
    this.#recording = recording;
    this.#channel = channel;
    this.framesAtOnce = Math.ceil(READ_BYTES / frameBytesOf(recording));
    this.#bytes = new Uint8Array(this.framesAtOnce * frameBytesOf(recording));
    if (checkHash && recording.sha512 && !recording.isTruncated) this.#hash = createHash('sha512');
  }

  /** Only forwards. */
  async moveTo(byteOffset: number): Promise<void> {
    this.#reader ??= await this.#recording.data.open();
    if (!this.#hash) this.#position += await this.#reader.skip(byteOffset - this.#position);
    while (this.#position < byteOffset)
      await this.#take(Math.min(this.#bytes.length, byteOffset - this.#position));
  }

  /** Fills `target`, in kernel memory, with the next frames, at most `framesAtOnce`. */
  async read(target: Float32Array): Promise<void> {
    const { type, channels } = this.#recording;
    const bytes = await this.#take(target.length * channels * type.partBytes);
    decodeSamples(target, bytes, type, channels, this.#channel);
  }

  /** Reads what is left. True also where there is no hash to check. */
  async matchesHash(): Promise<boolean> {
    if (!this.#hash) return true;
    await this.moveTo(this.#recording.data.size);
    return this.#hash.digest('hex') === this.#recording.sha512?.toLowerCase();
  }

  async close(): Promise<void> {
    await this.#reader?.close();
  }

  async #take(length: number): Promise<Uint8Array> {
    const bytes = this.#bytes.subarray(0, length);
    if ((await this.#reader?.read(bytes)) !== length) {
      throw new InputError(`${this.#recording.data.name} became shorter while it was read`);
    }
    this.#position += length;
    this.#hash?.update(bytes);
    return bytes;
  }
}
