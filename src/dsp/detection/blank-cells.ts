import type { Crossing } from './cfar.ts';
import { CorrelatedMean } from './correlated-mean.ts';
import { cellsOfRegion } from './region.ts';
import { textbookFactor } from './textbook.ts';
import type { CfarDesign } from './thresholds.ts';

/** A window with a smaller share of live cells is free of noise, and its zeros are real. */
const LEAST_LIVE_SHARE = 0.25;

/**
 * Blanked cells, such as a notch at 0 Hz, pull down the level around them. A crossing with zeros among
 * its reference cells must therefore also pass cell averaging over the others.
 */
export class BlankCellCheck {
  readonly #design: CfarDesign;
  readonly #offsets: readonly { row: number; column: number }[];
  readonly #factors = new Map<number, number>();

  constructor(design: CfarDesign) {
    this.#design = design;
    this.#offsets = cellsOfRegion(design.region);
  }

  /** `power` and `tested` hold the rows in which the crossings were found. */
  sift(power: Float32Array, tested: Float32Array, crossings: Crossing[]): Crossing[] {
    const isQuickerToSearch = crossings.length * this.#offsets.length > power.length;
    if (isQuickerToSearch && !power.includes(0)) return crossings;
    const columns = this.#design.axes.columns.count;
    return crossings.flatMap((crossing) => {
      const threshold = Math.max(crossing.threshold, this.#thresholdOfLive(power, crossing));
      const passes =
        threshold === crossing.threshold || tested[crossing.row * columns + crossing.column] > threshold;
      return passes ? [{ ...crossing, threshold }] : [];
    });
  }

  #thresholdOfLive(power: Float32Array, { row, column }: Crossing): number {
    const columns = this.#design.axes.columns.count;
    let [cells, live, sum] = [0, 0, 0];
    for (const offset of this.#offsets) {
      const at = (row + offset.row) * columns + ((column + offset.column + columns) % columns);
      if (at < 0 || at >= power.length) continue;
      cells++;
      if (power[at] > 0) live++;
      sum += power[at];
    }
    return live === cells || live < LEAST_LIVE_SHARE * cells ? 0 : (this.#factorFor(live) * sum) / live;
  }

  #factorFor(live: number): number {
    const { axes, region, pfa, looks, isTextbook, survival } = this.#design;
    let factor = this.#factors.get(live);
    if (factor === undefined) {
      const share = isTextbook ? 1 : new CorrelatedMean(axes).independentCells(region) / this.#offsets.length;
      factor = textbookFactor({ detector: 'ca', cells: share * live }, pfa, looks, survival);
      this.#factors.set(live, factor);
    }
    return factor;
  }
}
