/** Every way by which a ship's echo returns to the radar. */
import { rangeToRoundTripS, speedToDopplerHz } from '../../dsp/units.ts';
import { aspectDeg } from '../cross-section.ts';
import { bearingDeg, cosDeg, type GeoPoint, greatCircleDistanceKm } from '../geometry.ts';
import { backscatterSeen } from '../polarisation.ts';
import { echoPowerW, type ModePair, pairMean, pairName, pairRangeKm, pairsOf } from './budget.ts';
import type { Mode } from './radial.ts';
import type { Scenario } from './scenario.ts';
import { azimuthOnwardDeg, type Ship, type ShipState } from './ship.ts';
import type { Sky } from './sky.ts';

/** A ship's place and motion as the radar has them. */
export interface RelativeState extends ShipState {
  readonly groundRangeKm: number;
  readonly bearingDeg: number;
  readonly aspectDeg: number;
  /** Along the ground. Approaching is positive. */
  readonly radialSpeedKmh: number;
}

export interface Sighting extends RelativeState {
  readonly ship: Ship;
}

export interface EchoPath {
  /** Such as "1E low", or "1E low + 1F low" for a mixed path. */
  readonly name: string;
  readonly modes: ModePair;
  /** c × delay / 2. */
  readonly rangeKm: number;
  readonly delayS: number;
  readonly dopplerHz: number;
  readonly rcsM2: number;
  /** The mean at the receiving antenna during a pulse, for the scenario's transmitter and gains. */
  readonly powerW: number;
}

export function relativeState(site: GeoPoint, state: ShipState): RelativeState {
  const groundRangeKm = greatCircleDistanceKm(site, state);
  const bearing = bearingDeg(site, state);
  const rayAzimuthDeg = azimuthOnwardDeg(site, bearing, groundRangeKm);
  return {
    ...state,
    groundRangeKm,
    bearingDeg: bearing,
    aspectDeg: aspectDeg(rayAzimuthDeg, state.headingDeg),
    radialSpeedKmh: -state.speedKmh * cosDeg(state.courseDeg - rayAzimuthDeg),
  };
}

/** Undefined while the ship's track does not cover the time. */
export function sightingOf(site: GeoPoint, ship: Ship, elapsedS = 0): Sighting | undefined {
  const state = ship.voyage(elapsedS);
  return state && { ...relativeState(site, state), ship };
}

/** A mixed path is slightly bistatic. It takes the geometric mean of its two modes' cross-sections. */
export function echoPathOf(scenario: Scenario, sighting: Sighting, modes: ModePair): EchoPath {
  const { frequencyHz, polarisation } = scenario;
  const rcsOf = ({ grazingDeg }: Mode): number =>
    backscatterSeen(
      polarisation,
      sighting.ship.crossSection({ frequencyHz, zenithDeg: 90 - grazingDeg, aspectDeg: sighting.aspectDeg }),
    );
  const rcsM2 = Math.sqrt(rcsOf(modes[0]) * rcsOf(modes[1]));
  const rangeKm = pairRangeKm(modes);
  const alongRayKmh = sighting.radialSpeedKmh * pairMean(modes, (mode) => cosDeg(mode.grazingDeg));
  return {
    name: pairName(modes),
    modes,
    rangeKm,
    delayS: rangeToRoundTripS(rangeKm),
    dopplerHz: speedToDopplerHz(alongRayKmh, frequencyHz),
    rcsM2,
    powerW: echoPowerW(scenario, modes, rcsM2, sighting.bearingDeg),
  };
}

/** Each mode in order of elevation, then the mixed paths. There are none in the skip zone. */
export function echoPathsOf(scenario: Scenario, sky: Sky, sighting: Sighting): EchoPath[] {
  const modes = sky.along(sighting.bearingDeg).traced(scenario.frequencyHz)(sighting.groundRangeKm);
  return pairsOf(modes).map((pair) => echoPathOf(scenario, sighting, pair));
}
