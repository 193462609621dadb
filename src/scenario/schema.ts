/** The scenario file, version 1. */
import { WINDOW_NAMES } from '../dsp/windows.ts';
import { VESSEL_TYPES } from '../formats/cross-section-file.ts';
import { IONOSPHERE_MODELS } from '../formats/load-ionosphere.ts';
import { BEAM_SHAPES } from '../physics/antenna.ts';
import { HIGHEST_RZ12 } from '../physics/ionosphere/solar-indices.ts';
import { LONGEST_HOP_KM } from '../physics/link/ray-fan.ts';
import { FLUCTUATIONS } from '../physics/link/ship.ts';
import { MAN_MADE_CATEGORIES } from '../physics/noise.ts';
import { POLARISATIONS } from '../physics/polarisation.ts';
import { objectSchema, type Param, type ParamSchema, type ParamValues, param } from '../runtime/params.ts';

export const SCENARIO_VERSION = 1;

const HF = { unit: 'Hz', minimum: 2e6, maximum: 30e6 } as const;
const AZIMUTH = { unit: 'deg', minimum: -360, maximum: 360 } as const;
const ELEVATION = { unit: 'deg', minimum: 0, maximum: 90 } as const;
const BEAMWIDTH = { unit: 'deg', minimum: 0.05, maximum: 360 } as const;
const LOSS = { unit: 'dB', minimum: 0, maximum: 200 } as const;
const RCS = { unit: 'dBsm', minimum: -100, maximum: 100, optional: true } as const;
const GROUND_RANGE = { unit: 'km', minimum: 10, maximum: 20_000 } as const;

function numberOrText<Is extends 'required' | 'optional'>(
  description: string,
  presence: Is,
): Param<number | string, number | string, Is> {
  // Block parameters have one type each, and JSON Schema allows several.
  return { schema: { type: ['number', 'string'], description } as unknown as ParamSchema, presence };
}

const LATITUDE = 'Degrees north, or such text as "42.28 S".';
const LONGITUDE = 'Degrees east, or such text as "63.4 W".';
const PLACE = { latDeg: numberOrText(LATITUDE, 'required'), lonDeg: numberOrText(LONGITUDE, 'required') };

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

const TRANSMITTER = {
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

const ANTENNAS = {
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

const WAVEFORM = {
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

const PROCESSING = {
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

const NOISE = {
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

const LOSSES = {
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

const SEA = {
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

const SHIP = {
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

const PLAN = {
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

const SCENARIO = {
  $schema: param.text({ description: 'For editors.', optional: true }),
  version: param.integer({ description: `The version of this format: ${SCENARIO_VERSION}.`, minimum: 1 }),
  description: param.text({ description: 'What the scenario is about.', optional: true }),
  site: param.object(PLACE, { description: 'Where the radar stands.' }),
  time: param.text({ description: 'Such as "2010-06-15T15:00Z". It is UTC unless it has an offset.' }),
  ionosphere: param.object(IONOSPHERE, { description: 'The model and the solar activity.', default: {} }),
  transmitter: param.object(TRANSMITTER, { description: 'Frequency and power.' }),
  antennas: param.object(ANTENNAS, { description: 'Gains and beams.' }),
  waveform: param.object(WAVEFORM, { description: 'The pulse and the dwell.' }),
  processing: param.object(PROCESSING, {
    description: 'What predictions assume of the processing.',
    default: {},
  }),
  noise: param.object(NOISE, { description: 'Noise at the receiver.', default: {} }),
  losses: param.object(LOSSES, { description: 'Losses besides those of the path.', default: {} }),
  sea: param.object(SEA, { description: 'Waves, wind and current.', default: {} }),
  ships: param.list(param.object(SHIP, { description: 'A ship.' }), {
    description: 'The targets.',
    maxItems: 10_000,
    default: [],
  }),
  plan: param.object(PLAN, { description: 'The area that skywave plan searches.', default: {} }),
};

export const scenarioSchema: ParamSchema = objectSchema(SCENARIO);

/** A scenario as its file has it, with the defaults filled in. */
export type ScenarioFields = ParamValues<typeof SCENARIO>;
export type ShipFields = ParamValues<typeof SHIP>;
export type AntennaFields = ParamValues<typeof ANTENNA>;

/** Ways of giving the same thing, by section. A section takes fields from only one way of each list. */
const ALTERNATIVES: Readonly<Record<string, readonly (readonly (readonly string[])[])[]>> = {
  ionosphere: [[['foF2Mhz', 'hmF2Km', 'ionosonde'], ['profile'], ['grid']]],
  sea: [
    [['state'], ['windSpeedMPerS']],
    [['scattering'], ['sigma0Db']],
  ],
  ships: [
    [['type'], ['rcsDbsm'], ['rcsFile']],
    [['type'], ['rcsConvention']],
    [
      ['groundRangeKm', 'bearingDeg'],
      ['latDeg', 'lonDeg'],
      ['track', 'mmsi'],
    ],
    [['speedKmh'], ['radialSpeedKmh'], ['track']],
    [['headingDeg'], ['track']],
  ],
};

/** The settings of the other windows, which do not apply to this one. */
export function foreignToWindow(window: unknown): ('kaiserBeta' | 'windowSidelobeDb')[] {
  if (window === 'kaiser') return ['windowSidelobeDb'];
  return window === 'chebyshev' || window === 'taylor' ? ['kaiserBeta'] : ['kaiserBeta', 'windowSidelobeDb'];
}

/** The fields of a section that cannot stand beside this one. */
export function rivalsOf(section: string, field: string): string[] {
  return (ALTERNATIVES[section] ?? [])
    .filter((ways) => ways.flat().includes(field))
    .flatMap((ways) => ways.filter((way) => !way.includes(field)).flat());
}
