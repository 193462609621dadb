import seedrandom from 'seedrandom';

/** A seeded generator. Equal keys give equal numbers, and different keys give independent ones. */
export class Random {
  readonly #key: string;
  #source?: () => number;
  #spareNormal?: number;

  constructor(key: string | number) {
    this.#key = String(key);
  }

  /** An independent generator that does not depend on how many numbers this one has given. */
  fork(name: string | number): Random {
    return new Random(`${this.#key}\n${name}`);
  }

  /** Uniform on [0, 1). Bound, so that it can be handed to d3-random as a source. */
  readonly uniform = (): number => {
    // The terminator keeps "1" and "11" apart: seedrandom repeats a short key to fill its state.
    this.#source ??= seedrandom(`${this.#key}\0`);
    return this.#source();
  };

  /** Mean 0 and variance 1, by Box and Muller. */
  normal(): number {
    const spare = this.#spareNormal;
    this.#spareNormal = undefined;
    if (spare !== undefined) return spare;
    const radius = Math.sqrt(-2 * Math.log(1 - this.uniform()));
    const angle = 2 * Math.PI * this.uniform();
    this.#spareNormal = radius * Math.sin(angle);
    return radius * Math.cos(angle);
  }
}
