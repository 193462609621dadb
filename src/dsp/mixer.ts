import { phasors } from './complex.ts';
import type { Arena } from './kernels/arena.ts';
import { address, kernels } from './kernels/engine.ts';
import { checkRoom } from './vector.ts';

const BLOCK_SAMPLES = 4096;
const LANES = 4;
/** Where a group of samples would start if it lay in the middle of a block. */
const CENTRE = (BLOCK_SAMPLES - LANES) / 2;

/**
 * Multiplies by e^(i (2π f n + φ)). Every 4096 samples the phase is taken afresh, in float64, from the
 * absolute index n, so it neither drifts nor depends on where buffers end.
 */
export class Mixer {
  readonly #cyclesPerSample: number;
  readonly #phaseRad: number;
  readonly #turns: number;
  readonly #laneTurns: Float64Array;
  readonly #anchor: Float32Array;

  constructor(cyclesPerSample: number, arena: Arena, phaseRad = 0) {
    const stepRad = 2 * Math.PI * cyclesPerSample;
    this.#cyclesPerSample = cyclesPerSample;
    this.#phaseRad = phaseRad;
    const turns = phasors(BLOCK_SAMPLES / LANES, (group) => stepRad * (LANES * group - CENTRE));
    this.#turns = address(arena.float32From(turns));
    this.#laneTurns = phasors(LANES, (lane) => stepRad * lane);
    this.#anchor = arena.float32(2 * LANES);
  }

  /** `source` is complex, starts at sample `firstIndex`, and may be `target`. */
  mix(target: Float32Array, source: Float32Array, firstIndex: number, gain = 1): void {
    const to = checkRoom(target, source.length);
    const from = source === target ? to : address(source);
    const samples = source.length / 2;
    const anchor = this.#anchor.byteOffset;
    for (let done = 0; done < samples; ) {
      const blockStart = Math.floor((firstIndex + done) / BLOCK_SAMPLES) * BLOCK_SAMPLES;
      const offset = firstIndex + done - blockStart;
      const count = Math.min(BLOCK_SAMPLES - offset, samples - done);
      this.#setAnchor(blockStart + CENTRE, gain);
      if (count === BLOCK_SAMPLES)
        kernels.rotateBlock(to + 8 * done, from + 8 * done, count, anchor, this.#turns);
      else kernels.rotatePart(to + 8 * done, from + 8 * done, offset, count, anchor, this.#turns);
      done += count;
    }
  }

  #setAnchor(index: number, gain: number): void {
    const cycles = this.#cyclesPerSample * index;
    const phaseRad = 2 * Math.PI * (cycles - Math.round(cycles)) + this.#phaseRad;
    const re = gain * Math.cos(phaseRad);
    const im = gain * Math.sin(phaseRad);
    for (let lane = 0; lane < LANES; lane++) {
      const cos = this.#laneTurns[2 * lane];
      const sin = this.#laneTurns[2 * lane + 1];
      this.#anchor[lane] = re * cos - im * sin;
      this.#anchor[LANES + lane] = re * sin + im * cos;
    }
  }
}
