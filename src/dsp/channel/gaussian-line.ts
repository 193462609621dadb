import { GaussianNoise } from '../gaussian-noise.ts';
import type { Arena } from '../kernels/arena.ts';
import { address, kernels } from '../kernels/engine.ts';
import type { Random } from '../random.ts';
import { type Complex, phasor } from './modulation.ts';

/** A Gaussian-shaped part of a Doppler spectrum. */
export interface SpectralLine {
  readonly frequencyHz: number;
  /** The standard deviation of the line. At 0 the amplitude is drawn once and never changes. */
  readonly spreadHz: number;
  readonly power: number;
}

/** The bell is cut off six knots from its centre, where it has fallen by 156 dB. */
const KNOTS = 12;
const BELL_PEAK = Math.PI ** -0.25;

/** The length of the array that takes the values of `count` processes. */
export function lineFloats(count: number): number {
  return 16 * Math.ceil(count / 8);
}

/** The spread of a process whose correlation, exp(−2π²σ²τ²), falls to 1/e in `correlationS`. */
export function spreadOfCorrelationHz(correlationS: number): number {
  return 1 / (Math.SQRT2 * Math.PI * correlationS);
}

/** The frequency of a tone that bends as much as a process with these lines: the fourth root of E[f⁴]. */
export function turningRateHz(lines: readonly SpectralLine[]): number {
  let [moment, total] = [0, 0];
  for (const { frequencyHz, spreadHz, power } of lines) {
    moment += power * (frequencyHz ** 4 + 6 * (frequencyHz * spreadHz) ** 2 + 3 * spreadHz ** 4);
    total += power;
  }
  return (moment / total) ** 0.25;
}

/**
 * Independent complex Gaussian processes with one spectral line: e^(j2πf₀t) Σ wₖ φ(t/T − k), where the wₖ are
 * white and φ(u) = π^(−1/4) exp(−u²/2). The line is then exactly Gaussian, with σ = 1 / (2√2 πT), and the
 * power is steady to 1e-4. A value costs the same at any time, and is a function of the seed and the time
 * alone. Going back in time draws the wₖ again from the start.
 */
export class GaussianLine {
  readonly #line: SpectralLine;
  readonly #seed: Random;
  readonly #samples: number;
  readonly #knots: Float32Array;
  readonly #weights: Float32Array;
  readonly #knotsAddress: number;
  readonly #weightsAddress: number;
  readonly #noise: GaussianNoise;
  #drawn = 0;

  constructor(line: SpectralLine, count: number, random: Random, arena: Arena) {
    const knots = line.spreadHz > 0 ? KNOTS : 1;
    this.#line = line;
    this.#seed = random;
    this.#noise = new GaussianNoise(random.fork('knots'), arena);
    this.#samples = lineFloats(count) / 2;
    this.#knots = arena.float32(2 * this.#samples * knots);
    this.#weights = arena.float32(knots).fill(1);
    this.#knotsAddress = address(this.#knots);
    this.#weightsAddress = address(this.#weights);
  }

  addTo(target: Float32Array, timeS: number): void {
    if (target.length < 2 * this.#samples) throw new RangeError('the target is too short');
    const { frequencyHz, spreadHz, power } = this.#line;
    const position = Math.max(0, timeS) * 2 * Math.SQRT2 * Math.PI * spreadHz;
    const weights = this.#weights;
    this.#drawUpTo(Math.floor(position) + weights.length);
    if (spreadHz > 0) this.#weigh(position);
    const [cos, sin] = phasor(frequencyHz * timeS);
    const amplitude = Math.sqrt(power / 2);
    kernels.addRowBlend(
      address(target),
      this.#knotsAddress,
      this.#samples,
      this.#weightsAddress,
      weights.length,
      amplitude * cos,
      amplitude * sin,
    );
  }

  /** The ratio of neighbouring weights itself falls by e from knot to knot, which spares ten exponentials. */
  #weigh(position: number): void {
    const oldest = this.#drawn - KNOTS;
    const distance = position + KNOTS / 2 - 1 - oldest;
    let weight = BELL_PEAK * Math.exp(-0.5 * distance * distance);
    let ratio = Math.exp(distance - 0.5);
    for (let knot = oldest; knot < this.#drawn; knot++) {
      this.#weights[knot % KNOTS] = weight;
      weight *= ratio;
      ratio /= Math.E;
    }
  }

  #drawUpTo(knots: number): void {
    if (knots < this.#drawn) {
      this.#noise.restart(this.#seed.fork('knots'));
      this.#drawn = 0;
    }
    const floats = 2 * this.#samples;
    for (; this.#drawn < knots; this.#drawn++) {
      const from = (this.#drawn % KNOTS) * floats;
      this.#noise.fill(this.#knots.subarray(from, from + floats), 1);
    }
  }
}

/** One complex Gaussian process of power 1, centred on 0 Hz, as a function of time. */
export function gaussianProcess(spreadHz: number, random: Random, arena: Arena): (timeS: number) => Complex {
  const line = new GaussianLine({ frequencyHz: 0, spreadHz, power: 1 }, 1, random, arena);
  const value = arena.float32(lineFloats(1));
  return (timeS) => {
    line.addTo(value.fill(0), timeS);
    return [value[0], value[1]];
  };
}
