const MOST_RESERVED_SAMPLES = 2 ** 25;
/** The flowgraph stops sending only once it has passed its share, by up to one of its buffers. */
const SPARE_SAMPLES = 2 ** 17;

/** Complex samples that wait for the transmitter, in a ring that grows to what it must hold. */
export class SampleQueue {
  /** Samples that are waiting, and samples that have left. */
  length = 0;
  taken = 0;
  /** No more will come. */
  isEnded = false;
  #ring = new Float32Array(2 ** 16);
  /** Of the oldest float. */
  #head = 0;

  /** Makes room for about so many, which spares the copying and the garbage of growing by steps. */
  reserve(samples: number): void {
    this.#growTo(2 * Math.ceil(Math.min(samples, MOST_RESERVED_SAMPLES) + SPARE_SAMPLES));
  }

  push(samples: Float32Array): void {
    const floats = 2 * this.length + samples.length;
    if (floats > this.#ring.length) this.#growTo(2 * Math.ceil(0.75 * floats));
    const tail = (this.#head + 2 * this.length) % this.#ring.length;
    const untilEnd = this.#ring.length - tail;
    this.#ring.set(samples.subarray(0, untilEnd), tail);
    this.#ring.set(samples.subarray(untilEnd));
    this.length += samples.length / 2;
  }

  /** Up to `most` of the oldest samples, valid until the next push. */
  peek(most: number): Float32Array {
    return this.#ring.subarray(this.#head, this.#head + 2 * Math.min(most, this.length));
  }

  drop(count: number): void {
    this.length -= count;
    this.taken += count;
    this.#head = (this.#head + 2 * count) % this.#ring.length;
  }

  #growTo(floats: number): void {
    if (floats <= this.#ring.length) return;
    const ring = new Float32Array(floats);
    ring.set(this.#ring.subarray(this.#head));
    ring.set(this.#ring.subarray(0, this.#head), this.#ring.length - this.#head);
    this.#ring = ring;
    this.#head = 0;
  }
}
