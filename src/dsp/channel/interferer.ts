import type { Arena } from '../kernels/arena.ts';
import type { Random } from '../random.ts';
import { addScaled } from '../vector.ts';
import { keepRealParts } from './analytic-signal.ts';
import { gaussianProcess } from './gaussian-line.ts';
import type { Medium } from './medium.ts';
import { type Complex, modulate } from './modulation.ts';
import { CHUNK_SAMPLES } from './path.ts';
import type { Disturbance } from './radio-noise.ts';

export interface InterfererModel {
  readonly powerW: number;
  /** From the carrier. */
  readonly offsetHz: number;
  /** The standard deviation of a Gaussian spectrum. At 0 it is a steady tone. */
  readonly spreadHz: number;
}

/** Straight pieces of this many cycles of the spread leave spurs 70 dB down. */
const STRAIGHT_CYCLES = 0.013;

/** Another station in the band. */
export class Interferer implements Disturbance {
  readonly #chunks: Iterator<Float32Array>;
  readonly #amplitude: number;
  #rest: Float32Array = new Float32Array(0);

  constructor(medium: Medium, model: InterfererModel, random: Random, arena: Arena) {
    this.#amplitude = Math.sqrt(model.powerW * (medium.real ? 2 : 1));
    this.#chunks = unitChunks(medium, model, random, arena);
  }

  addTo(samples: Float32Array): void {
    for (let at = 0; at < samples.length; ) {
      if (this.#rest.length === 0) this.#rest = this.#chunks.next().value;
      const part = this.#rest.subarray(0, samples.length - at);
      addScaled(samples.subarray(at), samples.subarray(at), part, this.#amplitude);
      this.#rest = this.#rest.subarray(part.length);
      at += part.length;
    }
  }
}

function* unitChunks(
  medium: Medium,
  model: InterfererModel,
  random: Random,
  arena: Arena,
): Generator<Float32Array> {
  const ones = arena.float32(2 * CHUNK_SAMPLES);
  for (let at = 0; at < ones.length; at += 2) ones[at] = 1;
  const scratch = arena.float32(ones.length);
  const modulation = {
    shiftHz: medium.offsetHz + model.offsetHz,
    gainAt: model.spreadHz > 0 ? gaussianProcess(model.spreadHz, random, arena) : (): Complex => [1, 0],
    straightSamples: (STRAIGHT_CYCLES * medium.sampleRateHz) / model.spreadHz,
  };
  for (let index = 0; ; index += CHUNK_SAMPLES) {
    const chunk = modulate(scratch, { samples: ones, index, pulse: 0, scan: 0 }, modulation, medium);
    yield medium.real ? keepRealParts(chunk) : chunk;
  }
}
