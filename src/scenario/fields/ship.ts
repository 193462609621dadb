import { VESSEL_TYPES } from '../../formats/cross-section-file.ts';
import { FLUCTUATIONS } from '../../physics/link/ship.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { AZIMUTH, GROUND_RANGE, LATITUDE, LONGITUDE, numberOrText, RCS } from './quantities.ts';

export const SHIP = {
  name: param.text({ description: 'What results call it.', optional: true }),
  type: param.choice(VESSEL_TYPES, {
    description: 'A vessel whose cross-sections come with Skywave.',
    optional: true,
  }),
  rcsDbsm: param.number({ description: 'One cross-section for every look, in place of the type.', ...RCS }),
  rcsFile: param.path({
    description: 'A CSV table or a NEC-2 listing, in place of the type.',
    optional: true,
  }),
  rcsConvention: param.choice(['sky-wave', 'ground-wave'], {
    description:
      'Of rcsDbsm or rcsFile. A ground-wave value leaves out the reflection in the sea, and gains 12 dB.',
    optional: true,
  }),
  fluctuation: param.choice(FLUCTUATIONS, { description: 'How the cross-section varies.', default: 'none' }),
  groundRangeKm: param.number({ description: 'From the site.', ...GROUND_RANGE, optional: true }),
  bearingDeg: param.number({
    description: 'From the site. By default along the beam.',
    ...AZIMUTH,
    optional: true,
  }),
  latDeg: numberOrText(`In place of range and bearing. ${LATITUDE}`, 'optional'),
  lonDeg: numberOrText(LONGITUDE, 'optional'),
  headingDeg: param.number({
    description: 'Where the bow points, clockwise from north.',
    ...AZIMUTH,
    optional: true,
  }),
  speedKmh: param.number({
    description: 'Along the heading.',
    unit: 'km/h',
    minimum: 0,
    maximum: 5000,
    optional: true,
  }),
  radialSpeedKmh: param.number({
    description: 'Straight towards the site, in place of speedKmh. A heading then only turns the hull.',
    unit: 'km/h',
    minimum: -5000,
    maximum: 5000,
    optional: true,
  }),
  track: param.path({
    description: 'A CSV of time, latitude and longitude, in place of position and speed.',
    optional: true,
  }),
  mmsi: numberOrText('Which ship of the track file. By default all of them.', 'optional'),
};

export type ShipFields = ParamValues<typeof SHIP>;
