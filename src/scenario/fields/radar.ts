/** The radar itself: what it sends, through which antennas, and how it processes the echoes. */
import { WINDOW_NAMES } from '../../dsp/windows.ts';
import { BEAM_SHAPES } from '../../physics/antenna.ts';
import { POLARISATIONS } from '../../physics/polarisation.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { AZIMUTH, BEAMWIDTH, ELEVATION, HF, LOSS } from './quantities.ts';

export const TRANSMITTER = {
  frequencyHz: param.number({ description: 'The carrier, such as 14e6 for 14 MHz.', ...HF }),
  powerW: param.number({ description: 'The power during a pulse.', unit: 'W', minimum: 1e-6, maximum: 1e9 }),
  channelsHz: param.list(param.number({ description: 'A frequency, such as 14e6 for 14 MHz.', ...HF }), {
    description: 'The frequencies that are free to use. By default 3 to 30 MHz in steps of 0.5 MHz.',
    minItems: 1,
    maxItems: 1000,
    optional: true,
  }),
};

const PATTERN_POINT = {
  elevationDeg: param.number({ description: 'An elevation.', ...ELEVATION }),
  relativeDb: param.number({
    description: 'The gain there, less gainDb.',
    unit: 'dB',
    minimum: -200,
    maximum: 60,
  }),
};

const ANTENNA = {
  gainDb: param.number({
    description: 'The peak gain, over the ground at the site.',
    unit: 'dBi',
    minimum: -60,
    maximum: 60,
  }),
  azimuthBeamwidthDeg: param.number({ description: 'Between the half-power points.', ...BEAMWIDTH }),
  elevationDeg: param.number({
    description: 'Where a beam in elevation points.',
    ...ELEVATION,
    optional: true,
  }),
  elevationBeamwidthDeg: param.number({
    description: 'The width of that beam. Without one, the gain is the same at all elevations.',
    ...BEAMWIDTH,
    optional: true,
  }),
  shape: param.choice(BEAM_SHAPES, { description: 'The shape of the beam.', default: 'gaussian' }),
  sidelobeDb: param.number({
    description: 'The floor of the pattern, relative to its peak.',
    unit: 'dB',
    minimum: -200,
    maximum: 0,
    default: -30,
  }),
  elevationPattern: param.list(param.object(PATTERN_POINT, { description: 'A point of the pattern.' }), {
    description: 'A fixed pattern in elevation, interpolated in dB.',
    minItems: 1,
    optional: true,
  }),
};

export const ANTENNAS = {
  azimuthDeg: param.number({
    description: 'Where both beams point. By default at the first ship.',
    ...AZIMUTH,
    optional: true,
  }),
  polarisation: param.choice(POLARISATIONS, { description: 'Of both antennas.', default: 'vertical' }),
  transmit: param.object(ANTENNA, { description: 'The transmitting antenna.' }),
  receive: param.object(ANTENNA, {
    description: 'The receiving antenna. By default like the other.',
    optional: true,
  }),
};

export const WAVEFORM = {
  code: param.text({ description: 'As for code-source, such as barker13, golay16 or chirp.' }),
  bandwidthHz: param.number({
    description: 'The chip rate of a code, or the sweep of a chirp.',
    unit: 'Hz',
    minimum: 100,
    maximum: 1e6,
  }),
  pulseS: param.number({
    description: 'The length of a chirp.',
    unit: 's',
    exclusiveMinimum: 0,
    optional: true,
  }),
  prfHz: param.number({ description: 'Pulses a second.', unit: 'Hz', minimum: 0.1, maximum: 1e4 }),
  pulses: param.integer({ description: 'Pulses in a dwell.', minimum: 1, maximum: 65_536 }),
};

export const PROCESSING = {
  window: param.choice(WINDOW_NAMES, {
    description: 'The window before the Doppler transform.',
    default: 'kaiser',
  }),
  kaiserBeta: param.number({
    description: 'For the Kaiser window. By default 7.',
    minimum: 0,
    maximum: 100,
    optional: true,
  }),
  windowSidelobeDb: param.number({
    description: 'For the Chebyshev and Taylor windows: how far down the sidelobes are. By default 50.',
    unit: 'dB',
    minimum: 20,
    maximum: 150,
    optional: true,
  }),
  pfa: param.number({
    description: 'The probability of a false alarm in a cell.',
    minimum: 1e-20,
    maximum: 0.1,
    default: 1e-6,
  }),
  requiredPd: param.number({
    description: 'The Pd from which a ship counts as detectable.',
    exclusiveMinimum: 0.1,
    maximum: 0.9999,
    default: 0.5,
  }),
  lossDb: param.number({
    description: 'An allowance in predictions for straddling and CFAR.',
    ...LOSS,
    default: 0,
  }),
};

export type AntennaFields = ParamValues<typeof ANTENNA>;
