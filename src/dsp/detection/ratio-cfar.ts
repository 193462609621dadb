import type { Arena } from '../kernels/arena.ts';
import { Cfar, type CfarResult } from './cfar.ts';
import { type Divisor, RatioScale, updatesToSettle } from './ratio-scale.ts';
import type { CfarDesign } from './thresholds.ts';

/** A CFAR for the maps that a dividing clutter map gives, in order from its first. */
export class RatioCfar {
  readonly #cfar: Cfar;
  readonly #divisor: Divisor;
  readonly #looks: number;
  readonly #exponential: Float32Array;
  #scale?: RatioScale;
  #updates = 0;

  constructor(arena: Arena, design: CfarDesign, divisor: Divisor) {
    this.#cfar = new Cfar(arena, { ...design, looks: 1 });
    this.#divisor = divisor;
    this.#looks = design.looks;
    this.#exponential = arena.float32(design.axes.rows.count * design.axes.columns.count);
  }

  detect(ratios: Float32Array): CfarResult {
    if (!this.#scale || this.#updates <= updatesToSettle(this.#divisor)) {
      this.#scale = new RatioScale(this.#divisor, this.#updates++, this.#looks);
    }
    const scale = this.#scale;
    scale.toExponential(this.#exponential, ratios);
    const { crossings, cellsTested } = this.#cfar.detect(this.#exponential);
    return {
      crossings: crossings.map((cell) => ({ ...cell, threshold: scale.toRatio(cell.threshold) })),
      cellsTested,
    };
  }
}
