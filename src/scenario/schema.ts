/** The scenario file, version 1. Its sections are declared in fields/. */
import { LIMITS } from '../limits.ts';
import { objectSchema, type ParamSchema, type ParamValues, param } from '../runtime/params.ts';
import { IONOSPHERE } from './fields/ionosphere.ts';
import { PLAN } from './fields/plan.ts';
import { PLACE } from './fields/quantities.ts';
import { ANTENNAS, PROCESSING, TRANSMITTER, WAVEFORM } from './fields/radar.ts';
import { SHIP } from './fields/ship.ts';
import { LOSSES, NOISE, SEA } from './fields/surroundings.ts';

export const SCENARIO_VERSION = 1;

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
    maxItems: LIMITS.targets,
    default: [],
  }),
  plan: param.object(PLAN, { description: 'The area that skywave plan searches.', default: {} }),
};

export const scenarioSchema: ParamSchema = objectSchema(SCENARIO);

/** A scenario as its file has it, with the defaults filled in. */
export type ScenarioFields = ParamValues<typeof SCENARIO>;
