/** What `link` and `plan` share. */
import type { Command } from 'commander';
import { formatPoint } from '../formats/coordinates.ts';
import { formatUtc } from '../formats/dates.ts';
import type { Sky } from '../physics/link/sky.ts';
import type { LoadedScenario } from '../scenario/load.ts';
import { collectSetting } from './options.ts';
import { DATA_HELP } from './place-options.ts';
import type { Fact } from './propagation/output.ts';

export interface ScenarioFlags {
  readonly set?: Record<string, string>;
  readonly data?: string;
  readonly json?: boolean;
  readonly out?: string;
}

export function addScenarioOptions(command: Command): Command {
  return command
    .argument('<scenario>', 'a scenario file, or an example: chubut, north-america or ship')
    .option(
      '--set <name=value>',
      'change a field, such as frequencyHz=14e6 or sea.state=5; repeatable',
      collectSetting,
    )
    .option('--data <dir>', DATA_HELP)
    .option('--json', 'print JSON');
}

function noiseModelOf({ noise }: LoadedScenario, { noiseMaps }: Sky): 'given' | 'p372' | 'builtin' {
  if (noise.externalFigureDb !== undefined) return 'given';
  return noiseMaps ? 'p372' : 'builtin';
}

export function scenarioFacts(scenario: LoadedScenario, sky: Sky): Fact[] {
  const { manMade } = scenario.noise;
  const noise = {
    given: 'given',
    p372: `ITU-R P.372, ${manMade}`,
    builtin: `built-in fit to ITU-R P.372, ${manMade}`,
  };
  return [
    ['Site', formatPoint(scenario.site)],
    ['Time', formatUtc(scenario.time)],
    ['Ionosphere', sky.ionosphere.provenance.description],
    ['Noise', noise[noiseModelOf(scenario, sky)]],
  ];
}

export function scenarioJson(scenario: LoadedScenario, sky: Sky): object {
  return {
    version: 1,
    scenario: scenario.name,
    site: scenario.site,
    utc: formatUtc(scenario.time),
    ionosphere: sky.ionosphere.provenance,
    noiseModel: noiseModelOf(scenario, sky),
  };
}

/** What does not exist is null, so that every field is always there. */
export function printJson(value: object): void {
  console.log(JSON.stringify(value, (_, member) => member ?? null, 2));
}

export function printCautions(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
}
