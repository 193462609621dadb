import type { Arena } from '../kernels/arena.ts';
import type { Random } from '../random.ts';
import { multiplyComplex } from '../vector.ts';
import { type AmplitudeLaw, type AmplitudeShaping, shapingFor } from './amplitude-law.ts';
import type { EchoBuffer } from './echo-buffer.ts';
import {
  GaussianLine,
  lineFloats,
  type SpectralLine,
  spreadOfCorrelationHz,
  turningRateHz,
} from './gaussian-line.ts';
import type { Medium } from './medium.ts';
import { phasor } from './modulation.ts';
import { type Burst, forEachPart, type Path, straightSamples } from './path.ts';

/** With four, the clutter after a matched filter ripples by 0.2 dB along range. */
const MOST_SCATTERERS_PER_CELL = 4;

/** A surface that echoes from every delay of an interval. */
export interface Surface {
  readonly fromDelayS: number;
  readonly toDelayS: number;
  /** Mean power received from a part of the interval, over power sent. */
  powerGain(fromDelayS: number, toDelayS: number): number;
  /** The Doppler spectrum of each scatterer, with a total power of 1. */
  readonly lines: readonly SpectralLine[];
  readonly law: AmplitudeLaw;
  /** The correlation time of the texture, which is common to a resolution cell. Infinity holds it still. */
  readonly textureS: number;
  /** Whether each scan meets the same surface, from the same moment on. */
  readonly repeats: boolean;
}

/** Scatterers at delays of (first + k) × stride samples. Each stands for the delays nearest to it. */
interface ScattererGrid {
  readonly first: number;
  readonly count: number;
  readonly stride: number;
}

export function scattererGrid(medium: Medium, fromDelayS: number, toDelayS: number): ScattererGrid {
  const envelopeStride = Math.ceil(medium.envelopeRateHz / medium.bandwidthHz / MOST_SCATTERERS_PER_CELL);
  const stride = Math.round((envelopeStride * medium.sampleRateHz) / medium.envelopeRateHz);
  const nearest = (delayS: number): number => Math.round((delayS * medium.sampleRateHz) / stride);
  return { first: nearest(fromDelayS), count: nearest(toDelayS) - nearest(fromDelayS) + 1, stride };
}

/** The echo of a surface: a row of independent scatterers, each a random process in time. */
export class Clutter implements Path {
  readonly #medium: Medium;
  readonly #repeats: boolean;
  readonly #grid: ScattererGrid;
  readonly #lines: GaussianLine[];
  readonly #amplitudes: Float32Array;
  readonly #shape: (gains: Float32Array, timeS: number) => void;
  readonly #straightSamples: number;
  #gains: Float32Array;
  #endGains: Float32Array;
  #endTimeS = Number.NaN;

  constructor(medium: Medium, surface: Surface, random: Random, arena: Arena) {
    const grid = scattererGrid(medium, surface.fromDelayS, surface.toDelayS);
    const shaping = shapingFor(surface.law);
    // A texture is a steep function of its Gaussian process, and so turns several times as fast.
    const textureRateHz = shaping.texture ? 4 * spreadOfCorrelationHz(surface.textureS) : 0;
    this.#medium = medium;
    this.#repeats = surface.repeats;
    this.#grid = grid;
    this.#lines = surface.lines.map((line, at) => new GaussianLine(line, grid.count, random.fork(at), arena));
    this.#amplitudes = arena.float32From(meanAmplitudes(medium, surface, grid));
    this.#shape = shaper(shaping, cellsOf(medium, grid), surface.textureS, random.fork('texture'), arena);
    this.#straightSamples = straightSamples(
      turningRateHz(surface.lines) + textureRateHz,
      medium.sampleRateHz,
    );
    this.#gains = arena.float32(lineFloats(grid.count));
    this.#endGains = arena.float32(lineFloats(grid.count));
  }

  carry(burst: Burst, echoes: EchoBuffer): void {
    const { first, count, stride } = this.#grid;
    const origin = this.#repeats ? this.#medium.scanStart(burst.scan) - this.#medium.scanStart(0) : 0;
    forEachPart(burst, this.#straightSamples, ({ samples, index }) => {
      const startS = this.#medium.timeS(index - origin);
      if (startS === this.#endTimeS) [this.#gains, this.#endGains] = [this.#endGains, this.#gains];
      else this.#evaluate(this.#gains, startS);
      this.#endTimeS = this.#medium.timeS(index - origin + samples.length / 2);
      this.#evaluate(this.#endGains, this.#endTimeS);
      const taps = { count, stride, gains: this.#gains, endGains: this.#endGains };
      echoes.scatter(index + first * stride, samples, taps);
    });
  }

  #evaluate(gains: Float32Array, timeS: number): void {
    gains.fill(0);
    for (const line of this.#lines) line.addTo(gains, timeS);
    this.#shape(gains, timeS);
    multiplyComplex(gains, this.#amplitudes, gains);
  }
}

/** Each scatterer's r.m.s. gain, with the phase that undoes what its delay does to a carrier in the stream. */
function meanAmplitudes(medium: Medium, surface: Surface, { first, count, stride }: ScattererGrid): number[] {
  const edgeS = (scatterer: number): number =>
    Math.min(
      surface.toDelayS,
      Math.max(surface.fromDelayS, ((first + scatterer - 0.5) * stride) / medium.sampleRateHz),
    );
  const cyclesPerScatterer = (stride * medium.offsetHz) / medium.sampleRateHz;
  return Array.from({ length: count }, (_, at) => {
    const amplitude = Math.sqrt(surface.powerGain(edgeS(at), edgeS(at + 1)));
    return phasor((first + at) * cyclesPerScatterer).map((part) => amplitude * part);
  }).flat();
}

/** The resolution cell of each scatterer, counted from that of the first. */
function cellsOf(medium: Medium, { first, count, stride }: ScattererGrid): Int32Array {
  const cell = (scatterer: number): number =>
    Math.floor(((first + scatterer) * stride * medium.bandwidthHz) / medium.sampleRateHz + 1e-9);
  return Int32Array.from({ length: count }, (_, at) => cell(at) - cell(0));
}

/** Gives Gaussian gains their amplitude law, in place. */
function shaper(
  { texture, reshape }: AmplitudeShaping,
  cells: Int32Array,
  textureS: number,
  random: Random,
  arena: Arena,
): (gains: Float32Array, timeS: number) => void {
  if (!texture) return () => {};
  const cellCount = cells[cells.length - 1] + 1;
  const line = { frequencyHz: 0, spreadHz: spreadOfCorrelationHz(textureS), power: 2 };
  const process = new GaussianLine(line, cellCount, random, arena);
  const normals = arena.float32(lineFloats(cellCount));
  return (gains, timeS) => {
    process.addTo(normals.fill(0), timeS);
    let level = 0;
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at];
      if (at === 0 || cell !== cells[at - 1]) level = texture(normals[2 * cell], normals[2 * cell + 1]);
      const factor = reshape ? level * reshape(gains[2 * at] ** 2 + gains[2 * at + 1] ** 2) : level;
      gains[2 * at] *= factor;
      gains[2 * at + 1] *= factor;
    }
  };
}
