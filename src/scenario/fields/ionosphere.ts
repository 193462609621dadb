import { IONOSPHERE_MODELS } from '../../formats/load-ionosphere.ts';
import { HIGHEST_RZ12 } from '../../physics/ionosphere/solar-indices.ts';
import { param } from '../../runtime/params.ts';
import { AZIMUTH, PLACE } from './quantities.ts';

const DISTURBANCE = {
  amplitudePercent: param.number({
    description: 'The largest change in density.',
    unit: '%',
    minimum: 0,
    maximum: 100,
  }),
  wavelengthKm: param.number({ description: 'Along the ground.', unit: 'km', minimum: 5, maximum: 1e6 }),
  periodS: param.number({
    description: 'Its phase is 0 at the site at the scenario’s time.',
    unit: 's',
    minimum: 1,
    maximum: 1e6,
  }),
  towardDeg: param.number({ description: 'Where it travels to.', ...AZIMUTH }),
};

export const IONOSPHERE = {
  model: param.choice(IONOSPHERE_MODELS, {
    description: 'By default IRI where its files are installed, and else the built-in model.',
    optional: true,
  }),
  rz12: param.number({
    description: 'The smoothed sunspot number. By default from the index file.',
    minimum: 0,
    maximum: HIGHEST_RZ12,
    optional: true,
  }),
  foF2Mhz: param.number({
    description: 'A measured foF2, to which the model is scaled.',
    unit: 'MHz',
    minimum: 0.5,
    maximum: 30,
    optional: true,
  }),
  hmF2Km: param.number({
    description: 'A measured hmF2, to which the model is scaled.',
    unit: 'km',
    minimum: 150,
    maximum: 700,
    optional: true,
  }),
  ionosonde: param.object(PLACE, {
    description: 'Where they were measured. By default at the site.',
    optional: true,
  }),
  profile: param.path({ description: 'A CSV of height and plasma frequency, for the rays.', optional: true }),
  grid: param.path({ description: 'The same by latitude and longitude.', optional: true }),
  disturbance: param.object(DISTURBANCE, { description: 'A travelling disturbance.', optional: true }),
};
