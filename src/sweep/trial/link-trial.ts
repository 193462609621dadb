/** One link budget, cut down to the numbers of a trial. */

import { snakeCase } from '../../formats/csv-writer.ts';
import type { DataFolder } from '../../formats/data-folder.ts';
import { Assessor, strongest } from '../../physics/link/assessment.ts';
import { sightingOf } from '../../physics/link/ship-echo.ts';
import { skyOf } from '../../physics/link/sky.ts';
import { resolveUserPath } from '../../runtime/loading/scope.ts';
import { chooseShip } from '../../scenario/choose-ship.ts';
import { type LoadedScenario, loadScenario } from '../../scenario/load.ts';
import { isPathField } from '../../scenario/overrides.ts';
import type { Settings } from '../sweep.ts';
import type { Job, Measurement } from './messages.ts';

const PATH_FIELDS = [
  'snrDb',
  'scrDb',
  'sinrDb',
  'rangeKm',
  'dopplerHz',
  'echoPowerDbm',
  'clutterPowerDbm',
  'noisePowerDbm',
] as const;

export function loadLinkPoint(
  { subject, directories }: Pick<Job, 'subject' | 'directories'>,
  settings: Settings,
  data?: DataFolder,
): LoadedScenario {
  const set = Object.entries(settings).map(([name, value]) => {
    const isPath = typeof value === 'string' && value !== 'null' && isPathField(name);
    return [name, isPath ? resolveUserPath(directories[name] ?? '.', value) : value];
  });
  return loadScenario(subject.path, { set: Object.fromEntries(set), data });
}

/** The path that stands out best. Where no ray reaches the ship, Pd is 0 and the levels are blank. */
export function measureLink(scenario: LoadedScenario, ship?: string): Measurement {
  const present = scenario.ships.flatMap((any) => sightingOf(scenario.site, any) ?? []);
  const sighting = chooseShip(scenario, present, ship);
  const sky = skyOf(scenario);
  const assessor = new Assessor(scenario, sky, sighting);
  const { modes, mixedPaths } = assessor.together(scenario.frequencyHz, 'traced');
  const best = strongest([...modes, ...mixedPaths]);
  return {
    values: {
      path: best?.name ?? 'none',
      detectable: best && assessor.isDetectable(best) ? 1 : 0,
      pd: best?.pd ?? 0,
      ...Object.fromEntries(PATH_FIELDS.map((field) => [snakeCase(field), best?.[field] ?? null])),
      elevation_deg: modes.find((mode) => mode === best)?.elevationDeg ?? null,
      modes: modes.length,
      muf_hz: sky.along(sighting.bearingDeg).muf(sighting.groundRangeKm)?.frequencyHz ?? null,
    },
  };
}
