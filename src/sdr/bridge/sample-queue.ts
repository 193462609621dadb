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

  push(samples: Float32Array): void {
    if (2 * this.length + samples.length > this.#ring.length) this.#grow(2 * this.length + samples.length);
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

  #grow(floats: number): void {
    const ring = new Float32Array(2 * Math.ceil(0.75 * floats));
    ring.set(this.#ring.subarray(this.#head));
    ring.set(this.#ring.subarray(0, this.#head), this.#ring.length - this.#head);
    this.#ring = ring;
    this.#head = 0;
  }
}
