import type { Fluctuation, FluctuationLaw } from '../../../dsp/channel/fluctuation.ts';
import type { Medium } from '../../../dsp/channel/medium.ts';
import { Refusal } from '../../../runtime/block.ts';
import { type ParamValues, param } from '../../../runtime/params.ts';
import { refuseUnused } from '../../unused-params.ts';
import { requireTiming } from './medium.ts';

const SWERLING = {
  swerling1: { degreesOfFreedom: 2, every: 'scan' },
  swerling2: { degreesOfFreedom: 2, every: 'pulse' },
  swerling3: { degreesOfFreedom: 4, every: 'scan' },
  swerling4: { degreesOfFreedom: 4, every: 'pulse' },
} as const;

const LAW_PARAMS = {
  'chi-square': 'degreesOfFreedom',
  weibull: 'shape',
  rice: 'steadyToRandomDb',
  'log-normal': 'spreadDb',
} as const;

export const fluctuationParams = {
  fluctuation: param.choice(
    [
      'none',
      'swerling1',
      'swerling2',
      'swerling3',
      'swerling4',
      'rayleigh',
      'chi-square',
      'weibull',
      'rice',
      'log-normal',
    ],
    {
      description:
        'How the cross-section varies about its mean. Swerling 1 and 3 change each scan, 2 and 4 each pulse.',
      default: 'none',
    },
  ),
  changesEvery: param.choice(['scan', 'pulse'], {
    description: 'How often a law other than Swerling’s draws a new cross-section. Each scan if left out.',
    optional: true,
  }),
  randomPhase: param.boolean({
    description:
      'Draws a new phase with each cross-section. From pulse to pulse, that spreads the echo over all Dopplers.',
    optional: true,
  }),
  degreesOfFreedom: param.number({
    description: 'For chi-square: 2 is Rayleigh, and more is steadier.',
    minimum: 0.1,
    maximum: 1e6,
    optional: true,
  }),
  shape: param.number({
    description: 'For weibull: the shape of the amplitude. 2 is Rayleigh, and less is spikier.',
    minimum: 0.2,
    maximum: 100,
    optional: true,
  }),
  steadyToRandomDb: param.number({
    description: 'For rice: the power of the steady part over that of the random part.',
    unit: 'dB',
    minimum: -100,
    maximum: 100,
    optional: true,
  }),
  spreadDb: param.number({
    description: 'For log-normal: the standard deviation of the cross-section.',
    unit: 'dB',
    exclusiveMinimum: 0,
    maximum: 20,
    optional: true,
  }),
};

type FluctuationValues = ParamValues<typeof fluctuationParams>;

const DETAILS = ['changesEvery', 'randomPhase', ...Object.values(LAW_PARAMS)] as const;

function lawOf(name: keyof typeof LAW_PARAMS, values: FluctuationValues, prefix: string): FluctuationLaw {
  const needed = LAW_PARAMS[name];
  if (values[needed] !== undefined) return { name, [needed]: values[needed] } as FluctuationLaw;
  throw new Refusal(`${name} fluctuation needs ${needed}`, {
    param: `${prefix}fluctuation`,
    suggestion: `Add ${needed} beside it.`,
  });
}

/** `prefix` leads from the block's parameters to these, such as `targets.0.`. */
export function fluctuationOf(
  values: FluctuationValues,
  medium: Medium,
  prefix: string,
): Fluctuation | undefined {
  const { fluctuation: name, changesEvery = 'scan', randomPhase = false } = values;
  const allow = (...names: (typeof DETAILS)[number][]): void =>
    refuseUnused(
      values,
      DETAILS.filter((detail) => !names.includes(detail)),
      `when fluctuation is ${name}`,
      prefix,
    );
  if (name === 'none') {
    allow();
    return undefined;
  }
  requireTiming(medium, 'a fluctuating target', `${prefix}fluctuation`);
  switch (name) {
    case 'rayleigh':
      allow('changesEvery', 'randomPhase');
      return { law: { name: 'chi-square', degreesOfFreedom: 2 }, every: changesEvery, randomPhase };
    case 'chi-square':
    case 'weibull':
    case 'rice':
    case 'log-normal':
      allow('changesEvery', 'randomPhase', LAW_PARAMS[name]);
      return { law: lawOf(name, values, prefix), every: changesEvery, randomPhase };
    default: {
      allow('randomPhase');
      const { degreesOfFreedom, every } = SWERLING[name];
      return { law: { name: 'chi-square', degreesOfFreedom }, every, randomPhase };
    }
  }
}
