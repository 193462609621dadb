/** Antenna patterns. Gains are in dBi over the real ground at the site. */
import { dbToPowerRatio } from '../dsp/units.ts';
import { wrap180 } from './geometry.ts';
import { interpolate } from './interpolation.ts';

export const BEAM_SHAPES = ['gaussian', 'uniform-aperture', 'sector'] as const;
export type BeamShape = (typeof BEAM_SHAPES)[number];

/** Gain relative to the antenna's `gainDb`, at ascending elevations. */
export interface ElevationPattern {
  readonly elevationsDeg: readonly number[];
  readonly gainsDb: readonly number[];
}

export interface Antenna {
  readonly gainDb: number;
  readonly shape: BeamShape;
  /** The pattern never falls below this, relative to the peak. */
  readonly sidelobeDb: number;
  readonly azimuthDeg: number;
  /** Between the half-power points, one way. */
  readonly azimuthBeamwidthDeg: number;
  /** With neither a beam nor a pattern in elevation, the gain is the same at all elevations. */
  readonly elevationBeam?: { readonly elevationDeg: number; readonly beamwidthDeg: number };
  readonly elevationPattern?: ElevationPattern;
}

/** sin²x / x² is one half at this x. */
const SINC_HALF_POWER = 1.391557;

/** Relative power, `beamwidths` away from the axis. */
function lobe(shape: BeamShape, beamwidths: number): number {
  if (shape === 'gaussian') return 0.5 ** (4 * beamwidths ** 2);
  if (shape === 'sector') return Math.abs(beamwidths) <= 0.5 ? 1 : 0;
  const x = 2 * SINC_HALF_POWER * beamwidths;
  return x === 0 ? 1 : (Math.sin(x) / x) ** 2;
}

function lobeDb({ shape, sidelobeDb }: Antenna, offsetDeg: number, beamwidthDeg: number): number {
  return Math.max(10 * Math.log10(lobe(shape, offsetDeg / beamwidthDeg)), sidelobeDb);
}

/** The gain in the beam's own azimuth. */
export function gainAtElevationDb(antenna: Antenna, elevationDeg: number): number {
  const { gainDb, elevationBeam: beam, elevationPattern: pattern } = antenna;
  const beamDb = beam ? lobeDb(antenna, elevationDeg - beam.elevationDeg, beam.beamwidthDeg) : 0;
  return gainDb + beamDb + (pattern ? interpolate(pattern.elevationsDeg, pattern.gainsDb, elevationDeg) : 0);
}

/** What is added to that gain in another azimuth: 0 dB or less. */
export function azimuthPatternDb(antenna: Antenna, azimuthDeg: number): number {
  return lobeDb(antenna, wrap180(azimuthDeg - antenna.azimuthDeg), antenna.azimuthBeamwidthDeg);
}

/** The two-way pattern summed over azimuth: the width of sea that echoes as if lit at both peak gains. */
export function twoWayBeamwidthDeg(transmit: Antenna, receive: Antenna): number {
  const narrowestDeg = Math.min(transmit.azimuthBeamwidthDeg, receive.azimuthBeamwidthDeg);
  const apartDeg = Math.abs(wrap180(transmit.azimuthDeg - receive.azimuthDeg));
  const twoWay = (azimuthDeg: number): number =>
    dbToPowerRatio(azimuthPatternDb(transmit, azimuthDeg) + azimuthPatternDb(receive, azimuthDeg));
  let widthDeg = 0;
  for (let offsetDeg = 0, stepDeg = 0; offsetDeg < 180; offsetDeg += stepDeg) {
    // Beyond both main lobes only the mean level matters, and the steps can grow.
    const lobesAway = Math.floor(Math.max(0, offsetDeg - apartDeg) / narrowestDeg);
    stepDeg = Math.min((narrowestDeg * (1 + lobesAway)) / 40, 180 - offsetDeg);
    const middleDeg = offsetDeg + stepDeg / 2;
    widthDeg += stepDeg * (twoWay(receive.azimuthDeg - middleDeg) + twoWay(receive.azimuthDeg + middleDeg));
  }
  return widthDeg;
}
