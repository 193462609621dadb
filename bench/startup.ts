/** Whole processes, beside an empty Node and a Python that only imports GNU Radio. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fastestS, report } from './support.ts';

const RUNS = 7;
const COMMANDS = [
  '--help',
  'check saavedra-2020',
  'check ship',
  'check superhet',
  'check search',
  'run saavedra-2020 --seed 1',
  'run ship --seed 1',
];

const cwd = mkdtempSync(join(tmpdir(), 'skywave-bench-'));
const succeeds = (program: string, args: string[]): boolean =>
  spawnSync(program, args, { cwd, stdio: 'ignore' }).status === 0;

function processS(program: string, ...args: string[]): Promise<number> {
  return fastestS(RUNS, () => {
    if (!succeeds(program, args)) throw new Error(`${[program, ...args].join(' ')} failed`);
  });
}

const inSeconds = (seconds: number): string => `${seconds.toFixed(2)} s`;

const peerS = await processS('/usr/bin/python3', '-c', 'from gnuradio import gr').catch(() => undefined);
report({
  what: 'node -e 0, which every command includes',
  ours: inSeconds(await processS(process.execPath, '-e', '0')),
});
for (const command of COMMANDS) {
  const oursS = await processS(process.execPath, resolve('dist/skywave.js'), ...command.split(' '));
  const beside = peerS &&
    !command.startsWith('run') && { peer: `${inSeconds(peerS)} to import gnuradio`, ratio: peerS / oursS };
  report({ what: `skywave ${command}`, ours: inSeconds(oursS), ...beside });
}
rmSync(cwd, { recursive: true });
