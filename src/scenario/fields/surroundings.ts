/** What weakens an echo or hides it: noise, losses and the sea. */
import { MAN_MADE_CATEGORIES } from '../../physics/noise.ts';
import { param } from '../../runtime/params.ts';
import { AZIMUTH, LOSS } from './quantities.ts';

export const NOISE = {
  manMade: param.choice(MAN_MADE_CATEGORIES, {
    description: 'The surroundings of the receiver.',
    default: 'rural',
  }),
  receiverFigureDb: param.number({ description: 'The noise figure of the receiver.', ...LOSS, default: 9 }),
  externalFigureDb: param.number({
    description: 'Measured outside noise above kT₀b, in place of P.372.',
    ...LOSS,
    optional: true,
  }),
};

export const LOSSES = {
  systemDb: param.number({
    description: 'Feeders and whatever else weakens the echo and not the noise.',
    ...LOSS,
    default: 0,
  }),
  faradayRotation: param.boolean({
    description: 'Whether the ionosphere turns the polarisation.',
    default: true,
  }),
  polarisationDb: param.number({
    description: 'A two-way polarisation loss, in place of the computed one.',
    ...LOSS,
    optional: true,
  }),
};

export const SEA = {
  state: param.integer({
    description: 'The sea state. By default 3, unless a wind speed is given.',
    minimum: 0,
    maximum: 10,
    optional: true,
  }),
  windSpeedMPerS: param.number({
    description: 'The wind at 10 m, in place of the state.',
    unit: 'm/s',
    minimum: 0,
    maximum: 100,
    optional: true,
  }),
  windFromDeg: param.number({
    description: 'Where it blows from. Without it the Bragg lines are equal.',
    ...AZIMUTH,
    optional: true,
  }),
  scattering: param.choice(['barrick', 'published-table'], {
    description: "Where σ₀ comes from. By default Barrick's theory.",
    optional: true,
  }),
  sigma0Db: param.number({
    description: 'A given σ₀, in place of either.',
    unit: 'dB',
    minimum: -200,
    maximum: 30,
    optional: true,
  }),
  currentMPerS: param.number({
    description: 'The surface current.',
    unit: 'm/s',
    minimum: 0,
    maximum: 10,
    default: 0,
  }),
  currentTowardDeg: param.number({ description: 'Where it flows to.', ...AZIMUTH, optional: true }),
  braggSpreadHz: param.number({
    description: 'The standard deviation of each Bragg line.',
    unit: 'Hz',
    minimum: 0,
    maximum: 10,
    default: 0.005,
  }),
  continuumDb: param.number({
    description: 'The second-order echo, relative to the lines.',
    unit: 'dB',
    minimum: -200,
    maximum: 20,
    default: -25,
  }),
};
