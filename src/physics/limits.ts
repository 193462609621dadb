import { InputError } from '../errors.ts';
import type { GeoPoint } from './geometry.ts';

/** Refuses a value outside [minimum, maximum], and NaN. */
export function checkWithin(name: string, value: number, minimum: number, maximum: number, unit = ''): void {
  if (value >= minimum && value <= maximum) return;
  throw new InputError(`${name} must be from ${minimum} to ${maximum}${unit}, not ${value}.`);
}

export function checkCount(name: string, value: number, maximum: number): void {
  if (Number.isInteger(value) && value >= 1 && value <= maximum) return;
  throw new InputError(`${name} must be a whole number from 1 to ${maximum}, not ${value}.`);
}

export function checkPoint({ latDeg, lonDeg }: GeoPoint): void {
  checkWithin('the latitude', latDeg, -90, 90, '°');
  checkWithin('the longitude', lonDeg, -360, 360, '°');
}
