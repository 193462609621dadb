/** Polyphase resampling by a ratio of whole numbers: y[m] = Σ x[n] h(m × down − n × up − delay). */
import { complexFromReal, powers } from './complex.ts';
import { fft64, inverseFft64, nextPowerOfTwo } from './fft/fft64.ts';
import type { Impulse } from './filter-design.ts';
import type { Arena } from './kernels/arena.ts';
import { address, kernels } from './kernels/engine.ts';
import { checkRoom } from './vector.ts';

export interface Ratio {
  readonly up: number;
  readonly down: number;
}

/** Times are in steps of 1/`up` input samples. */
export interface Resampling extends Ratio {
  /** A low-pass with a gain of 1. */
  readonly impulse: Impulse;
  /** At least the half span of the impulse. It need not be whole. */
  readonly delay: number;
}

const LEAST_ROOM_SAMPLES = 8192;
const CORRELATION_POINTS = 8192;
const POINTS_PER_LOBE = 16;

/** The nearest convergent of the continued fraction whose terms stay within `most`. */
export function nearestRatio(value: number, most: number): Ratio {
  let previous = { up: 1, down: 0 };
  let best = { up: Math.floor(value), down: 1 };
  for (let rest = value % 1; Math.abs(best.up / best.down / value - 1) > 1e-12; rest = (1 / rest) % 1) {
    const term = Math.floor(1 / rest);
    const next = { up: term * best.up + previous.up, down: term * best.down + previous.down };
    if (!(Math.max(next.up, next.down) <= most)) break;
    [previous, best] = [best, next];
  }
  return best;
}

function tapCount({ impulse, delay }: Resampling): number {
  return Math.floor(delay + impulse.halfSpan) + 1;
}

/** How many samples so many inputs give, with the filter's tail. */
export function resampledLength(resampling: Resampling, inputSamples: number): number {
  const { up, down } = resampling;
  return Math.ceil(((inputSamples + tailSamples(resampling)) * up) / down);
}

/** The zeros that empty the filter. */
export function tailSamples(resampling: Resampling): number {
  return Math.ceil(tapCount(resampling) / resampling.up) - 1;
}

/** The impulse's autocorrelation at any lag. It is smooth, so a cubic through a few points a lobe describes it. */
function autocorrelationOf({ up, down, impulse: { halfSpan, at } }: Resampling): (lag: number) => number {
  const step = Math.floor(Math.max(1, Math.max(up, down) / POINTS_PER_LOBE, halfSpan / CORRELATION_POINTS));
  const half = Math.floor(halfSpan / step);
  const taps = Array.from({ length: 2 * half + 1 }, (_, n) => at((n - half) * step));
  const spectrum = powers(fft64(complexFromReal(taps), nextPowerOfTwo(2 * taps.length + 4)));
  const values = inverseFft64(complexFromReal(spectrum));
  return (lag) => {
    const position = Math.min(Math.abs(lag) / step, taps.length);
    const below = Math.floor(position);
    const t = position - below;
    const inner = (1 - t) * values[2 * below] + t * values[2 * below + 2];
    const outer = (2 - t) * values[2 * Math.abs(below - 1)] + (1 + t) * values[2 * below + 4];
    return inner + t * (1 - t) * (inner / 2 - outer / 6);
  };
}

/** The correlation of resampled noise, from that of the input: interleaved complex, from lag 0. */
export function resampledCorrelation(
  resampling: Resampling,
  input = Float64Array.of(1, 0) as Float64Array,
): Float64Array {
  const { up, down, impulse } = resampling;
  const overlapAt = autocorrelationOf(resampling);
  const [reach, lastLag] = [2 * impulse.halfSpan, input.length / 2 - 1];
  const output = new Float64Array(2 * (Math.floor((reach + lastLag * up) / down) + 1));
  for (let k = 0; k < output.length / 2; k++) {
    const last = Math.min(lastLag, Math.floor((k * down + reach) / up));
    for (let lag = Math.max(-lastLag, Math.ceil((k * down - reach) / up)); lag <= last; lag++) {
      const weight = overlapAt(k * down - lag * up);
      output[2 * k] += weight * input[2 * Math.abs(lag)];
      output[2 * k + 1] += weight * Math.sign(lag) * input[2 * Math.abs(lag) + 1];
    }
  }
  const end = output.findLastIndex((value) => Math.abs(value) > 1e-6 * output[0]);
  return output.slice(0, end + 2 - (end % 2)).map((value) => value / output[0]);
}

/** A streaming resampler. Its output is the same to the bit however the input is cut into pieces. */
export class Resampler {
  readonly #ratio: Ratio;
  readonly #floats: number;
  /** For each phase, its taps from the oldest sample to the newest, given twice for complex samples. */
  readonly #phases: Float32Array;
  readonly #span: number;
  readonly #window: Float32Array;
  #filled: number;
  /** When the next output falls, counted from the next input. */
  #time = 0;

  constructor(resampling: Resampling, isComplex: boolean, arena: Arena) {
    const { up, impulse, delay } = resampling;
    const floats = isComplex ? 2 : 1;
    // The kernel takes eight floats a turn.
    const span = 8 * Math.ceil((tailSamples(resampling) + 1) / 8);
    this.#ratio = resampling;
    this.#floats = floats;
    this.#span = span;
    this.#phases = arena.float32(floats * span * up);
    for (let tap = tapCount(resampling) - 1; tap >= 0; tap--) {
      const at = floats * ((tap % up) * span + span - 1 - Math.floor(tap / up));
      this.#phases.fill(up * impulse.at(tap - delay), at, at + floats);
    }
    this.#window = arena.float32(floats * (span + Math.max(LEAST_ROOM_SAMPLES, 2 * span)));
    this.#filled = span;
  }

  /** How many outputs so many more input samples give. */
  outputCount(inputSamples: number): number {
    return Math.max(0, Math.ceil((inputSamples * this.#ratio.up - this.#time) / this.#ratio.down));
  }

  /** Takes all of `source`, and writes `outputCount` samples. */
  process(target: Float32Array, source: Float32Array): void {
    const floats = this.#floats;
    let to = checkRoom(target, floats * this.outputCount(source.length / floats));
    for (let taken = 0; taken < source.length; ) {
      if (floats * this.#filled === this.#window.length) {
        this.#window.copyWithin(0, -floats * this.#span);
        this.#filled = this.#span;
      }
      const piece = source.subarray(taken, taken + this.#window.length - floats * this.#filled);
      this.#window.set(piece, floats * this.#filled);
      to += 4 * floats * this.#advance(to, piece.length / floats);
      taken += piece.length;
    }
  }

  /** Outputs `up` apart use the same phase on inputs `down` apart, so each phase is one run of the kernel. */
  #advance(target: number, inputSamples: number): number {
    const { up, down } = this.#ratio;
    const count = this.outputCount(inputSamples);
    const sampleBytes = 4 * this.#floats;
    const phaseBytes = sampleBytes * this.#span;
    const oldest = address(this.#window) + sampleBytes * (this.#filled - this.#span + 1);
    const phases = address(this.#phases);
    for (let first = 0; first < Math.min(up, count); first++) {
      const time = this.#time + first * down;
      kernels.slidingDotProducts(
        target + sampleBytes * first,
        sampleBytes * up,
        oldest + sampleBytes * Math.floor(time / up),
        sampleBytes * down,
        Math.ceil((count - first) / up),
        phases + phaseBytes * (time % up),
        phaseBytes,
        this.#floats === 2,
      );
    }
    this.#time += count * down - inputSamples * up;
    this.#filled += inputSamples;
    return count;
  }
}
