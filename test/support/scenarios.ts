import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadScenario } from '../../src/scenario/load.ts';
import { scratchFolder } from './cli.ts';

/** A shipped scenario on the built-in models, whatever is installed. */
export const builtinScenario = (name: string, set = {}) => loadScenario(name, { set, data: scratchFolder() });

export const SMALL_SCENARIO = {
  version: 1,
  site: { latDeg: 0, lonDeg: 0 },
  time: '2010-06-15T12:00Z',
  ionosphere: { rz12: 50 },
  transmitter: { frequencyHz: 15e6, powerW: 1e5 },
  antennas: { azimuthDeg: 90, transmit: { gainDb: 20, azimuthBeamwidthDeg: 5 } },
  waveform: { code: 'barker13', bandwidthHz: 10e3, prfHz: 40, pulses: 512 },
  ships: [{ rcsDbsm: 30, groundRangeKm: 1500 }],
};

/** Writes a scenario, as an object or as text, with other files beside it. Returns its path. */
export function writeScenario(scenario: object | string, files: Record<string, string> = {}) {
  const folder = scratchFolder();
  const text =
    typeof scenario === 'string' ? scenario : JSON.stringify({ ...SMALL_SCENARIO, ...scenario }, null, 2);
  for (const [name, contents] of Object.entries({ ...files, 'scenario.json': text })) {
    writeFileSync(join(folder, name), contents);
  }
  return join(folder, 'scenario.json');
}
