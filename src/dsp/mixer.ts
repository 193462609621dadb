import type { Arena } from './kernels/arena.ts';
import { address, kernels } from './kernels/engine.ts';
import { checkRoom } from './vector.ts';

const TABLE_SAMPLES = 2048;

/**
 * Multiplies by e^(i (2π f n + φ)). Every 2048 samples the phase is taken afresh, in float64, from the
 * absolute index n, so it neither drifts nor depends on where buffers end.
 */
export class Mixer {
  readonly #cyclesPerSample: number;
  readonly #phaseRad: number;
  readonly #cosines: number;
  readonly #sines: number;

  constructor(cyclesPerSample: number, arena: Arena, phaseRad = 0) {
    this.#cyclesPerSample = cyclesPerSample;
    this.#phaseRad = phaseRad;
    const phasesRad = Array.from({ length: TABLE_SAMPLES }, (_, n) => 2 * Math.PI * cyclesPerSample * n);
    this.#cosines = address(arena.float32From(phasesRad.map(Math.cos)));
    this.#sines = address(arena.float32From(phasesRad.map(Math.sin)));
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
      const [cosines, sines] = [this.#cosines + 4 * offset, this.#sines + 4 * offset];
      kernels.rotate(to + 8 * done, from + 8 * done, cosines, sines, count, re, im);
      done += count;
    }
  }
}
