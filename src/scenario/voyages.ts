/** Where the site and the ships of a scenario file are. No file is read here, so a page can use it too. */
import { InputError } from '../errors.ts';
import { parseLatitudeDeg, parseLongitudeDeg } from '../formats/coordinates.ts';
import { bearingDeg, destinationPoint, type GeoPoint, wrap360 } from '../physics/geometry.ts';
import { steadyVoyage, type Voyage } from '../physics/link/ship.ts';
import type { ShipFields } from './fields/ship.ts';

/** What ranges and bearings are measured from. */
export interface Origin {
  readonly site: GeoPoint;
  readonly beamAzimuthDeg?: number;
}

export function placeOf({ latDeg, lonDeg }: { latDeg: number | string; lonDeg: number | string }): GeoPoint {
  return { latDeg: parseLatitudeDeg(latDeg), lonDeg: parseLongitudeDeg(lonDeg) };
}

export function positionOf(fields: Partial<ShipFields>, { site, beamAzimuthDeg }: Origin): GeoPoint {
  const { latDeg, lonDeg, groundRangeKm, bearingDeg = beamAzimuthDeg } = fields;
  if (latDeg !== undefined && lonDeg !== undefined) return placeOf({ latDeg, lonDeg });
  if (groundRangeKm === undefined) {
    throw new InputError('it has no position. Give groundRangeKm, or latDeg and lonDeg, or a track.');
  }
  if (bearingDeg === undefined) {
    throw new InputError('it has no bearing. Give bearingDeg, or antennas.azimuthDeg.');
  }
  return destinationPoint(site, bearingDeg, groundRangeKm);
}

export function voyageOf(fields: Partial<ShipFields>, origin: Origin): Voyage {
  const { headingDeg, speedKmh, radialSpeedKmh = 0 } = fields;
  const start = positionOf(fields, origin);
  if (speedKmh) {
    if (headingDeg === undefined) throw new InputError('it has a speed and no heading. Give headingDeg.');
    return steadyVoyage({ ...start, courseDeg: headingDeg, headingDeg, speedKmh });
  }
  const courseDeg = wrap360(bearingDeg(start, origin.site) + (radialSpeedKmh < 0 ? 180 : 0));
  return steadyVoyage({
    ...start,
    courseDeg,
    headingDeg: headingDeg ?? courseDeg,
    speedKmh: Math.abs(radialSpeedKmh),
  });
}
