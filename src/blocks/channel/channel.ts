import { Clutter, type Surface } from '../../dsp/channel/clutter.ts';
import { Interferer, type InterfererModel } from '../../dsp/channel/interferer.ts';
import type { Medium } from '../../dsp/channel/medium.ts';
import { type NoiseModel, RadioNoise } from '../../dsp/channel/radio-noise.ts';
import { type DopplerEffects, dopplerModulation, route } from '../../dsp/channel/route.ts';
import { LIMITS } from '../../limits.ts';
import { defineBlock } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { attenuationParam } from './attenuation.ts';
import { landOf, landParams, seaOf, seaParams, warnOfFolding } from './parts/clutter-params.ts';
import { dopplerEffectsOf, ionosphereParams } from './parts/ionosphere-params.ts';
import { propagatingMediumOf } from './parts/medium.ts';
import { interfererOf, interfererParams, noiseOf, noiseParams } from './parts/noise-params.ts';
import { checkTargets, targetsOf, targetsParam, targetsPath, truthOf } from './parts/target-params.ts';
import { describeTruth, echoWorker, samplesAndTruthOut, samplesIn, withTruth } from './parts/workers.ts';

const params = {
  attenuationDb: attenuationParam,
  targets: targetsParam,
  sea: param.object(seaParams, {
    description: 'Bragg clutter from every range of an interval.',
    optional: true,
  }),
  land: param.object(landParams, {
    description: 'Clutter at 0 Hz from every range of an interval.',
    optional: true,
  }),
  ionosphere: param.object(ionosphereParams, {
    description: 'What a moving ionosphere does to every echo.',
    optional: true,
  }),
  noise: param.object(noiseParams, { description: 'White noise at the receiving antenna.', optional: true }),
  interferers: param.list(param.object(interfererParams, { description: 'A narrowband station.' }), {
    description: 'Other stations in the band.',
    maxItems: LIMITS.interferers,
    default: [],
  }),
};

interface Surroundings {
  readonly sea?: Surface;
  readonly land?: Surface;
  readonly ionosphere?: DopplerEffects;
  readonly noise?: NoiseModel;
  readonly interferers: InterfererModel[];
}

function surroundingsOf(values: ParamValues<typeof params>, medium: Medium): Surroundings {
  const { sea, land, ionosphere, noise, interferers, attenuationDb: lossDb } = values;
  return {
    sea: sea && seaOf(sea, medium, 'sea.', lossDb),
    land: land && landOf(land, medium, 'land.', lossDb),
    ionosphere: ionosphere && dopplerEffectsOf(ionosphere, 'ionosphere.'),
    noise: noise && noiseOf(noise, medium, 'noise.'),
    interferers: interferers.map((station, at) => interfererOf(station, medium, `interferers.${at}.`)),
  };
}

export const channel = defineBlock({
  type: 'channel',
  summary:
    'Turns what was sent into what is received: targets, sea and land clutter, the ionosphere and noise.',
  details:
    'A linear time-varying filter of any waveform, as a complex envelope or as real passband. The power of an ' +
    'echo is the input power − attenuationDb + rcsDbsm; noise and interferers are stated at the output. ' +
    '`truth` lists the targets as they are in the middle of each scan. Each effect is also a block of its own.',
  params,
  inputs: samplesIn,
  outputs: samplesAndTruthOut,
  describe({ params, inputs, warn }) {
    surroundingsOf(params, propagatingMediumOf(inputs.in));
    checkTargets(params.targets, inputs.in, warn);
    if (params.sea) warnOfFolding(params.sea, inputs.in, 'sea.', warn);
    if (params.land) warnOfFolding(params.land, inputs.in, 'land.', warn);
    return {
      out: params.noise ? { ...inputs.in, correlation: undefined } : inputs.in,
      truth: describeTruth(inputs.in),
    };
  },
  create(context) {
    const { params, inputs, random, arena } = context;
    const medium = propagatingMediumOf(inputs.in);
    const targets = targetsOf(params.targets, medium);
    const { sea, land, ionosphere, noise, interferers } = surroundingsOf(params, medium);
    const paths = [
      targetsPath(targets, params.attenuationDb, medium, random.fork('targets'), arena),
      sea && new Clutter(medium, sea, random.fork('sea'), arena),
      land && new Clutter(medium, land, random.fork('land'), arena),
    ].filter((path) => path !== undefined);
    const modulation = ionosphere && dopplerModulation(medium, ionosphere, random.fork('ionosphere'), arena);
    const disturbances = [
      ...(noise ? [new RadioNoise(medium, noise, random.fork('noise'), arena)] : []),
      ...interferers.map(
        (model, at) => new Interferer(medium, model, random.fork(`interferer ${at}`), arena),
      ),
    ];
    const worker = echoWorker(context, medium, route(medium, paths, modulation, arena), disturbances);
    return withTruth(worker, medium, (scan) => truthOf(targets, scan, ionosphere?.shiftHz ?? 0, medium));
  },
});
