/** The distribution of a cell that was divided by a mean of others: its tail is longer than exponential. */
import { betaCdf } from './special-functions.ts';

/** How the divisor was averaged. */
export interface Divisor {
  /** The scans of the first mean. */
  readonly scans: number;
  /** The share of each later scan in a recursive mean, and 0 if all scans always weigh the same. */
  readonly weight: number;
  /** How many independent cells each scan gives. */
  readonly cellsPerScan: number;
}

/** A recursive mean has forgotten all whose share has fallen below this. */
const FORGOTTEN = 1e-3;
/** The table has an entry for every float32 whose lowest so many bits are 0: 16 in each octave. */
const LOW_BITS = 19;
const ENTRIES = 2 ** (31 - LOW_BITS) - 16;

/** After how many updates a divisor's distribution no longer changes. */
export function updatesToSettle({ weight }: Divisor): number {
  return weight === 0 ? 0 : Math.max(1, Math.ceil(Math.log(FORGOTTEN) / Math.log1p(-weight)));
}

/** The most by which chance in the divisor raises one cell's amplitude against another's: 4 deviations. */
export function unevennessOf({ scans, weight, cellsPerScan }: Divisor): number {
  const cells = cellsPerScan * Math.min(scans, (2 - weight) / weight);
  return Math.exp(2 * Math.sqrt(2 / cells));
}

/** The parts of the divisor, each the mean of `cells` independent cells. */
function partsOf(
  { scans, weight, cellsPerScan }: Divisor,
  updates: number,
): { share: number; cells: number }[] {
  // A slow recursion has many small, nearly equal terms, which are taken together.
  const together = Math.ceil(updates / 32);
  const parts = [{ share: (1 - weight) ** updates, cells: scans * cellsPerScan }];
  for (let age = 0; age < updates; age += together) {
    const count = Math.min(together, updates - age);
    parts.push({ share: (1 - weight) ** age - (1 - weight) ** (age + count), cells: count * cellsPerScan });
  }
  return parts;
}

function rarityOf(divisor: Divisor, updates: number, looks: number): (ratio: number) => number {
  const parts = partsOf(divisor, updates);
  if (looks === 1) {
    return (ratio) =>
      parts.reduce((sum, { share, cells }) => sum + cells * Math.log1p((ratio * share) / cells), 0);
  }
  // Fisher's F, for a divisor of equal variance. Past the range of float64 only the order matters.
  const cells = 1 / parts.reduce((sum, part) => sum + part.share ** 2 / part.cells, 0);
  return (ratio) => {
    const chance = betaCdf(cells * looks, looks, cells / (cells + ratio));
    return chance > 1e-300 ? -Math.log(chance) : 700 + Math.log1p(ratio);
  };
}

export class RatioScale {
  /** −ln P(ratio > y), which is exponentially distributed. */
  readonly rarity: (ratio: number) => number;
  readonly #table: Float64Array;

  constructor(divisor: Divisor, updates: number, looks: number) {
    const ratios = new Float32Array(
      Int32Array.from({ length: ENTRIES + 1 }, (_, at) => at << LOW_BITS).buffer,
    );
    ratios[ENTRIES] = 3.4e38;
    this.rarity = rarityOf(divisor, updates, looks);
    this.#table = Float64Array.from(ratios, this.rarity);
  }

  /** The rarity of every cell, interpolated in a table. */
  toExponential(target: Float32Array, ratios: Float32Array): void {
    const bits = new Int32Array(ratios.buffer, ratios.byteOffset, ratios.length);
    const [table, lowBits, perStep] = [this.#table, LOW_BITS, 2 ** -LOW_BITS];
    for (let cell = 0; cell < bits.length; cell++) {
      const magnitude = bits[cell] & 0x7fffffff;
      const at = magnitude >> lowBits;
      target[cell] = table[at] + (table[at + 1] - table[at]) * (magnitude * perStep - at);
    }
  }
}
