/** The least and greatest value in each stretch of a signal of any length, in fixed memory. */
export class Envelope {
  readonly #lows: Float64Array;
  readonly #highs: Float64Array;
  /** Doubles each time that the stretches run out. */
  #stretchLength = 1;
  #length = 0;

  /** `stretches` is even. */
  constructor(stretches: number) {
    this.#lows = new Float64Array(stretches).fill(Infinity);
    this.#highs = new Float64Array(stretches).fill(-Infinity);
  }

  push(value: number): void {
    if (this.#length === this.#lows.length * this.#stretchLength) this.#mergePairs();
    const stretch = Math.floor(this.#length++ / this.#stretchLength);
    if (value < this.#lows[stretch]) this.#lows[stretch] = value;
    if (value > this.#highs[stretch]) this.#highs[stretch] = value;
  }

  /** The corners of a line through every extreme, with the index of the middle of its stretch. */
  outline(): { indices: number[]; values: number[] } {
    const outline = { indices: [] as number[], values: [] as number[] };
    for (let stretch = 0; stretch * this.#stretchLength < this.#length; stretch++) {
      for (const value of new Set([this.#lows[stretch], this.#highs[stretch]])) {
        outline.indices.push((stretch + 0.5) * this.#stretchLength - 0.5);
        outline.values.push(value);
      }
    }
    return outline;
  }

  #mergePairs(): void {
    const [lows, highs] = [this.#lows, this.#highs];
    const half = lows.length / 2;
    for (let stretch = 0; stretch < half; stretch++) {
      lows[stretch] = Math.min(lows[2 * stretch], lows[2 * stretch + 1]);
      highs[stretch] = Math.max(highs[2 * stretch], highs[2 * stretch + 1]);
    }
    lows.fill(Infinity, half);
    highs.fill(-Infinity, half);
    this.#stretchLength *= 2;
  }
}
