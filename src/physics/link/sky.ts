/** The ionosphere and the radio noise around a radar, held still at one time. */
import { dbToPowerRatio, powerRatioToDb } from '../../dsp/units.ts';
import { remembered } from '../../remembered.ts';
import { wrap360 } from '../geometry.ts';
import { hourOfDay } from '../ionosphere/calendar.ts';
import { noiseDensityWPerHz, type RadioNoise, radioNoise } from '../noise.ts';
import { Radial } from './radial.ts';
import type { Environment, Scenario } from './scenario.ts';

export interface Sky extends Environment {
  readonly time: Date;
  /** @internal Azimuths within a degree share their rays, as the ionosphere hardly differs between them. */
  along(azimuthDeg: number): Radial;
}

/** It depends on the scenario's site and ionosphere alone, so it serves any frequency and pointing. */
export function skyOf(scenario: Scenario, elapsedS = 0): Sky {
  const time = new Date(scenario.time.getTime() + 1000 * elapsedS);
  const environment = scenario.environmentAt(time);
  const radialAt = remembered((azimuthDeg: number) => new Radial(environment, scenario.site, azimuthDeg));
  return { ...environment, time, along: (azimuthDeg) => radialAt(wrap360(Math.round(azimuthDeg))) };
}

export interface ReceiverNoise {
  /** P.372's levels, even where the scenario gives its own. */
  readonly external: RadioNoise;
  /** Outside and receiver noise together, in dB above kT₀b. */
  readonly figureDb: number;
  /** The median, referred to the antenna. */
  readonly densityWPerHz: number;
}

export function noiseOf({ site, frequencyHz, noise }: Scenario, { time, noiseMaps }: Sky): ReceiverNoise {
  const at = {
    ...site,
    month: time.getUTCMonth() + 1,
    hourUt: hourOfDay(time),
    frequencyHz,
    manMade: noise.manMade,
  };
  const external = radioNoise(at, noiseMaps);
  const outside = dbToPowerRatio(noise.externalFigureDb ?? external.total.medianDb);
  const figureDb = powerRatioToDb(outside + dbToPowerRatio(noise.receiverFigureDb) - 1);
  return { external, figureDb, densityWPerHz: noiseDensityWPerHz(figureDb) };
}
