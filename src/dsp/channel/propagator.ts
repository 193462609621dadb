import type { Arena } from '../kernels/arena.ts';
import { AnalyticSignal, keepRealParts } from './analytic-signal.ts';
import { forEachRun } from './bursts.ts';
import { EchoBuffer } from './echo-buffer.ts';
import { LONGEST_REACH } from './fractional-delay.ts';
import type { Medium } from './medium.ts';
import { CHUNK_SAMPLES, type Path } from './path.ts';

/**
 * Sends a stream along a path: y[n + d] += g(n) x[n] for each of its taps, skipping silence.
 *
 * Output sample n is at the same time as input sample n, and there are as many. The work is done in chunks
 * at fixed places in each scan, so the result does not depend on how the input is cut up, and a scan that
 * is sent twice along the same gains comes back twice to the bit.
 */
export class Propagator {
  readonly #medium: Medium;
  readonly #path: Path;
  readonly #analytic?: AnalyticSignal;
  readonly #echoes: EchoBuffer;
  readonly #chunk: Float32Array;
  readonly #lookAhead: number;
  #chunkStart = 0;
  #filledFloats = 0;

  constructor(medium: Medium, path: Path, arena: Arena) {
    this.#medium = medium;
    this.#path = path;
    this.#analytic = medium.real ? new AnalyticSignal(medium, arena) : undefined;
    this.#lookAhead = LONGEST_REACH + (this.#analytic?.lag ?? 0);
    this.#echoes = new EchoBuffer(-this.#lookAhead, arena);
    this.#chunk = arena.float32(medium.floatsPerSample * CHUNK_SAMPLES);
  }

  /** Yields the output that `input` completes. Each array may be changed, and is valid until the next. */
  *push(input: Float32Array): Generator<Float32Array> {
    for (let at = 0; at < input.length; ) {
      const wanted = this.#chunkFloats();
      const part = input.subarray(at, at + wanted - this.#filledFloats);
      this.#chunk.set(part, this.#filledFloats);
      this.#filledFloats += part.length;
      at += part.length;
      if (this.#filledFloats === wanted) yield* this.#sendChunk();
    }
  }

  /** Yields the rest of the output. Echoes that would arrive after the end of the input are not heard. */
  *flush(): Generator<Float32Array> {
    yield* this.push(new Float32Array(this.#lookAhead * this.#medium.floatsPerSample));
    yield* this.#sendChunk();
  }

  #chunkFloats(): number {
    const medium = this.#medium;
    const toNextScan = medium.scanStart(medium.scanAt(this.#chunkStart) + 1) - this.#chunkStart;
    return Math.min(CHUNK_SAMPLES, toNextScan) * medium.floatsPerSample;
  }

  *#sendChunk(): Generator<Float32Array> {
    const input = this.#chunk.subarray(0, this.#filledFloats);
    const samples = input.length / this.#medium.floatsPerSample;
    this.#carry(this.#analytic?.convert(input) ?? input, this.#chunkStart - (this.#analytic?.lag ?? 0));
    this.#chunkStart += samples;
    this.#filledFloats = 0;
    const beforeStart = Math.max(0, -this.#echoes.next);
    const output = this.#echoes.take(samples).subarray(2 * beforeStart);
    if (output.length > 0) yield this.#medium.real ? keepRealParts(output) : output;
  }

  #carry(chunk: Float32Array, first: number): void {
    const medium = this.#medium;
    forEachRun(
      chunk,
      (samples, offset) => {
        const index = first + offset;
        const burst = { samples, index, pulse: medium.pulseAt(index), scan: medium.scanAt(index) };
        this.#path.carry(burst, this.#echoes);
      },
      (offset) => medium.pulseStart(medium.pulseAt(first + offset) + 1) - first,
    );
  }
}
