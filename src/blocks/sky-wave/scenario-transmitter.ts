import { scale } from '../../dsp/vector.ts';
import type { Scenario } from '../../physics/link/scenario.ts';
import { Survey } from '../../physics/link/survey.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { refuseUnused } from '../unused-params.ts';
import { checkTiming, pulseTags } from '../waveform/pulse-timing.ts';
import { readScenario, runParams, scenarioRunOf, scheduleOf } from './scenario-params.ts';

const PARAMS = {
  scenario: param.path({ description: 'The scenario file.' }),
  ...runParams,
  search: param.boolean({
    description: 'Steps through the scenario’s search plan, a scan for each receive beam of each DIR.',
    default: false,
  }),
  scans: param.integer({
    description: 'How many scans to send. Left out, it is one, or one round of the search.',
    minimum: 1,
    optional: true,
  }),
  samplesPerChip: param.integer({
    description: 'The sample rate as a multiple of the bandwidth.',
    minimum: 1,
    maximum: 64,
    default: 2,
  }),
};

function surveyOf(values: ParamValues<typeof PARAMS>, scenario: Scenario): Survey {
  if (values.search) refuseUnused(values, ['revisitS'], 'in a search, whose plan sets it');
  return new Survey(scenario, { ...scheduleOf(values, scenario), isSearch: values.search });
}

function scansOf({ scans }: ParamValues<typeof PARAMS>, survey: Survey): number {
  const round = survey.countScans();
  if (round > 0) return scans ?? round;
  throw new Refusal('no allowed frequency reaches the search area', {
    param: 'search',
    suggestion: 'See what "skywave plan" says of this scenario.',
  });
}

export const scenarioTransmitter = defineBlock({
  type: 'scenario-transmitter',
  summary: 'Sends the pulses of a scenario, with its waveform, carrier and power.',
  details:
    'The output is the power at the antenna, and carries the scenario to the sky-wave blocks downstream. In a ' +
    'search each scan has its own carrier, so detections have no speed until they are registered.',
  params: PARAMS,
  inputs: {},
  outputs: { out: port.samples('complex') },

  describe({ params, dataDirectory, warn }) {
    const { scenario: file, set = {} } = params;
    const scenario = readScenario(file, set, dataDirectory);
    for (const warning of scenario.warnings) warn(warning, { param: 'scenario' });
    const { waveform, pulses, prfHz } = scenario.dwell;
    const sampleRateHz = params.samplesPerChip * waveform.bandwidthHz;
    const cycle = waveform.render(sampleRateHz);
    const periodSamples = Math.max(cycle[0].length / 2, Math.round(sampleRateHz / prfHz));
    const timing = { periodS: periodSamples / sampleRateHz, pulsesPerScan: pulses };
    checkTiming(timing, waveform.durationS, cycle.length);
    const survey = surveyOf(params, { ...scenario, dwell: { waveform, pulses, prfHz: 1 / timing.periodS } });
    const carrierHz = params.search ? undefined : scenario.frequencyHz;
    return {
      out: {
        kind: 'samples' as const,
        type: 'complex' as const,
        sampleRateHz,
        centerFrequencyHz: carrierHz ?? 0,
        delayS: 0,
        length: periodSamples * pulses * scansOf(params, survey),
        facts: { waveform, timing, carrierHz, scenario: { file, set, survey } },
      },
    };
  },

  create({ outputs, pools, arena, bufferSamples }) {
    const { sampleRateHz, length = 0, facts } = outputs.out;
    const { dwell, powerW } = scenarioRunOf(facts).survey.scenario;
    const period = Math.round(sampleRateHz / dwell.prfHz);
    const cycle = dwell.waveform.render(sampleRateHz).map((pulse) => arena.float32From(pulse));
    return {
      *produce() {
        for (let pulse = 0; pulse * period < length; pulse++) {
          for (let at = 0; at < period; at += bufferSamples) {
            const data = pools.out.allocate(Math.min(bufferSamples, period - at)).fill(0);
            scale(
              data,
              cycle[pulse % cycle.length].subarray(2 * at, 2 * at + data.length),
              Math.sqrt(powerW),
            );
            yield { out: { data, tags: at === 0 ? pulseTags(pulse, pulse * period, dwell.pulses) : [] } };
          }
        }
      },
    };
  },
});
