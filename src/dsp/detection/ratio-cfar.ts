import type { Arena } from '../kernels/arena.ts';
import { Cfar, type CfarResult } from './cfar.ts';
import { type Divisor, RatioScale, updatesToSettle } from './ratio-scale.ts';
import type { CfarDesign } from './thresholds.ts';

/**
 * A CFAR for the maps that a dividing clutter map gives, in order from its first. The level comes from
 * reference cells that are mapped back to exponential ones, so its distribution is the usual one. The
 * tested cell stays a ratio, so a strong target keeps its lead over its own sidelobes.
 */
export class RatioCfar {
  readonly #cfar: Cfar;
  readonly #design: CfarDesign;
  readonly #divisor: Divisor;
  readonly #exponential: Float32Array;
  #scale?: RatioScale;
  #updates = 0;

  constructor(arena: Arena, design: CfarDesign, divisor: Divisor) {
    this.#cfar = new Cfar(arena, design);
    this.#design = design;
    this.#divisor = divisor;
    this.#exponential = arena.float32(design.axes.rows.count * design.axes.columns.count);
  }

  detect(ratios: Float32Array): CfarResult {
    if (!this.#scale || this.#updates <= updatesToSettle(this.#divisor)) {
      const scale = new RatioScale(this.#divisor, this.#updates++, this.#design.looks);
      this.#cfar.setStatistics({ looks: 1, survival: (ratio) => Math.exp(-scale.rarity(ratio)) });
      this.#scale = scale;
    }
    this.#scale.toExponential(this.#exponential, ratios);
    return this.#cfar.detect(this.#exponential, ratios);
  }
}
