/** How soon each part of the workbench's scenario view is worked out after an edit, in a warm process. */
import { readFileSync } from 'node:fs';
import { median, range } from 'd3-array';
import { Previewer } from '../src/workbench/server/scenario/previewer.ts';
import { report } from './support.ts';

const PATH = 'flowgraphs/scenarios/ship.json';
const EDITS = 15;
const original = readFileSync(PATH, 'utf8');
const previewer = new Previewer();

/** The CPU time from the request to each part. */
function partTimesMs(text: string): Record<string, number> {
  const start = process.cpuUsage();
  const times: Record<string, number> = {};
  for (const part of previewer.preview({ path: PATH, text })) {
    const { user, system } = process.cpuUsage(start);
    for (const name of Object.keys(part ?? {})) times[name] = (user + system) / 1000;
  }
  return times;
}

const MOVES = {
  radar: (step: number): string => original.replace('-42.28', String(-42 + step / 10)),
  ship: (step: number): string =>
    original.replace('1400', String(1400 + 20 * step)).replace(': 98,', `: ${80 + step},`),
};

for (const [moved, textAt] of Object.entries(MOVES)) {
  const runs = range(EDITS).map((step) => partTimesMs(textAt(step)));
  const ms = (part: string): string => `${part} ${median(runs, (times) => times[part])?.toFixed(0)}`;
  const parts = ['profile', 'budget', 'rays', 'coverage', 'channels'];
  report({ what: `Scenario view, ${moved} moved (ms of CPU)`, ours: parts.map(ms).join(', ') });
}
