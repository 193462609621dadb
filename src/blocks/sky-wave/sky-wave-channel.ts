import { type NoiseModel, RadioNoise } from '../../dsp/channel/radio-noise.ts';
import { dbToPowerRatio } from '../../dsp/units.ts';
import { shipEchoesOf } from '../../physics/link/look-echoes.ts';
import { noiseOf } from '../../physics/link/sky.ts';
import { Survey } from '../../physics/link/survey.ts';
import { remembered } from '../../remembered.ts';
import { type DescribeContext, defineBlock, Refusal } from '../../runtime/block.ts';
import { type Param, type ParamValues, param } from '../../runtime/params.ts';
import { amplitudeParams, seaAmplitudesOf } from '../channel/parts/clutter-params.ts';
import { dopplerEffectsOf, fadingParams } from '../channel/parts/ionosphere-params.ts';
import { propagatingMediumOf } from '../channel/parts/medium.ts';
import { checkImpulses, noiseCharacterParams } from '../channel/parts/noise-params.ts';
import {
  describeTruth,
  echoWorker,
  samplesAndTruthOut,
  samplesIn,
  withTruth,
} from '../channel/parts/workers.ts';
import { refuseUnused } from '../unused-params.ts';
import type { ScenarioRun } from './facts.ts';
import { readScenario, runParams, scenarioRunOf, scheduleOf } from './scenario-params.ts';
import { shipTruthOf, warnOfBeam, warnOfClutter, warnOfShips } from './ship-truth.ts';
import { SkyWavePath, type SkyWaveSettings } from './sky-wave-path.ts';

const HF_BAND_HZ = [2e6, 30e6];

const riseParam = (layer: string): Param<number, number, 'defaulted'> =>
  param.number({
    description: `How fast the ${layer} layer rises. It shifts the Doppler of each mode by its elevation.`,
    unit: 'm/s',
    minimum: -1000,
    maximum: 1000,
    default: 0,
  });

const PARAMS = {
  withSea: param.boolean({ description: 'Whether the sea echoes.', default: true }),
  withNoise: param.boolean({ description: 'Whether noise is added.', default: true }),
  sea: param.object(amplitudeParams, {
    description: 'The law of the sea’s amplitude. Rayleigh if left out.',
    optional: true,
  }),
  noise: param.object(noiseCharacterParams, {
    description: 'How the noise varies. Steady and Gaussian if left out.',
    optional: true,
  }),
  ionosphere: param.object(
    { eRiseMPerS: riseParam('E'), fRiseMPerS: riseParam('F'), ...fadingParams },
    { description: 'The motion of the ionosphere. Each path fades and wanders by itself.', default: {} },
  ),
  scenario: param.path({
    description: 'A scenario file, for an input that does not come from a scenario-transmitter.',
    optional: true,
  }),
  ...runParams,
};

type Values = ParamValues<typeof PARAMS>;

/** The carrier and the pulses are those of the input, whatever the file says. */
function ownRun({
  params,
  inputs,
  dataDirectory,
  warn,
}: DescribeContext<typeof PARAMS, typeof samplesIn>): ScenarioRun {
  const { scenario: file, set = {} } = params;
  const { waveform, timing, carrierHz = 0 } = inputs.in.facts;
  if (file === undefined) {
    throw new Refusal('there is no scenario', {
      suggestion: 'Feed it from a scenario-transmitter, or give scenario.',
    });
  }
  if (!waveform || !timing || carrierHz < HF_BAND_HZ[0] || carrierHz > HF_BAND_HZ[1]) {
    throw new Refusal('the input must be pulses on a carrier of 2 to 30 MHz', {
      suggestion: 'Put a pulse-gate and an upconverter before this block.',
    });
  }
  const loaded = readScenario(file, set, dataDirectory);
  for (const warning of loaded.warnings) warn(warning, { param: 'scenario' });
  const dwell = { waveform, prfHz: 1 / timing.periodS, pulses: timing.pulsesPerScan };
  const scenario = { ...loaded, frequencyHz: carrierHz, dwell };
  return { file, set, survey: new Survey(scenario, scheduleOf(params, scenario)) };
}

function settingsOf(values: Values, survey: Survey): SkyWaveSettings {
  const { eRiseMPerS, fRiseMPerS, ...fading } = values.ionosphere;
  const motion = { E: eRiseMPerS, F: fRiseMPerS };
  if (!values.withSea) refuseUnused(values, ['sea'], 'when withSea is false');
  return {
    survey,
    motion,
    fading: dopplerEffectsOf({ ...fading, shiftHz: 0 }, 'ionosphere.'),
    sea: values.withSea ? seaAmplitudesOf(values.sea ?? { distribution: 'rayleigh' }, 'sea.') : undefined,
    shipsIn: remembered((scan: number) => {
      const look = survey.lookAt(scan);
      return shipEchoesOf(look, survey.skyAt(look.skyS), motion);
    }, 2),
  };
}

/** P.372 gives the median of the level, and the mean of a log-normal lies above it. */
function noiseModelOf({ noise = {} }: Values, survey: Survey): NoiseModel {
  const sigma = Math.log(dbToPowerRatio(noise.level?.spreadDb ?? 0));
  const densityWPerHz = (scan: number): number => {
    const { scenario, skyS } = survey.lookAt(scan);
    return noiseOf(scenario, survey.skyAt(skyS)).densityWPerHz * Math.exp(sigma ** 2 / 2);
  };
  return { ...noise, densityWPerHz };
}

export const skyWaveChannel = defineBlock({
  type: 'sky-wave-channel',
  summary: 'The channel of a scenario: ships and sea by every mode through the ionosphere, in P.372 noise.',
  details:
    'Delays, losses and Dopplers come from traced rays and the budget of "skywave link". The input is the power at ' +
    'the transmitting antenna, and the output that at the receiving one: both antenna gains and the receiver’s ' +
    'own noise are applied here. `truth` has each ship in the receive beam once, by its strongest path.',
  params: PARAMS,
  inputs: samplesIn,
  outputs: samplesAndTruthOut,

  describe(context) {
    const { params, inputs, warn } = context;
    const inherited = inputs.in.facts.scenario;
    if (inherited) {
      refuseUnused(
        params,
        ['scenario', 'set', 'revisitS', 'skyUpdateS'],
        'after a scenario-transmitter, which sets it',
      );
    }
    if (!params.withNoise) refuseUnused(params, ['noise'], 'when withNoise is false');
    checkImpulses(params.noise?.impulses, propagatingMediumOf(inputs.in), 'noise.');
    const scenario = inherited ?? ownRun(context);
    const { survey } = settingsOf(params, scenario.survey);
    if (!survey.schedule.isSearch) warnOfBeam(survey.lookAt(0), warn);
    const correlation = params.withNoise ? undefined : inputs.in.correlation;
    const out = { ...inputs.in, correlation, facts: { ...inputs.in.facts, scenario } };
    return { out, truth: describeTruth(out) };
  },

  create(context) {
    const { params, inputs, outputs, random, arena, warn } = context;
    const medium = propagatingMediumOf(inputs.in);
    const { survey } = scenarioRunOf(outputs.out.facts);
    const settings = settingsOf(params, survey);
    // These need rays, which would triple the time of a check.
    if (!survey.schedule.isSearch) {
      const look = survey.lookAt(0);
      warnOfShips(look, settings.shipsIn(0), inputs.in, warn);
      if (params.withSea) warnOfClutter(look, survey.skyAt(look.skyS), settings.shipsIn(0), warn);
    }
    const path = new SkyWavePath(medium, settings, random.fork('paths'));
    const noise = params.withNoise
      ? [new RadioNoise(medium, noiseModelOf(params, survey), random.fork('noise'), arena)]
      : [];
    const worker = withTruth(echoWorker(context, medium, path, noise), medium, (scan) =>
      shipTruthOf(survey.lookAt(scan), settings.shipsIn(scan)),
    );
    return { ...worker, close: () => path.release() };
  },
});
