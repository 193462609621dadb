/** A radar, its surroundings and its targets, with every default filled in and every file read. */
import type { Waveform } from '../../dsp/waveform/waveform.ts';
import type { WindowSpec } from '../../dsp/windows.ts';
import type { Antenna } from '../antenna.ts';
import type { GeoPoint } from '../geometry.ts';
import type { Climatology } from '../ionosphere/climatology.ts';
import type { Ionosphere } from '../ionosphere/ionosphere.ts';
import type { ManMadeCategory, NoiseCoefficients } from '../noise.ts';
import type { Polarisation } from '../polarisation.ts';
import type { Sea } from '../sea.ts';
import type { Ship } from './ship.ts';

export interface Environment {
  /** What the rays pass through. */
  readonly ionosphere: Ionosphere;
  /** Gives absorption its foE, magnetic field and Rz12, even when the rays use a measured profile. */
  readonly climatology: Climatology;
  readonly noiseMaps?: NoiseCoefficients;
}

export interface Dwell {
  readonly waveform: Waveform;
  readonly prfHz: number;
  readonly pulses: number;
}

export interface Processing extends WindowSpec {
  readonly pfa: number;
  /** The probability of detection from which a ship counts as detectable. */
  readonly requiredPd: number;
  /** Straddling, CFAR and whatever else the prediction should allow for. */
  readonly lossDb: number;
}

export interface SearchArea {
  /** The second is the greater, and may pass 360°. */
  readonly fromAzimuthDeg: number;
  readonly toAzimuthDeg: number;
  readonly minGroundRangeKm: number;
  readonly maxGroundRangeKm: number;
  readonly dirDepthKm: number;
  /** Dead time between dwells. */
  readonly retuneS: number;
  /** The ship to plan for. By default the scenario's first. */
  readonly rcsDbsm?: number;
}

export interface Scenario {
  readonly site: GeoPoint;
  readonly time: Date;
  readonly frequencyHz: number;
  /** During a pulse. */
  readonly powerW: number;
  /** The frequencies that may be used, ascending. */
  readonly channelsHz: readonly number[];
  readonly transmit: Antenna;
  readonly receive: Antenna;
  readonly polarisation: Polarisation;
  readonly dwell: Dwell;
  readonly processing: Processing;
  readonly noise: {
    readonly manMade: ManMadeCategory;
    readonly receiverFigureDb: number;
    /** Takes the place of P.372. */
    readonly externalFigureDb?: number;
  };
  /** Two-way. A polarisation loss takes the place of the model’s. */
  readonly losses: {
    readonly systemDb: number;
    readonly polarisationDb?: number;
  };
  readonly sea: Sea & {
    /** The standard deviation of each Bragg line. */
    readonly braggSpreadHz: number;
    /** The second-order echo, relative to the lines. */
    readonly continuumDb: number;
  };
  readonly ships: readonly Ship[];
  readonly searchArea: SearchArea;
  environmentAt(time: Date): Environment;
}

/** Where the beams point for one dwell, and at what frequency. */
export interface Pointing {
  readonly frequencyHz: number;
  readonly transmitAzimuthDeg: number;
  readonly receiveAzimuthDeg: number;
  /** Moves only those antennas that have a beam in elevation. */
  readonly elevationDeg: number;
}

export function pointed(scenario: Scenario, pointing: Pointing): Scenario {
  const { frequencyHz, elevationDeg } = pointing;
  const turned = (antenna: Antenna, azimuthDeg: number): Antenna => ({
    ...antenna,
    azimuthDeg,
    elevationBeam: antenna.elevationBeam && { ...antenna.elevationBeam, elevationDeg },
  });
  return {
    ...scenario,
    frequencyHz,
    transmit: turned(scenario.transmit, pointing.transmitAzimuthDeg),
    receive: turned(scenario.receive, pointing.receiveAzimuthDeg),
  };
}
