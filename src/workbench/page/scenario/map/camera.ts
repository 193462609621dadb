/** Which part of the Earth the map shows. It is projected about its own centre, so no place is special. */
import { max } from 'd3-array';
import { type GeoProjection, geoAzimuthalEquidistant, geoCentroid, geoDistance } from 'd3-geo';
import { EARTH_RADIUS_KM, type GeoPoint, wrap180 } from '../../../../physics/geometry.ts';

export type Pixel = [x: number, y: number];

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Camera {
  readonly centre: GeoPoint;
  /** From the centre to the nearer edge, so that the same things stay in view when the map changes size. */
  readonly reachKm: number;
}

/** Towards the far side of the Earth the projection stretches without limit. */
export const HORIZON_DEG = 150;
const REACH_KM = { least: 25, leastFitted: 1900, most: 15_000 };
const HIGHEST_CENTRE_DEG = 89;

export const positionOf = ({ lonDeg, latDeg }: GeoPoint): [number, number] => [lonDeg, latDeg];

export function projectionOf({ centre, reachKm }: Camera, { width, height }: Size): GeoProjection {
  return geoAzimuthalEquidistant()
    .rotate([-centre.lonDeg, -centre.latDeg])
    .scale(((Math.min(width, height) / 2) * EARTH_RADIUS_KM) / reachKm)
    .translate([width / 2, height / 2])
    .clipAngle(HORIZON_DEG)
    .clipExtent([
      [-2, -2],
      [width + 2, height + 2],
    ]);
}

export function pixelOf(projection: GeoProjection, place: GeoPoint): Pixel {
  return projection(positionOf(place)) ?? [Number.NaN, Number.NaN];
}

export function placeAt(projection: GeoProjection, pixel: Pixel): GeoPoint {
  const [lonDeg, latDeg] = projection.invert?.(pixel) ?? [0, 0];
  return { latDeg, lonDeg: wrap180(lonDeg) };
}

export function fitted(places: readonly GeoPoint[]): Camera {
  const coordinates = places.map(positionOf);
  const [lonDeg, latDeg] = geoCentroid({ type: 'MultiPoint', coordinates });
  if (Number.isNaN(lonDeg)) return { centre: { latDeg: 0, lonDeg: 0 }, reachKm: REACH_KM.most };
  const spreadKm = EARTH_RADIUS_KM * (max(coordinates, (place) => geoDistance(place, [lonDeg, latDeg])) ?? 0);
  const reachKm = Math.min(REACH_KM.most, Math.max(REACH_KM.leastFitted, 1.3 * spreadKm));
  return { centre: { latDeg, lonDeg }, reachKm };
}

/** The map moves by so many pixels. North stays up. */
export function panned(camera: Camera, size: Size, [right, down]: Pixel): Camera {
  const { latDeg, lonDeg } = placeAt(projectionOf(camera, size), [
    size.width / 2 - right,
    size.height / 2 - down,
  ]);
  const shownDeg = Math.max(-HIGHEST_CENTRE_DEG, Math.min(HIGHEST_CENTRE_DEG, latDeg));
  return { ...camera, centre: { latDeg: shownDeg, lonDeg } };
}

/** What is at the pixel `about` stays there. */
export function zoomed(camera: Camera, size: Size, factor: number, about?: Pixel): Camera {
  const reachKm = Math.max(REACH_KM.least, Math.min(REACH_KM.most, camera.reachKm / factor));
  const next = { ...camera, reachKm };
  if (!about) return next;
  const [x, y] = pixelOf(projectionOf(next, size), placeAt(projectionOf(camera, size), about));
  return panned(next, size, [about[0] - x, about[1] - y]);
}
