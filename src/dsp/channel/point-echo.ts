import type { Arena } from '../kernels/arena.ts';
import type { EchoBuffer } from './echo-buffer.ts';
import { FractionalDelay } from './fractional-delay.ts';
import type { Medium } from './medium.ts';
import { applyGain, type Complex } from './modulation.ts';
import { type Burst, CHUNK_SAMPLES, forEachPart, type Path } from './path.ts';

/** A moving delay is followed in steps no larger than this, in samples. */
const DELAY_STEP_SAMPLES = 1e-3;

/** The echo of one point, whose delay and phase change steadily. */
export interface PointEcho {
  /** The delay at `epochS`. */
  readonly delayS: number;
  readonly epochS: number;
  /** Seconds of delay gained each second. */
  readonly delayRate: number;
  readonly dopplerHz: number;
  /** Mean power received over power sent. */
  readonly powerGain: number;
  /** A further gain for each burst, or undefined while the point is absent. */
  gainIn(burst: Burst): Complex | undefined;
}

function delayAtS(echo: PointEcho, timeS: number): number {
  return echo.delayS + echo.delayRate * (timeS - echo.epochS);
}

/** Any number of point echoes. One whose delay has run down to zero is gone. */
export class PointEchoes implements Path {
  readonly #medium: Medium;
  readonly #points: readonly PointEcho[];
  readonly #delay: FractionalDelay;
  readonly #scratch: Float32Array;

  constructor(medium: Medium, points: readonly PointEcho[], arena: Arena) {
    this.#medium = medium;
    this.#points = points;
    this.#delay = new FractionalDelay(medium, arena);
    this.#scratch = arena.float32(2 * CHUNK_SAMPLES);
  }

  carry(burst: Burst, echoes: EchoBuffer): void {
    for (const point of this.#points) {
      const gain = point.gainIn(burst);
      if (!gain) continue;
      const amplitude = Math.sqrt(point.powerGain);
      const scaled: Complex = [amplitude * gain[0], amplitude * gain[1]];
      forEachPart(burst, DELAY_STEP_SAMPLES / Math.abs(point.delayRate), (part) =>
        this.#reflect(point, scaled, part, echoes),
      );
    }
  }

  #reflect(point: PointEcho, gain: Complex, { samples, index }: Burst, echoes: EchoBuffer): void {
    const medium = this.#medium;
    const delayS = delayAtS(point, medium.timeS(index + (samples.length / 2 - 1) / 2));
    if (delayS < 0) return;
    const filter = this.#delay.design(delayS * medium.sampleRateHz);
    const carrierCycles =
      point.dopplerHz * (medium.timeS(index) - point.epochS) - medium.carrierHz * point.delayS;
    const turned = applyGain(this.#scratch, samples, {
      start: gain,
      end: gain,
      cycles: carrierCycles + filter.cycles,
      cyclesPerSample: point.dopplerHz / medium.sampleRateHz,
    });
    echoes.scatter(index + filter.first, turned, filter);
  }
}

/** A path that only delays. */
export function fixedDelay(medium: Medium, delayS: number, arena: Arena): Path {
  const gainIn = (): Complex => [1, 0];
  return new PointEchoes(
    medium,
    [{ delayS, epochS: 0, delayRate: 0, dopplerHz: 0, powerGain: 1, gainIn }],
    arena,
  );
}
