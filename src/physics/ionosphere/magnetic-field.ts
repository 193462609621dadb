import {
  combine,
  cosDeg,
  directionFrom,
  dot,
  EARTH_RADIUS_KM,
  type GeoPoint,
  norm,
  scale,
  toDegrees,
  toRadians,
  unitVectorTo,
  type Vector3,
} from '../geometry.ts';

import { checkWithin } from '../limits.ts';

export const GYROFREQUENCY_MHZ_PER_NT = 2.799249e-5;

export interface LocalField {
  readonly strengthNt: number;
  readonly gyrofrequencyMhz: number;
  /** Positive where the field points down. */
  readonly dipDeg: number;
  /** Rawer's modified dip: tan μ = I / √(cos latitude). */
  readonly modipDeg: number;
}

export interface MagneticField {
  readonly name: string;
  /** At Earth-fixed coordinates in km. The ray equations rely on the field having no curl. */
  vectorNt(position: Vector3): Vector3;
  at(point: GeoPoint, heightKm: number): LocalField;
}

export function modifiedDipDeg(dipDeg: number, latDeg: number): number {
  return toDegrees(Math.atan2(toRadians(dipDeg), Math.sqrt(cosDeg(latDeg))));
}

export function localField(vectorNt: Vector3, point: GeoPoint): LocalField {
  const strengthNt = norm(vectorNt);
  const sinDip = strengthNt > 0 ? -dot(vectorNt, unitVectorTo(point)) / strengthNt : 0;
  const dipDeg = toDegrees(Math.asin(Math.max(-1, Math.min(1, sinDip))));
  return {
    strengthNt,
    gyrofrequencyMhz: GYROFREQUENCY_MHZ_PER_NT * strengthNt,
    dipDeg,
    modipDeg: modifiedDipDeg(dipDeg, point.latDeg),
  };
}

function overSphere(name: string, vectorNt: (position: Vector3) => Vector3): MagneticField {
  return {
    name,
    vectorNt,
    at: (point, heightKm) =>
      localField(vectorNt(scale(unitVectorTo(point), EARTH_RADIUS_KM + heightKm)), point),
  };
}

/** Towards the northern geomagnetic pole of about 2010. */
export const DIPOLE_AXIS = unitVectorTo({ latDeg: 80, lonDeg: -72.2 });

export function latitudeAboutDeg(axis: Vector3, point: GeoPoint): number {
  return toDegrees(Math.asin(Math.max(-1, Math.min(1, dot(axis, unitVectorTo(point))))));
}

/** A centred, tilted dipole. Its strength is given on the ground at the magnetic equator. */
export function dipoleField(equatorialNt = 30_000): MagneticField {
  return overSphere('dipole', (position) => {
    const radiusKm = norm(position);
    const strengthNt = equatorialNt * (EARTH_RADIUS_KM / radiusKm) ** 3;
    const outward = (-3 * strengthNt * dot(DIPOLE_AXIS, position)) / radiusKm ** 2;
    return combine(strengthNt, DIPOLE_AXIS, outward, position);
  });
}

/** The same vector everywhere: the one that points north and dips by `dipDeg` at `point`. */
export function uniformField(point: GeoPoint, strengthNt: number, dipDeg: number): MagneticField {
  checkWithin("the field's strength", strengthNt, 0, 1e5, ' nT');
  checkWithin("the field's dip", dipDeg, -90, 90, '°');
  const vector = scale(directionFrom(point, 0, -dipDeg), strengthNt);
  return overSphere(`uniform, ${strengthNt} nT at a dip of ${dipDeg}°`, () => vector);
}
