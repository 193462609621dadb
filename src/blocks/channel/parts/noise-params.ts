import type { InterfererModel } from '../../../dsp/channel/interferer.ts';
import type { Medium } from '../../../dsp/channel/medium.ts';
import { dutyOf, type Impulses, type NoiseModel } from '../../../dsp/channel/radio-noise.ts';
import { dbmToWatts } from '../../../dsp/units.ts';
import { Refusal } from '../../../runtime/block.ts';
import { type ParamValues, param } from '../../../runtime/params.ts';
import { fourDigits } from './medium.ts';

const POWER_BOUNDS = { unit: 'dBm', minimum: -400, maximum: 200 } as const;

export const noiseCharacterParams = {
  level: param.object(
    {
      spreadDb: param.number({
        description: 'The standard deviation of the level.',
        unit: 'dB',
        minimum: 0,
        maximum: 15,
      }),
      correlationS: param.number({
        description: 'The time in which it changes.',
        unit: 's',
        minimum: 0.001,
        default: 10,
      }),
    },
    { description: 'Makes the level vary log-normally. It is steady if left out.', optional: true },
  ),
  impulses: param.object(
    {
      rateHz: param.number({
        description: 'The mean number of bursts a second.',
        unit: 'Hz',
        exclusiveMinimum: 0,
      }),
      share: param.number({
        description: 'The part of the noise power that is in the bursts.',
        minimum: 0,
        maximum: 1,
        default: 0.9,
      }),
      shortestS: param.number({
        description: 'The shortest burst.',
        unit: 's',
        minimum: 1e-9,
        default: 30e-6,
      }),
      longestS: param.number({
        description: 'The longest burst.',
        unit: 's',
        minimum: 1e-9,
        default: 250e-6,
      }),
    },
    { description: 'Puts part of the power into bursts at random times, as lightning does.', optional: true },
  ),
};

export const noiseParams = {
  powerDbm: param.number({ description: 'The mean noise power within bandwidthHz.', ...POWER_BOUNDS }),
  bandwidthHz: param.number({
    description:
      'The band in which the power is stated: the waveform’s if left out, or with no waveform the whole stream’s.',
    unit: 'Hz',
    minimum: 1e-3,
    optional: true,
  }),
  ...noiseCharacterParams,
};

export const interfererParams = {
  powerDbm: param.number({ description: 'Its mean power.', ...POWER_BOUNDS }),
  offsetHz: param.number({ description: 'Its frequency less the carrier’s.', unit: 'Hz', default: 0 }),
  spreadHz: param.number({
    description: 'The standard deviation of a Gaussian spectrum. At 0 it is a steady tone.',
    unit: 'Hz',
    minimum: 0,
    default: 0,
  }),
};

export function checkImpulses(impulses: Impulses | undefined, medium: Medium, prefix: string): void {
  if (impulses && impulses.longestS < impulses.shortestS) {
    throw new Refusal(`the longest burst cannot be shorter than the shortest, ${impulses.shortestS} s`, {
      param: `${prefix}impulses.longestS`,
    });
  }
  if (impulses && Math.max(dutyOf(impulses), impulses.rateHz / medium.sampleRateHz) > 0.5) {
    throw new Refusal('these bursts would fill more than half of the samples', {
      param: `${prefix}impulses.rateHz`,
      suggestion: 'Make them rarer or shorter.',
    });
  }
}

export function noiseOf(values: ParamValues<typeof noiseParams>, medium: Medium, prefix: string): NoiseModel {
  const { powerDbm, bandwidthHz = medium.bandwidthHz, level, impulses } = values;
  checkImpulses(impulses, medium, prefix);
  return { densityWPerHz: () => dbmToWatts(powerDbm) / bandwidthHz, level, impulses };
}

export function interfererOf(
  values: ParamValues<typeof interfererParams>,
  medium: Medium,
  prefix: string,
): InterfererModel {
  const { powerDbm, offsetHz, spreadHz } = values;
  const highestHz = medium.sampleRateHz / 2 - medium.offsetHz;
  const lowestHz = highestHz - medium.streamBandHz;
  if (offsetHz <= lowestHz || offsetHz >= highestHz) {
    throw new Refusal(
      `the stream holds only ${fourDigits(lowestHz)} to ${fourDigits(highestHz)} Hz from the carrier`,
      {
        param: `${prefix}offsetHz`,
        suggestion: 'Move the interferer, or raise the sample rate.',
      },
    );
  }
  const widestHz = Math.min(highestHz - offsetHz, offsetHz - lowestHz) / 3;
  if (spreadHz > widestHz) {
    throw new Refusal(
      `a spread above ${fourDigits(widestHz)} Hz would reach past the edge of the stream’s band`,
      {
        param: `${prefix}spreadHz`,
        suggestion: 'Narrow it, or raise the sample rate.',
      },
    );
  }
  return { powerW: dbmToWatts(powerDbm), offsetHz, spreadHz };
}
