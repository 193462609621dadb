/** Running sums over trials, and the estimates that follow from them. */

/** With its 95 % confidence interval, where it has one. */
export interface Estimate {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

/** The normal quantile of 97.5 %. */
const Z = 1.959963984540054;

/** Student's quantile of 97.5 %: exact for 1 and 2 degrees of freedom, and then Fisher's expansion, within 0.2 %. */
function studentQuantile(freedom: number): number {
  if (freedom <= 2) return freedom === 1 ? 12.7062 : 4.30265;
  const terms = [
    (Z ** 3 + Z) / 4,
    (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / 96,
    (3 * Z ** 7 + 19 * Z ** 5 + 17 * Z ** 3 - 15 * Z) / 384,
    (79 * Z ** 9 + 776 * Z ** 7 + 1482 * Z ** 5 - 1920 * Z ** 3 - 945 * Z) / 92_160,
  ];
  return terms.reduce((sum, term, order) => sum + term / freedom ** (order + 1), Z);
}

/**
 * Events over chances, such as hits over the times that a target was there. The chances of one trial share
 * its sea and its draws, and so may be alike. Where the trials scatter more than independent chances would,
 * the chances count for fewer (Kish's design effect).
 */
export class Ratio {
  events = 0;
  chances = 0;
  #eventSquares = 0;
  #products = 0;
  #chanceSquares = 0;

  add(events: number, chances: number): void {
    this.events += events;
    this.chances += chances;
    this.#eventSquares += events ** 2;
    this.#products += events * chances;
    this.#chanceSquares += chances ** 2;
  }

  /** Wilson's score interval. */
  get proportion(): Estimate | undefined {
    return this.#scoreInterval(1);
  }

  /** The score interval of a Poisson rate. */
  get rate(): Estimate | undefined {
    return this.#scoreInterval(0);
  }

  /** The roots p of n (value − p)² = Z² p (1 − bound × p). */
  #scoreInterval(bound: 0 | 1): Estimate | undefined {
    if (this.chances === 0) return undefined;
    const value = this.events / this.chances;
    const variance = Math.max(0, value * (1 - bound * value));
    const scatter = this.#eventSquares - 2 * value * this.#products + value ** 2 * this.#chanceSquares;
    const count = this.chances / (variance > 0 ? Math.max(1, scatter / (variance * this.chances)) : 1);
    const [middle, half] = [
      value + Z ** 2 / (2 * count),
      Z * Math.sqrt(variance / count + Z ** 2 / (4 * count ** 2)),
    ];
    const [low, high] = [middle - half, middle + half].map((end) => end / (1 + (bound * Z ** 2) / count));
    return { value, low: value === 0 ? 0 : low, high: bound && value === 1 ? 1 : high };
  }
}

/** By Welford's method. */
export class Moments {
  count = 0;
  mean = 0;
  min = Infinity;
  max = -Infinity;
  #squares = 0;

  add(value: number): void {
    const change = value - this.mean;
    this.mean += change / ++this.count;
    this.#squares += change * (value - this.mean);
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
  }

  get deviation(): number | undefined {
    return this.count > 1 ? Math.sqrt(this.#squares / (this.count - 1)) : undefined;
  }

  get estimate(): Estimate {
    const half = this.deviation
      ? (studentQuantile(this.count - 1) * this.deviation) / Math.sqrt(this.count)
      : 0;
    return { value: this.mean, low: this.mean - half, high: this.mean + half };
  }
}
