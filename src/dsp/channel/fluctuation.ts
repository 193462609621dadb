import { randomGamma } from 'd3-random';
import { logGamma } from '../detection/special-functions.ts';
import type { Random } from '../random.ts';
import { dbToPowerRatio } from '../units.ts';
import { type Complex, phasor } from './modulation.ts';
import type { Burst } from './path.ts';

/** The law of a target's cross-section about its mean. */
export type FluctuationLaw =
  | { readonly name: 'chi-square'; readonly degreesOfFreedom: number }
  /** `shape` is that of the amplitude: 2 is Rayleigh. */
  | { readonly name: 'weibull'; readonly shape: number }
  | { readonly name: 'rice'; readonly steadyToRandomDb: number }
  | { readonly name: 'log-normal'; readonly spreadDb: number };

export interface Fluctuation {
  readonly law: FluctuationLaw;
  readonly every: 'scan' | 'pulse';
  /** Whether each draw also turns the echo by a uniform random phase. */
  readonly randomPhase: boolean;
}

/** Draws powers with a mean of 1. */
function powerSource(law: FluctuationLaw, random: Random): () => number {
  switch (law.name) {
    case 'chi-square':
      return randomGamma.source(random.uniform)(law.degreesOfFreedom / 2, 2 / law.degreesOfFreedom);
    case 'weibull': {
      const mean = Math.exp(logGamma(1 + 2 / law.shape));
      return () => (-Math.log(1 - random.uniform())) ** (2 / law.shape) / mean;
    }
    case 'rice': {
      const ratio = dbToPowerRatio(law.steadyToRandomDb);
      return () => ((Math.sqrt(2 * ratio) + random.normal()) ** 2 + random.normal() ** 2) / (2 * (ratio + 1));
    }
    case 'log-normal': {
      const sigma = Math.log(dbToPowerRatio(law.spreadDb));
      return () => Math.exp(sigma * random.normal() - sigma ** 2 / 2);
    }
  }
}

/** The gain, of mean power 1, in each burst. Draws are made for silent pulses and scans too. */
export function fluctuatingGain(
  fluctuation: Fluctuation | undefined,
  random: Random,
): (burst: Burst) => Complex {
  let gain: Complex = [1, 0];
  if (!fluctuation) return () => gain;
  const drawPower = powerSource(fluctuation.law, random);
  let drawn = 0;
  return (burst) => {
    for (; drawn <= Math.max(0, burst[fluctuation.every]); drawn++) {
      const amplitude = Math.sqrt(drawPower());
      const [cos, sin] = phasor(fluctuation.randomPhase ? random.uniform() : 0);
      gain = [amplitude * cos, amplitude * sin];
    }
    return gain;
  };
}
