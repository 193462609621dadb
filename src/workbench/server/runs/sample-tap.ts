import { maxIndex } from 'd3-array';
import { type DataBuffer, floatsPerItem, type SamplesDescription } from '../../../runtime/streams.ts';
import type { Look, SamplesSnapshot } from './messages.ts';

const WINDOW = { least: 2 ** 17, most: 2 ** 20 };
/** However a stream ends, this many pulse periods hold a whole one. */
const PERIODS_KEPT = 2;
export const SNIPPET_SAMPLES = 1024;
const SNIPPETS = 256;
/** Of a stream whose length is not known. */
const SNIPPETS_A_SECOND = 10;

/** The latest floats of a stream. */
class Ring {
  written = 0;
  readonly #floats: Float32Array;

  constructor(length: number) {
    this.#floats = new Float32Array(length);
  }

  get bytes(): number {
    return this.#floats.byteLength;
  }

  push(data: Float32Array): void {
    const { length } = this.#floats;
    for (let taken = 0; taken < data.length; ) {
      const at = this.written % length;
      const piece = data.subarray(taken, taken + length - at);
      this.#floats.set(piece, at);
      taken += piece.length;
      this.written += piece.length;
    }
  }

  /** Oldest first. */
  contents(): Float32Array {
    const { length } = this.#floats;
    if (this.written <= length) return this.#floats.slice(0, this.written);
    const at = this.written % length;
    const ordered = new Float32Array(length);
    ordered.set(this.#floats.subarray(at));
    ordered.set(this.#floats.subarray(0, at), length - at);
    return ordered;
  }
}

/** Where pulses start, in samples. */
export function pulsesOf({ facts, sampleRateHz, delayS }: SamplesDescription): Stretches | undefined {
  return facts.timing && { first: delayS * sampleRateHz, stride: facts.timing.periodS * sampleRateHz };
}

/** Stretch k of a stream starts at sample first + k × stride, rounded. */
interface Stretches {
  readonly first: number;
  readonly stride: number;
}

export const startOf = ({ first, stride }: Stretches, k: number): number => Math.round(first + k * stride);

/** Keeps the latest samples of a stream, and snippets from a longer time, in fixed memory. */
export class SampleTap {
  readonly #floats: number;
  readonly #window: number;
  readonly #latest: Ring;
  /** Set where a pulse period is too long to keep. Then the start of the latest one is kept. */
  readonly #longPulses?: Stretches;
  readonly #history?: { readonly ring: Ring; readonly stride: number; first?: number };
  readonly #pulses?: Stretches;
  #end = 0;

  constructor(stream: SamplesDescription) {
    const { length = Infinity, sampleRateHz } = stream;
    const pulses = pulsesOf(stream);
    const wanted = Math.ceil(PERIODS_KEPT * (pulses?.stride ?? 0)) + 1;
    this.#pulses = pulses;
    this.#floats = floatsPerItem(stream);
    this.#window = Math.min(WINDOW.most, Math.max(WINDOW.least, wanted));
    this.#latest = new Ring(this.#floats * this.#window);
    if (wanted > WINDOW.most && length > WINDOW.most) this.#longPulses = pulses;
    if (length <= this.#window) return;
    const spacing = Math.max(
      SNIPPET_SAMPLES + 1,
      length < Infinity ? length / SNIPPETS : sampleRateHz / SNIPPETS_A_SECOND,
    );
    // In step with the pulses, so that they do not come and go from one snippet to the next.
    const stride = pulses ? Math.ceil(spacing / pulses.stride) * pulses.stride : Math.ceil(spacing);
    const ring = new Ring(this.#floats * SNIPPET_SAMPLES * (SNIPPETS + 1));
    this.#history = { ring, stride, first: pulses ? undefined : 0 };
  }

  get bytes(): number {
    return this.#latest.bytes + (this.#history?.ring.bytes ?? 0);
  }

  push(buffer: DataBuffer): void {
    if (this.#history) {
      this.#history.first ??= this.#firstSnippet();
      const { ring, stride, first } = this.#history;
      if (first !== undefined)
        this.#cut(buffer, { first, stride }, SNIPPET_SAMPLES, (data) => ring.push(data));
    }
    const keep = (data: Float32Array, index: number): void => {
      if (index !== this.#end) this.#latest.written = 0;
      this.#latest.push(data);
      this.#end = index + data.length / this.#floats;
    };
    if (this.#longPulses) this.#cut(buffer, this.#longPulses, this.#window / PERIODS_KEPT, keep);
    else keep(buffer.data, buffer.index);
  }

  snapshot({ withHistory }: Partial<Look>): SamplesSnapshot | undefined {
    const data = this.#latest.contents();
    if (data.length === 0) return undefined;
    const index = this.#end - data.length / this.#floats;
    return { kind: 'samples', index, data, history: withHistory ? this.#wholeSnippets() : undefined };
  }

  /** Snippets of a pulsed stream lie about the strongest part of a period, which is known once one has passed. */
  #firstSnippet(): number | undefined {
    const { first = 0, stride = 1 } = this.#pulses ?? {};
    if (this.#end < first + Math.min(stride, this.#window / PERIODS_KEPT) - 1 || this.#end === 0)
      return undefined;
    const data = this.#latest.contents();
    const peak = this.#end - Math.ceil((data.length - maxIndex(data, Math.abs)) / this.#floats);
    const start = peak - SNIPPET_SAMPLES / 2;
    return start + stride * Math.ceil((this.#end - start) / stride);
  }

  #wholeSnippets(): SamplesSnapshot['history'] {
    if (!this.#history) return undefined;
    const { ring, stride, first = 0 } = this.#history;
    const size = this.#floats * SNIPPET_SAMPLES;
    const whole = Math.floor(ring.written / size);
    const count = Math.min(SNIPPETS, whole);
    const contents = ring.contents();
    const end = contents.length - (ring.written % size);
    const index = startOf({ first, stride }, whole - count);
    return count > 0 ? { index, stride, data: contents.subarray(end - count * size, end) } : undefined;
  }

  /** Hands on the parts of a buffer that lie in the first `samples` of a stretch. */
  #cut(
    { index, length, data }: DataBuffer,
    stretches: Stretches,
    samples: number,
    take: (data: Float32Array, index: number) => void,
  ): void {
    const first = Math.max(0, Math.floor((index - stretches.first) / stretches.stride));
    for (let k = first; startOf(stretches, k) < index + length; k++) {
      const from = Math.max(index, startOf(stretches, k));
      const to = Math.min(index + length, startOf(stretches, k) + samples);
      if (to > from) take(data.subarray(this.#floats * (from - index), this.#floats * (to - index)), from);
    }
  }
}
