/** Units and bounds that several sections share. */
import type { Param, ParamSchema } from '../../runtime/params.ts';

export const HF = { unit: 'Hz', minimum: 2e6, maximum: 30e6 } as const;
export const AZIMUTH = { unit: 'deg', minimum: -360, maximum: 360 } as const;
export const ELEVATION = { unit: 'deg', minimum: 0, maximum: 90 } as const;
export const BEAMWIDTH = { unit: 'deg', minimum: 0.05, maximum: 360 } as const;
export const LOSS = { unit: 'dB', minimum: 0, maximum: 200 } as const;
export const RCS = { unit: 'dBsm', minimum: -100, maximum: 100, optional: true } as const;
export const GROUND_RANGE = { unit: 'km', minimum: 10, maximum: 20_000 } as const;

export function numberOrText<Is extends 'required' | 'optional'>(
  description: string,
  presence: Is,
): Param<number | string, number | string, Is> {
  // Block parameters have one type each, and JSON Schema allows several.
  return { schema: { type: ['number', 'string'], description } as unknown as ParamSchema, presence };
}

export const LATITUDE = 'Degrees north, or such text as "42.28 S".';
export const LONGITUDE = 'Degrees east, or such text as "63.4 W".';
export const PLACE = {
  latDeg: numberOrText(LATITUDE, 'required'),
  lonDeg: numberOrText(LONGITUDE, 'required'),
};
