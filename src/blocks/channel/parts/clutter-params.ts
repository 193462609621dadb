import type { AmplitudeLaw } from '../../../dsp/channel/amplitude-law.ts';
import { type Surface, scattererGrid } from '../../../dsp/channel/clutter.ts';
import type { SpectralLine } from '../../../dsp/channel/gaussian-line.ts';
import type { Medium } from '../../../dsp/channel/medium.ts';
import { seaLines } from '../../../dsp/channel/sea-spectrum.ts';
import { dbToPowerRatio, rangeToRoundTripS } from '../../../dsp/units.ts';
import { seaEcho } from '../../../physics/sea.ts';
import { Refusal, type Warn } from '../../../runtime/block.ts';
import { type ParamValues, param } from '../../../runtime/params.ts';
import type { SamplesDescription } from '../../../runtime/streams.ts';
import { refuseUnused } from '../../unused-params.ts';
import { warnOfRange } from './echo-warnings.ts';
import { requireCarrier, requireReachable, requireTiming } from './medium.ts';
import { RCS_BOUNDS } from './target-params.ts';

const MOST_SCATTERERS = 100_000;
const SEA_TEXTURE_S = 100;

export const SPREAD_BOUNDS = { unit: 'Hz', minimum: 0, maximum: 100 } as const;

const extentParams = {
  minRangeKm: param.number({ description: 'Where the clutter begins.', unit: 'km', minimum: 0 }),
  maxRangeKm: param.number({ description: 'Where it ends.', unit: 'km', exclusiveMinimum: 0 }),
  rcsDbsm: param.number({
    description: 'The mean cross-section of one resolution cell, c/2B deep.',
    ...RCS_BOUNDS,
  }),
};

export const amplitudeParams = {
  distribution: param.choice(['rayleigh', 'k', 'weibull', 'log-normal', 'log-normal-texture'], {
    description:
      'The law of the amplitude. All keep the Doppler spectrum but log-normal, which smears 1 % of the power (more below 4 dB); ' +
      'log-normal-texture keeps it, and is Rayleigh speckle on a log-normal level.',
    default: 'rayleigh',
  }),
  shape: param.number({
    description: 'For k, ν; for weibull, the shape of the amplitude, from 0.5 to 2. Less is spikier.',
    minimum: 0.1,
    maximum: 100,
    optional: true,
  }),
  spreadDb: param.number({
    description: 'For the log-normal laws: the standard deviation of the log-normal level.',
    unit: 'dB',
    minimum: 1,
    maximum: 15,
    optional: true,
  }),
  textureS: param.number({
    description: `The correlation time of the slow level behind a law other than Rayleigh. Left out, it is ${SEA_TEXTURE_S} s at sea, and on land the level never changes.`,
    unit: 's',
    minimum: 0.01,
    optional: true,
  }),
};

export const seaParams = {
  ...extentParams,
  repeats: param.boolean({
    description: 'Makes every scan meet exactly the same sea, as no real sea does.',
    default: false,
  }),
  braggRatioDb: param.number({
    description:
      'The approaching Bragg line over the receding one. Give this or windAngleDeg; with neither they are equal.',
    unit: 'dB',
    minimum: -200,
    maximum: 200,
    optional: true,
  }),
  windAngleDeg: param.number({
    description:
      'Where the wind blows from, measured from the beam: 0 blows towards the radar, 180 away from it.',
    unit: 'deg',
    minimum: -360,
    maximum: 360,
    optional: true,
  }),
  currentKmh: param.number({
    description: 'The radial speed of the surface current, positive towards the radar.',
    unit: 'km/h',
    minimum: -100,
    maximum: 100,
    default: 0,
  }),
  grazingDeg: param.number({
    description: 'The angle at which the wave meets the sea.',
    unit: 'deg',
    minimum: 0,
    exclusiveMaximum: 90,
    default: 0,
  }),
  braggSpreadHz: param.number({
    description: 'The standard deviation of each Bragg line.',
    ...SPREAD_BOUNDS,
    default: 0.005,
  }),
  continuumDb: param.number({
    description:
      'The power of the second-order continuum relative to the Bragg lines, often −30 to −20. None if left out.',
    unit: 'dB',
    minimum: -200,
    maximum: 20,
    optional: true,
  }),
  ...amplitudeParams,
};

export const landParams = {
  ...extentParams,
  spreadHz: param.number({
    description: 'The standard deviation of its line at 0 Hz.',
    ...SPREAD_BOUNDS,
    default: 0,
  }),
  ...amplitudeParams,
};

type ExtentValues = ParamValues<typeof extentParams>;
type AmplitudeValues = ParamValues<typeof amplitudeParams>;
type SeaValues = ParamValues<typeof seaParams>;

function lawOf(values: AmplitudeValues, prefix: string): AmplitudeLaw {
  const { distribution: name } = values;
  const needed = name === 'k' || name === 'weibull' ? 'shape' : 'spreadDb';
  const unused = (['shape', 'spreadDb', 'textureS'] as const).filter(
    (other) => name === 'rayleigh' || (other !== needed && other !== 'textureS'),
  );
  refuseUnused(values, unused, `when distribution is ${name}`, prefix);
  if (name === 'rayleigh') return { name };
  const value = values[needed];
  if (value === undefined) {
    throw new Refusal(`the ${name} distribution needs ${needed}`, {
      param: `${prefix}distribution`,
      suggestion: `Add ${needed} beside it.`,
    });
  }
  if (name === 'weibull' && (value < 0.5 || value > 2)) {
    throw new Refusal('the shape of Weibull clutter must be from 0.5 to 2, which is Rayleigh', {
      param: `${prefix}shape`,
    });
  }
  return { name, [needed]: value } as AmplitudeLaw;
}

export function seaAmplitudesOf(values: AmplitudeValues, prefix: string): Pick<Surface, 'law' | 'textureS'> {
  return { law: lawOf(values, prefix), textureS: values.textureS ?? SEA_TEXTURE_S };
}

function extentOf(
  values: ExtentValues,
  medium: Medium,
  prefix: string,
  lossDb: number,
): Pick<Surface, 'fromDelayS' | 'toDelayS' | 'powerGain'> {
  const { minRangeKm, maxRangeKm } = values;
  const param = `${prefix}maxRangeKm`;
  if (maxRangeKm <= minRangeKm) {
    throw new Refusal(`the clutter must end beyond ${minRangeKm} km, where it begins`, { param });
  }
  requireReachable(medium, maxRangeKm, param);
  const [fromDelayS, toDelayS] = [minRangeKm, maxRangeKm].map(rangeToRoundTripS);
  const { count } = scattererGrid(medium, fromDelayS, toDelayS);
  if (count > MOST_SCATTERERS) {
    throw new Refusal(`this clutter needs ${count} scatterers, and ${MOST_SCATTERERS} is the most`, {
      param,
      suggestion: 'Narrow its ranges, or lower the bandwidth.',
    });
  }
  const gainPerS = dbToPowerRatio(values.rcsDbsm - lossDb) * medium.bandwidthHz;
  return { fromDelayS, toDelayS, powerGain: (fromS, toS) => gainPerS * (toS - fromS) };
}

function braggLinesOf(values: SeaValues, medium: Medium, prefix: string): SpectralLine[] {
  const { windAngleDeg, grazingDeg, currentKmh, braggSpreadHz, continuumDb } = values;
  requireCarrier(medium, 'the Bragg frequency', prefix.slice(0, -1) || undefined);
  if (windAngleDeg !== undefined) refuseUnused(values, ['braggRatioDb'], 'beside windAngleDeg', prefix);
  // The beam looks north. The speed of the wind sets only the level, which rcsDbsm gives here.
  const echo = seaEcho(
    { windSpeedMPerS: 1, windFromDeg: windAngleDeg, currentMPerS: currentKmh / 3.6, currentTowardDeg: 180 },
    { frequencyHz: medium.carrierHz, grazingDeg, rayAzimuthDeg: 0 },
  );
  return seaLines({
    braggHz: echo.braggHz,
    spreadHz: braggSpreadHz,
    braggRatio: dbToPowerRatio(values.braggRatioDb ?? echo.braggRatioDb),
    currentHz: echo.currentShiftHz,
    continuumRatio: continuumDb === undefined ? 0 : dbToPowerRatio(continuumDb),
  });
}

/** `prefix` leads from the block's parameters to these, and `lossDb` is what the echo loses on its way. */
export function seaOf(values: SeaValues, medium: Medium, prefix = '', lossDb = 0): Surface {
  if (values.repeats) requireTiming(medium, 'a sea that repeats', `${prefix}repeats`);
  const lines = braggLinesOf(values, medium, prefix);
  return {
    ...extentOf(values, medium, prefix, lossDb),
    ...seaAmplitudesOf(values, prefix),
    lines,
    repeats: values.repeats,
  };
}

export function landOf(
  values: ParamValues<typeof landParams>,
  medium: Medium,
  prefix = '',
  lossDb = 0,
): Surface {
  return {
    ...extentOf(values, medium, prefix, lossDb),
    lines: [{ frequencyHz: 0, spreadHz: values.spreadHz, power: 1 }],
    law: lawOf(values, prefix),
    textureS: values.textureS ?? Number.POSITIVE_INFINITY,
    repeats: false,
  };
}

/** Clutter under a pulse is only lost, but clutter from past the next pulse folds onto nearer cells. */
export function warnOfFolding(
  values: ExtentValues,
  input: SamplesDescription,
  prefix: string,
  warn: Warn,
): void {
  if (rangeToRoundTripS(values.maxRangeKm) <= (input.facts.timing?.periodS ?? Number.POSITIVE_INFINITY)) {
    return;
  }
  warnOfRange(input, 'the clutter', values.maxRangeKm, `${prefix}maxRangeKm`, warn);
}
