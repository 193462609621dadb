/** Places and directions on a spherical Earth. */

export const EARTH_RADIUS_KM = 6371;

export interface GeoPoint {
  readonly latDeg: number;
  readonly lonDeg: number;
}

/** Earth-fixed: x towards 0° E on the equator, y towards 90° E, z towards the north pole. */
export type Vector3 = readonly [number, number, number];

export const RADIANS_PER_DEGREE = Math.PI / 180;
export const toRadians = (deg: number): number => deg * RADIANS_PER_DEGREE;
export const toDegrees = (rad: number): number => rad / RADIANS_PER_DEGREE;
export const sinDeg = (deg: number): number => Math.sin(deg * RADIANS_PER_DEGREE);
export const cosDeg = (deg: number): number => Math.cos(deg * RADIANS_PER_DEGREE);

/** Into [0, 360). */
export function wrap360(deg: number): number {
  return deg >= 0 && deg < 360 ? deg : ((deg % 360) + 360) % 360;
}

/** Into (−180, 180]. */
export function wrap180(deg: number): number {
  return deg > -180 && deg <= 180 ? deg : 180 - wrap360(180 - deg);
}

export const dot = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector3): number => Math.sqrt(dot(a, a));
export const scale = (a: Vector3, by: number): Vector3 => [a[0] * by, a[1] * by, a[2] * by];

export function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** p·a + q·b. */
export function combine(p: number, a: Vector3, q: number, b: Vector3): Vector3 {
  return [p * a[0] + q * b[0], p * a[1] + q * b[1], p * a[2] + q * b[2]];
}

export const angleBetween = (a: Vector3, b: Vector3): number => Math.atan2(norm(cross(a, b)), dot(a, b));

export function unitVectorTo({ latDeg, lonDeg }: GeoPoint): Vector3 {
  return [cosDeg(latDeg) * cosDeg(lonDeg), cosDeg(latDeg) * sinDeg(lonDeg), sinDeg(latDeg)];
}

export function pointBelow([x, y, z]: Vector3): GeoPoint {
  return {
    latDeg: toDegrees(Math.atan2(z, Math.sqrt(x * x + y * y))),
    lonDeg: toDegrees(Math.atan2(y, x)),
  };
}

/** At a pole, north continues the meridian of the longitude given. */
function localAxes(point: GeoPoint): { east: Vector3; north: Vector3; up: Vector3 } {
  const up = unitVectorTo(point);
  const east: Vector3 = [-sinDeg(point.lonDeg), cosDeg(point.lonDeg), 0];
  return { east, north: cross(up, east), up };
}

/** The unit vector that leaves `from` at an azimuth, clockwise from north, and an elevation. */
export function directionFrom(from: GeoPoint, azimuthDeg: number, elevationDeg = 0): Vector3 {
  const { east, north, up } = localAxes(from);
  const level = combine(cosDeg(azimuthDeg), north, sinDeg(azimuthDeg), east);
  return combine(cosDeg(elevationDeg), level, sinDeg(elevationDeg), up);
}

export function azimuthOfDirectionDeg(at: GeoPoint, direction: Vector3): number {
  const { east, north } = localAxes(at);
  return wrap360(toDegrees(Math.atan2(dot(direction, east), dot(direction, north))));
}

export function greatCircleDistanceKm(from: GeoPoint, to: GeoPoint): number {
  return EARTH_RADIUS_KM * angleBetween(unitVectorTo(from), unitVectorTo(to));
}

/** The azimuth, in [0, 360), at which the great circle to `to` leaves `from`. */
export function bearingDeg(from: GeoPoint, to: GeoPoint): number {
  return azimuthOfDirectionDeg(from, unitVectorTo(to));
}

/** The point at a ground range along the great circle that leaves `from` at an azimuth. */
export function destinationPoint(from: GeoPoint, azimuthDeg: number, groundRangeKm: number): GeoPoint {
  const angle = groundRangeKm / EARTH_RADIUS_KM;
  return pointBelow(
    combine(Math.cos(angle), unitVectorTo(from), Math.sin(angle), directionFrom(from, azimuthDeg)),
  );
}
