/** Whole-process times of link, plan and a scenario's run. SKYWAVE_DATA chooses between IRI and the built-in models. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatTable } from '../src/cli/table.ts';
import { packagePath } from '../src/formats/package-files.ts';

const REPEATS = 3;
const SECTOR = ['fromAzimuthDeg=53', 'toAzimuthDeg=143', 'minGroundRangeKm=1000', 'maxGroundRangeKm=3000'];

const WORKLOADS = [
  { name: 'link chubut', args: ['link', 'chubut'], targetS: 1 },
  { name: 'link ship', args: ['link', 'ship'], targetS: 1 },
  { name: 'link north-america', args: ['link', 'north-america'], targetS: 1 },
  { name: 'run ship', args: ['run', 'ship'], targetS: 5 },
  {
    name: 'plan chubut, 90° × 2000 km in 120 DIRs',
    args: ['plan', 'chubut', ...SECTOR.flatMap((setting) => ['--set', setting])],
    targetS: 10,
  },
];

function secondsOf(args: readonly string[], cwd: string): number {
  const start = performance.now();
  execFileSync(process.execPath, [packagePath('dist', 'skywave.js'), ...args], { cwd, stdio: 'pipe' });
  return (performance.now() - start) / 1000;
}

const folder = mkdtempSync(join(tmpdir(), 'skywave-bench-'));
try {
  const rows = WORKLOADS.map(({ name, args, targetS }) => {
    const timesS = Array.from({ length: REPEATS }, () => secondsOf(args, folder));
    return [name, Math.min(...timesS).toFixed(2), String(targetS)];
  });
  console.log(formatTable(['Whole process', `Best of ${REPEATS} (s)`, 'Target (s)'], rows));
} finally {
  rmSync(folder, { recursive: true });
}
