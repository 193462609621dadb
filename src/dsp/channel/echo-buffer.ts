import type { Arena } from '../kernels/arena.ts';
import { address, kernels } from '../kernels/engine.ts';

/** Evenly spaced complex gains. Over the samples they carry, they go in a line from `gains` to `endGains`. */
export interface Taps {
  readonly count: number;
  readonly stride: number;
  readonly gains: Float32Array;
  readonly endGains: Float32Array;
}

const FIRST_CAPACITY = 16_384;

/** The sum of the echoes that have yet to arrive, by absolute sample index. It grows with the longest delay. */
export class EchoBuffer {
  readonly #arena: Arena;
  #data: Float32Array;
  /** The index that the start of the array stands for. */
  #origin: number;
  #next: number;
  /** Everything from here on is zero. */
  #end: number;

  constructor(firstIndex: number, arena: Arena) {
    this.#arena = arena;
    this.#data = arena.float32(2 * FIRST_CAPACITY);
    this.#origin = this.#next = this.#end = firstIndex;
  }

  /** The index of the first sample that has not been taken. */
  get next(): number {
    return this.#next;
  }

  /** Adds a copy of `samples` for each tap, the first of them starting at `index`. */
  scatter(index: number, samples: Float32Array, { count, stride, gains, endGains }: Taps): void {
    if (index < this.#next) throw new RangeError('an echo cannot arrive before samples that have left');
    const length = samples.length / 2;
    this.#reach(index + (count - 1) * stride + length);
    const target = address(this.#data) + 8 * (index - this.#origin);
    kernels.scatterTaps(target, address(samples), length, address(gains), address(endGains), count, stride);
  }

  /** Removes the next samples. They stay valid until the buffer is used again. */
  take(samples: number): Float32Array {
    this.#reach(this.#next + samples);
    const from = 2 * (this.#next - this.#origin);
    this.#next += samples;
    return this.#data.subarray(from, from + 2 * samples);
  }

  #reach(end: number): void {
    if (2 * (end - this.#origin) > this.#data.length) this.#slide(end);
    this.#end = Math.max(this.#end, end);
  }

  /** Moves what is pending to the front, and leaves as much room again, so that moves are rare. */
  #slide(end: number): void {
    const pending = this.#data.subarray(2 * (this.#next - this.#origin), 2 * (this.#end - this.#origin));
    const floats = 2 * (end - this.#next);
    if (2 * floats > this.#data.length) this.#data = this.#arena.float32(3 * floats);
    this.#data.set(pending);
    this.#data.fill(0, pending.length);
    this.#origin = this.#next;
  }
}
