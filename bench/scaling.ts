/**
 * How time and memory grow. Each figure is a whole `skywave run`, with loading, checking and the report.
 * Arguments name the cases to run; by default it is all.
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { SCALING_CASES } from './scaling-cases.ts';
import { report } from './support.ts';

const USAGE_WRITER = `
  import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

const cwd = mkdtempSync(join(tmpdir(), 'skywave-bench-'));

function costOf(graph: object): { cpuS: number; megabytes: number } {
  writeFileSync(join(cwd, 'graph.json'), JSON.stringify({ version: 1, seed: 1, ...graph }));
  const { status, stderr, output } = spawnSync(
    process.execPath,
    [
      `--import=data:text/javascript,${encodeURIComponent(USAGE_WRITER)}`,
      resolve('dist/skywave.js'),
      'run',
      'graph.json',
    ],
    { cwd, encoding: 'utf8', stdio: ['ignore', 'ignore', 'pipe', 'pipe'] },
  );
  if (status !== 0) throw new Error(stderr);
  const usage: NodeJS.ResourceUsage = JSON.parse(String(output[3]));
  return { cpuS: (usage.userCPUTime + usage.systemCPUTime) / 1e6, megabytes: usage.maxRSS / 1024 };
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCALING_CASES);
try {
  for (const { what, values, graph } of names.map((name) => SCALING_CASES[name])) {
    const costs = values.map((value) => costOf(graph(value)));
    const times = costs.map(({ cpuS }) => cpuS.toFixed(2));
    const sizes = costs.map(({ megabytes }) => megabytes.toFixed(0));
    report({
      what: `${what}: ${values.join(' → ')}`,
      ours: `${times.join(' → ')} s, ${sizes.join(' → ')} MB`,
    });
  }
} finally {
  rmSync(cwd, { recursive: true });
}
