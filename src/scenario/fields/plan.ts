import { LONGEST_HOP_KM } from '../../physics/link/ray-fan.ts';
import { param } from '../../runtime/params.ts';
import { AZIMUTH, GROUND_RANGE, RCS } from './quantities.ts';

export const PLAN = {
  fromAzimuthDeg: param.number({
    description: 'The left edge of the sector. By default 45° left of the beam.',
    ...AZIMUTH,
    optional: true,
  }),
  toAzimuthDeg: param.number({
    description: 'Its right edge. By default 45° right of the beam.',
    ...AZIMUTH,
    optional: true,
  }),
  minGroundRangeKm: param.number({
    description: 'Its near edge.',
    ...GROUND_RANGE,
    maximum: LONGEST_HOP_KM,
    default: 1000,
  }),
  maxGroundRangeKm: param.number({
    description: 'Its far edge.',
    ...GROUND_RANGE,
    maximum: LONGEST_HOP_KM,
    default: 3000,
  }),
  dirDepthKm: param.number({
    description: 'The greatest depth of a DIR.',
    unit: 'km',
    minimum: 50,
    maximum: 2000,
    default: 500,
  }),
  retuneS: param.number({
    description: 'Dead time between dwells.',
    unit: 's',
    minimum: 0,
    maximum: 3600,
    default: 0,
  }),
  referenceRcsDbsm: param.number({
    description: 'The ship to plan for. By default the first, averaged over aspect.',
    ...RCS,
  }),
};
