import type { DopplerEffects } from '../../../dsp/channel/route.ts';
import { type ParamValues, param } from '../../../runtime/params.ts';
import { refuseUnused } from '../../unused-params.ts';
import { SPREAD_BOUNDS } from './clutter-params.ts';

const WANDER_S = 10;

export const fadingParams = {
  spreadHz: param.number({
    description: 'The standard deviation of a Gaussian Doppler spread, which comes with Rayleigh fading.',
    ...SPREAD_BOUNDS,
    default: 0,
  }),
  wanderDeg: param.number({
    description: 'The r.m.s. of a slow random phase, which smears every line and leaves the level alone.',
    unit: 'deg',
    minimum: 0,
    maximum: 36_000,
    default: 0,
  }),
  wanderS: param.number({
    description: `The correlation time of that phase: ${WANDER_S} s if left out.`,
    unit: 's',
    minimum: 0.01,
    optional: true,
  }),
};

export const ionosphereParams = {
  shiftHz: param.number({
    description: 'The Doppler shift of the round trip, positive while the layer sinks.',
    unit: 'Hz',
    minimum: -1e4,
    maximum: 1e4,
    default: 0,
  }),
  ...fadingParams,
};

export function dopplerEffectsOf(
  values: ParamValues<typeof ionosphereParams>,
  prefix: string,
): DopplerEffects {
  if (values.wanderDeg === 0) refuseUnused(values, ['wanderS'], 'without wanderDeg', prefix);
  return { ...values, wanderS: values.wanderS ?? WANDER_S };
}
