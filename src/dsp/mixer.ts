import { phasors } from './complex.ts';
import type { Arena } from './kernels/arena.ts';
import { address, kernels } from './kernels/engine.ts';
import { checkRoom } from './vector.ts';

const TABLE_SAMPLES = 1024;

/**
 * Multiplies by e^(i (2π f n + φ)). Every 1024 samples the phase is taken afresh, in float64, from the
 * absolute index n, so it neither drifts nor depends on where buffers end.
 */
export class Mixer {
  readonly #cyclesPerSample: number;
  readonly #phaseRad: number;
  readonly #table: number;

  constructor(cyclesPerSample: number, arena: Arena, phaseRad = 0) {
    this.#cyclesPerSample = cyclesPerSample;
    this.#phaseRad = phaseRad;
    this.#table = address(
      arena.float32From(phasors(TABLE_SAMPLES, (n) => 2 * Math.PI * cyclesPerSample * n)),
    );
  }

  /** `source` is complex, starts at sample `firstIndex`, and may be `target`. */
  mix(target: Float32Array, source: Float32Array, firstIndex: number, gain = 1): void {
    const [to, from] = [checkRoom(target, source.length), address(source)];
    const samples = source.length / 2;
    for (let done = 0; done < samples; ) {
      const anchorIndex = Math.floor((firstIndex + done) / TABLE_SAMPLES) * TABLE_SAMPLES;
      const offset = firstIndex + done - anchorIndex;
      const count = Math.min(TABLE_SAMPLES - offset, samples - done);
      const phaseRad = 2 * Math.PI * ((this.#cyclesPerSample * anchorIndex) % 1) + this.#phaseRad;
      const [re, im] = [gain * Math.cos(phaseRad), gain * Math.sin(phaseRad)];
      kernels.rotate(to + 8 * done, from + 8 * done, this.#table + 8 * offset, count, re, im);
      done += count;
    }
  }
}
