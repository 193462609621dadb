/** The parameters that name a scenario and say how it is run. */
import { InputError } from '../../errors.ts';
import { ProblemsError } from '../../formats/problems.ts';
import type { Scenario } from '../../physics/link/scenario.ts';
import type { Schedule } from '../../physics/link/survey.ts';
import { Refusal } from '../../runtime/block.ts';
import { type Param, type ParamValues, param } from '../../runtime/params.ts';
import type { StreamFacts } from '../../runtime/streams.ts';
import { type LoadedScenario, loadScenario } from '../../scenario/load.ts';
import type { Overrides } from '../../scenario/overrides.ts';
import { fourDigits } from '../channel/parts/medium.ts';
import type { ScenarioRun } from './facts.ts';

const SKY_UPDATE_S = 300;
const SET_PREFIX = '--set ';

/** The fields of a scenario that name files. */
const SCENARIO_PATHS = { '(^|\\.)(profile|grid|track|rcsFile)$': { format: 'path' } } as const;

const changesParam: Param<Overrides, Overrides, 'optional'> = {
  schema: {
    type: 'object',
    patternProperties: SCENARIO_PATHS,
    description:
      'Changes to the scenario, named as for "skywave link --set", such as {"groundRangeKm": 1500, "sea.state": 5}.',
  },
  presence: 'optional',
};

export const runParams = {
  set: changesParam,
  revisitS: param.number({
    description:
      'From the start of one scan to the start of the next. Left out, each follows the last at once.',
    unit: 's',
    exclusiveMinimum: 0,
    maximum: 1e7,
    optional: true,
  }),
  skyUpdateS: param.number({
    description: `How long the ionosphere is held still before rays are traced again: ${SKY_UPDATE_S} s if left out.`,
    unit: 's',
    minimum: 0.001,
    optional: true,
  }),
};

/** Faults in the file keep their own places. Those in `set` are put at the block's parameter `setParam`. */
export function readScenario(
  file: string,
  set: Overrides,
  data: string | undefined,
  setParam = 'set',
): LoadedScenario {
  try {
    return loadScenario(file, { set, data });
  } catch (error) {
    if (error instanceof ProblemsError) {
      const fault = error.problems.find(({ place }) => place?.file.startsWith(SET_PREFIX));
      throw fault ? new Refusal(fault.message, { param: setParam, suggestion: fault.suggestion }) : error;
    }
    if (!(error instanceof InputError)) throw error;
    const param = error.message.startsWith(SET_PREFIX) ? setParam : 'scenario';
    throw new Refusal(error.message.replace(SET_PREFIX, ''), { param });
  }
}

export function scheduleOf(values: ParamValues<typeof runParams>, { dwell }: Scenario): Schedule {
  const dwellS = dwell.pulses / dwell.prfHz;
  const { revisitS = dwellS, skyUpdateS = SKY_UPDATE_S } = values;
  if (revisitS >= dwellS * (1 - 1e-9)) return { revisitS, skyUpdateS };
  throw new Refusal(`a scan lasts ${fourDigits(dwellS)} s, so the next cannot start after ${revisitS} s`, {
    param: 'revisitS',
    suggestion: 'Raise it, or leave it out.',
  });
}

export function scenarioRunOf({ scenario }: StreamFacts): ScenarioRun {
  if (scenario) return scenario;
  throw new Refusal('its input does not come from a scenario', {
    suggestion: 'Put a sky-wave-channel earlier in the chain.',
  });
}
