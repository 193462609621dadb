import { dopplerToSpeedKmh, roundTripToRangeKm } from '../../dsp/units.ts';
import { ClutterEdges } from '../../physics/link/clutter-edges.ts';
import { type GhostGate, type Placement, Registrar } from '../../physics/link/ghosts.ts';
import type { Sky } from '../../physics/link/sky.ts';
import { isProcessed, type Look, type Survey, skiesOf } from '../../physics/link/survey.ts';
import { defineBlock } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { IONOSPHERE } from '../../scenario/fields/ionosphere.ts';
import type { Detection } from '../facts.ts';
import type { RegisteredDetection, ScenarioRun } from './facts.ts';
import { readScenario, scenarioRunOf } from './scenario-params.ts';

const PARAMS = {
  ionosphere: param.object(IONOSPHERE, {
    description:
      'The ionosphere that the operator believes in, in place of that section of the scenario. Left out, it is the true one.',
    optional: true,
  }),
  ghosts: param.choice(['mark', 'drop'], { description: 'What is done with a ghost.', default: 'mark' }),
  edges: param.choice(['keep', 'drop'], {
    description:
      'What is done with detections at the end of a skip zone that the focused echo of the sea could explain.',
    default: 'keep',
  }),
  rangeToleranceKm: param.number({
    description: 'How far from its expected range a ghost may lie. By default two resolution cells.',
    unit: 'km',
    exclusiveMinimum: 0,
    optional: true,
  }),
  dopplerToleranceHz: param.number({
    description: 'The same in Doppler. By default two Doppler cells.',
    unit: 'Hz',
    exclusiveMinimum: 0,
    optional: true,
  }),
};

type Values = ParamValues<typeof PARAMS>;

function believedSkies(
  { ionosphere }: Values,
  { file, set, survey }: ScenarioRun,
  data?: string,
): Survey['skyAt'] {
  if (!ionosphere) return survey.skyAt;
  // Of all the settings, this one must come last.
  const { ionosphere: _, ...others } = set;
  return skiesOf(readScenario(file, { ...others, ionosphere }, data, 'ionosphere'));
}

function gateOf(values: Values, { scenario, dwellS }: Survey): GhostGate {
  return {
    rangeKm: values.rangeToleranceKm ?? roundTripToRangeKm(2 / scenario.dwell.waveform.bandwidthHz),
    dopplerHz: values.dopplerToleranceHz ?? 2 / dwellS,
  };
}

function registered(
  detection: Detection,
  placement: Placement | undefined,
  { scenario, step }: Look,
  sky: Sky,
): RegisteredDetection {
  const { groundRangeKm = null, latDeg = null, lonDeg = null } = placement?.position ?? {};
  return {
    ...detection,
    radialSpeedKmh: placement?.radialSpeedKmh ?? dopplerToSpeedKmh(detection.dopplerHz, scenario.frequencyHz),
    ...{ groundRangeKm, latDeg, lonDeg },
    path: placement?.path ?? null,
    ghost: placement?.isGhost ?? false,
    ionosphere: sky.ionosphere.provenance.model,
    ...(step && { dir: step.dir, beam: step.beam, frequencyHz: step.frequencyHz }),
  };
}

export const registration = defineBlock({
  type: 'registration',
  summary: 'Puts detections on the ground, through an ionosphere, and marks the ghosts of other modes.',
  details:
    'Adds groundRangeKm, latDeg, lonDeg, path, ghost and ionosphere, and makes radialSpeedKmh a speed along the ' +
    'ground. The bearing is that of the receive beam. A ghost is given the place of its ship. In a search, ' +
    'detections outside the ranges of the scan’s DIR are dropped. Counts ghosts, and the unplaced: detections ' +
    'at a range that no ray has.',
  params: PARAMS,
  inputs: { in: port.records('detections') },
  outputs: { out: port.records('detections') },

  describe({ params, inputs, dataDirectory }) {
    const { facts } = inputs.in;
    const sky = believedSkies(params, scenarioRunOf(facts), dataDirectory)(0);
    return {
      out: { ...inputs.in, facts: { ...facts, registeredThrough: sky.ionosphere.provenance.description } },
    };
  },

  create({ params, inputs, dataDirectory, count }) {
    const run = scenarioRunOf(inputs.in.facts);
    const skyAt = believedSkies(params, run, dataDirectory);
    return {
      work({ in: { index, records } }) {
        const look = run.survey.lookAt(index);
        const sky = skyAt(look.skyS);
        const processed = records.filter(({ rangeKm }) => isProcessed(look, rangeKm));
        const edges = params.edges === 'drop' ? new ClutterEdges(look.scenario, sky) : undefined;
        const wanted = processed.filter((detection) => !edges?.explain(detection));
        if (edges) count('atEdges', processed.length - wanted.length);
        const placements = new Registrar(look.scenario, sky, gateOf(params, run.survey)).place(wanted);
        const all = wanted.map((detection) => registered(detection, placements.get(detection), look, sky));
        const ships = all.filter(({ ghost }) => !ghost);
        count('ghosts', all.length - ships.length);
        count('unplaced', all.length - placements.size);
        return { out: params.ghosts === 'drop' ? ships : all };
      },
    };
  },
});
