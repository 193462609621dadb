/** Complex samples that wait for the transmitter, in the pieces in which they came. */
export class SampleQueue {
  /** Samples that are waiting, and samples that have left. */
  length = 0;
  taken = 0;
  /** No more will come. */
  isEnded = false;
  readonly #pieces: Float32Array[] = [];

  push(samples: Float32Array): void {
    if (samples.length > 0) this.#pieces.push(samples);
    this.length += samples.length / 2;
  }

  /** Up to `most` of the oldest samples. There must be some. */
  peek(most: number): Float32Array {
    return this.#pieces[0].subarray(0, 2 * most);
  }

  drop(count: number): void {
    this.length -= count;
    this.taken += count;
    for (let floats = 2 * count; floats > 0; ) {
      const { length } = this.#pieces[0];
      if (length > floats) this.#pieces[0] = this.#pieces[0].subarray(floats);
      else this.#pieces.shift();
      floats -= length;
    }
  }
}
