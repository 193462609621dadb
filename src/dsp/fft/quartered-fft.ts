import type { Arena } from '../kernels/arena.ts';
import { address, kernels } from '../kernels/engine.ts';
import { type BatchFft, ELEMENT_FLOATS, LANES, planBatchFft } from './batch-fft.ts';
import type { SpectrumOptions } from './fft.ts';

/** Transforms one row at a time, as kernels/assembly/quarters.ts describes. The length is a multiple of 8. */
export class QuarteredFft {
  readonly #quarter: number;
  readonly #options: SpectrumOptions;
  readonly #plan: BatchFft;
  readonly #batch: Float32Array;
  readonly #twiddles: number;
  readonly #signs: number;

  constructor(length: number, arena: Arena, options: SpectrumOptions) {
    this.#quarter = length / LANES;
    this.#options = options;
    this.#plan = planBatchFft(this.#quarter, arena);
    this.#batch = arena.float32(this.#plan.batchFloats);
    const twiddles = Float32Array.from({ length: 2 * length }, (_, i) => {
      const phaseRad = (-2 * Math.PI * Math.floor(i / ELEMENT_FLOATS) * (i % LANES)) / length;
      return i % ELEMENT_FLOATS < LANES ? Math.cos(phaseRad) : Math.sin(phaseRad);
    });
    this.#twiddles = address(arena.float32From(twiddles));
    this.#signs = address(arena.float32From([0, -0, 0, -0]));
  }

  /** Takes the addresses of the two rows. */
  transform(target: number, source: number): void {
    const quarter = this.#quarter;
    kernels.splitQuarters(this.#batch.byteOffset, source, 8 * quarter, this.#twiddles, this.#signs);
    const spectrum = this.#plan.transform(this.#batch).byteOffset;
    const { power, centered } = this.#options;
    const join = power ? kernels.joinLanePowers : kernels.joinLanes;
    const negative = centered ? quarter / 2 : 0;
    join(target, spectrum + 4 * ELEMENT_FLOATS * (quarter - negative), negative);
    join(target + LANES * (power ? 4 : 8) * negative, spectrum, quarter - negative);
  }
}
