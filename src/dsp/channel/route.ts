import type { Arena } from '../kernels/arena.ts';
import type { Random } from '../random.ts';
import { degreesToRadians } from '../units.ts';
import type { EchoBuffer } from './echo-buffer.ts';
import { gaussianProcess, spreadOfCorrelationHz } from './gaussian-line.ts';
import type { Medium } from './medium.ts';
import { type Complex, type Modulation, modulate, phasor } from './modulation.ts';
import { type Burst, CHUNK_SAMPLES, type Path, straightSamples } from './path.ts';

/** What a moving ionosphere does to everything that passes through it. The mean power is kept. */
export interface DopplerEffects {
  readonly shiftHz: number;
  /** The standard deviation of a Gaussian Doppler spectrum, with Rayleigh fading (Watterson's model). */
  readonly spreadHz: number;
  /** The r.m.s. of a Gaussian phase that wanders with the correlation time `wanderS`. */
  readonly wanderDeg: number;
  readonly wanderS: number;
}

function slowGain(effects: DopplerEffects, random: Random, arena: Arena): (timeS: number) => Complex {
  const fading = effects.spreadHz > 0 && gaussianProcess(effects.spreadHz, random.fork('fading'), arena);
  const wander =
    effects.wanderDeg > 0 &&
    gaussianProcess(spreadOfCorrelationHz(effects.wanderS), random.fork('wander'), arena);
  return (timeS) => {
    const [re, im] = fading ? fading(timeS) : [1, 0];
    if (!wander) return [re, im];
    const [cos, sin] = phasor((Math.SQRT2 * wander(timeS)[0] * effects.wanderDeg) / 360);
    return [re * cos - im * sin, re * sin + im * cos];
  };
}

/** Undefined where the ionosphere stands still. */
export function dopplerModulation(
  medium: Medium,
  effects: DopplerEffects,
  random: Random,
  arena: Arena,
): Modulation | undefined {
  const wanderRad = degreesToRadians(effects.wanderDeg);
  const wanderRateHz = wanderRad > 0 ? (1 + wanderRad) * spreadOfCorrelationHz(effects.wanderS) : 0;
  const rateHz = 1.5 * (effects.spreadHz + wanderRateHz);
  if (rateHz === 0 && effects.shiftHz === 0) return undefined;
  return {
    shiftHz: effects.shiftHz,
    gainAt: slowGain(effects, random, arena),
    straightSamples: straightSamples(rateHz, medium.sampleRateHz),
  };
}

/** Several paths side by side, with a modulation that is common to them. */
export function route(
  medium: Medium,
  paths: readonly Path[],
  modulation: Modulation | undefined,
  arena: Arena,
): Path {
  const scratch = arena.float32(modulation ? 2 * CHUNK_SAMPLES : 0);
  return {
    carry(burst: Burst, echoes: EchoBuffer): void {
      const passed = modulation ? { ...burst, samples: modulate(scratch, burst, modulation, medium) } : burst;
      for (const path of paths) path.carry(passed, echoes);
    },
  };
}
