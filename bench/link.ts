/** Whole-process times of link, plan and a scenario's run. SKYWAVE_DATA chooses between IRI and the built-in models. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../src/formats/package-files.ts';
import { fastestS, report } from './support.ts';

const REPEATS = 3;
const SECTOR = ['fromAzimuthDeg=53', 'toAzimuthDeg=143', 'minGroundRangeKm=1000', 'maxGroundRangeKm=3000'];

const WORKLOADS = {
  'link chubut': ['link', 'chubut'],
  'run ship': ['run', 'ship', '--seed', '1'],
  'run saavedra-2020': ['run', 'saavedra-2020', '--seed', '1'],
  'plan chubut, 90° × 2000 km in 120 DIRs': [
    'plan',
    'chubut',
    ...SECTOR.flatMap((setting) => ['--set', setting]),
  ],
};

const cwd = mkdtempSync(join(tmpdir(), 'skywave-bench-'));
try {
  for (const [name, args] of Object.entries(WORKLOADS)) {
    const run = (): unknown =>
      execFileSync(process.execPath, [packagePath('dist', 'skywave.js'), ...args], { cwd, stdio: 'pipe' });
    report({ what: `${name}, whole process`, ours: `${(await fastestS(REPEATS, run)).toFixed(2)} s` });
  }
} finally {
  rmSync(cwd, { recursive: true });
}
