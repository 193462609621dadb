/** One turn of the streams never counts for more, so that a suspended process does not blame the radio. */
const LONGEST_TURN_MS = 250;

/** Notices a driver that answers, but moves no samples. */
export class StallTimer {
  readonly #limitS: number;
  #stalledMs = 0;
  #checkedMs = performance.now();

  constructor(limitS: number) {
    this.#limitS = limitS;
  }

  check(isStalled: boolean, complaint: () => string): void {
    const nowMs = performance.now();
    this.#stalledMs = isStalled ? this.#stalledMs + Math.min(LONGEST_TURN_MS, nowMs - this.#checkedMs) : 0;
    this.#checkedMs = nowMs;
    if (this.#stalledMs > 1000 * this.#limitS) throw new Error(`for ${this.#limitS} s ${complaint()}`);
  }
}
