import { GaussianNoise } from '../gaussian-noise.ts';
import type { Arena } from '../kernels/arena.ts';
import type { Random } from '../random.ts';
import { dbToPowerRatio } from '../units.ts';
import { gaussianProcess, spreadOfCorrelationHz } from './gaussian-line.ts';
import type { Medium } from './medium.ts';

/** Something that arrives whatever is sent. It is given the stream in order, in pieces of any size. */
export interface Disturbance {
  addTo(samples: Float32Array): void;
}

/** A level that varies log-normally. */
export interface LevelVariation {
  readonly spreadDb: number;
  readonly correlationS: number;
}

/** Bursts of noise at random times, with lengths spread evenly between two bounds. */
export interface Impulses {
  readonly rateHz: number;
  /** The part of the mean noise power that is in the bursts. */
  readonly share: number;
  readonly shortestS: number;
  readonly longestS: number;
}

export interface NoiseModel {
  /** The mean density in a scan, with the impulses and over all changes of level. */
  readonly densityWPerHz: (scan: number) => number;
  readonly level?: LevelVariation;
  readonly impulses?: Impulses;
}

/** A factor on the power that holds up to the sample `end`. */
interface Step {
  readonly end: number;
  readonly factor: number;
}

const LEVEL_STEPS_PER_CORRELATION = 64;

function* densitySteps(medium: Medium, densityWPerHz: NoiseModel['densityWPerHz']): Generator<Step> {
  for (let scan = 0; ; scan++) yield { end: medium.scanStart(scan + 1), factor: densityWPerHz(scan) };
}

function* levelSteps(medium: Medium, level: LevelVariation, random: Random, arena: Arena): Generator<Step> {
  const process = gaussianProcess(spreadOfCorrelationHz(level.correlationS), random, arena);
  const sigma = Math.log(dbToPowerRatio(level.spreadDb));
  const samples = Math.ceil((level.correlationS * medium.sampleRateHz) / LEVEL_STEPS_PER_CORRELATION);
  for (let end = samples; ; end += samples) {
    const normal = Math.SQRT2 * process(medium.timeS(end - samples / 2))[0];
    yield { end, factor: Math.exp(sigma * normal - sigma ** 2 / 2) };
  }
}

/** The part of the time that impulses fill. */
export function dutyOf({ rateHz, shortestS, longestS }: Impulses): number {
  return (rateHz * (shortestS + longestS)) / 2;
}

/** A burst fills whole samples, at least one, and keeps its energy. The gaps are exponential. */
function* impulseSteps(medium: Medium, impulses: Impulses, random: Random): Generator<Step> {
  const { rateHz, share, shortestS, longestS } = impulses;
  const duty = dutyOf(impulses);
  for (let [position, end] = [0, 0]; ; ) {
    position -= (Math.log(1 - random.uniform()) * (1 - duty) * medium.sampleRateHz) / rateHz;
    const length = (shortestS + (longestS - shortestS) * random.uniform()) * medium.sampleRateHz;
    const samples = Math.max(1, Math.round(length));
    const start = Math.max(end, Math.round(position));
    end = start + samples;
    position += length;
    yield { end: start, factor: 1 - share };
    yield { end, factor: 1 - share + ((share / duty) * length) / samples };
  }
}

/** White Gaussian noise, whose power may wander and come in bursts. */
export class RadioNoise implements Disturbance {
  readonly #floatsPerSample: number;
  readonly #hertzPerFloat: number;
  readonly #gaussian: GaussianNoise;
  readonly #factors: { steps: Iterator<Step>; step: Step }[];
  #index = 0;

  constructor(medium: Medium, { densityWPerHz, level, impulses }: NoiseModel, random: Random, arena: Arena) {
    this.#floatsPerSample = medium.floatsPerSample;
    this.#hertzPerFloat = medium.streamBandHz / medium.floatsPerSample;
    this.#gaussian = new GaussianNoise(random.fork('gaussian'), arena);
    this.#factors = [
      densitySteps(medium, densityWPerHz),
      ...(level ? [levelSteps(medium, level, random.fork('level'), arena)] : []),
      ...(impulses ? [impulseSteps(medium, impulses, random.fork('impulses'))] : []),
    ].map((steps) => ({ steps, step: { end: 0, factor: 1 } }));
  }

  addTo(samples: Float32Array): void {
    for (let at = 0; at < samples.length; ) {
      const { end, factor } = this.#presentStep();
      const part = samples.subarray(at, at + (end - this.#index) * this.#floatsPerSample);
      this.#gaussian.add(part, part, Math.sqrt(this.#hertzPerFloat * factor));
      this.#index += part.length / this.#floatsPerSample;
      at += part.length;
    }
  }

  #presentStep(): Step {
    let [end, factor] = [Number.POSITIVE_INFINITY, 1];
    for (const source of this.#factors) {
      while (source.step.end <= this.#index) source.step = source.steps.next().value;
      end = Math.min(end, source.step.end);
      factor *= source.step.factor;
    }
    return { end, factor };
  }
}
