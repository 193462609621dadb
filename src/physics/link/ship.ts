/** Ships, and where they are. */
import type { Backscatter, CrossSectionTable, Look } from '../cross-section.ts';
import { bearingDeg, destinationPoint, type GeoPoint, greatCircleDistanceKm, wrap360 } from '../geometry.ts';
import { bracket } from '../interpolation.ts';

export const FLUCTUATIONS = ['none', 'swerling1', 'swerling2', 'swerling3', 'swerling4'] as const;

export interface ShipState extends GeoPoint {
  /** The way it moves. */
  readonly courseDeg: number;
  /** The way its bow points. */
  readonly headingDeg: number;
  readonly speedKmh: number;
}

/** The state at a time in seconds after the scenario's. Undefined while the ship is not there. */
export type Voyage = (elapsedS: number) => ShipState | undefined;

export interface Ship {
  readonly name: string;
  readonly voyage: Voyage;
  /** In m². */
  crossSection(look: Look): Backscatter;
  /** What the cross-section is looked up in, unless it is a plain value. */
  readonly table?: CrossSectionTable;
  readonly fluctuation: (typeof FLUCTUATIONS)[number];
}

export interface Fix extends GeoPoint {
  readonly elapsedS: number;
}

/** The azimuth that the great circle leaving `start` at `azimuthDeg` has after a distance. */
export function azimuthOnwardDeg(start: GeoPoint, azimuthDeg: number, distanceKm: number): number {
  return bearingDeg(
    destinationPoint(start, azimuthDeg, distanceKm),
    destinationPoint(start, azimuthDeg, distanceKm + 1),
  );
}

/** Along a great circle at a steady speed. The bow keeps its angle to the course. */
export function steadyVoyage(start: ShipState): Voyage {
  return (elapsedS) => {
    const distanceKm = (start.speedKmh * elapsedS) / 3600;
    const courseDeg = azimuthOnwardDeg(start, start.courseDeg, distanceKm);
    return {
      ...destinationPoint(start, start.courseDeg, distanceKm),
      courseDeg,
      headingDeg: wrap360(start.headingDeg + courseDeg - start.courseDeg),
      speedKmh: start.speedKmh,
    };
  };
}

/** From fix to fix along great circles. There are two or more, at ascending times. */
export function trackedVoyage(fixes: readonly Fix[]): Voyage {
  const timesS = fixes.map((fix) => fix.elapsedS);
  return (elapsedS) => {
    if (elapsedS < timesS[0] || elapsedS > timesS[timesS.length - 1]) return undefined;
    const leg = Math.min(bracket(timesS, elapsedS).low, fixes.length - 2);
    const [from, to] = [fixes[leg], fixes[leg + 1]];
    const courseDeg = bearingDeg(from, to);
    const speedKmh = (3600 * greatCircleDistanceKm(from, to)) / (to.elapsedS - from.elapsedS);
    return steadyVoyage({ ...from, courseDeg, headingDeg: courseDeg, speedKmh })(elapsedS - from.elapsedS);
  };
}
