import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/** V8 compiles a function when it first runs, so the cache holds those that these commands use. */
const TYPICAL_COMMANDS = ['run saavedra-2020 --seed 1', 'check ship', '--help'];

export function writeCodeCache(): void {
  const launcher = JSON.stringify(pathToFileURL('dist/launcher.js'));
  const saver = `import { saveCodeCache } from ${launcher}; process.on('exit', saveCodeCache);`;
  const cwd = mkdtempSync(join(tmpdir(), 'skywave-build-'));
  // V8 refuses a cache that was made under other flags.
  const env = { ...process.env, NODE_OPTIONS: '' };
  for (const command of TYPICAL_COMMANDS) {
    const { status, stderr } = spawnSync(
      process.execPath,
      [
        `--import=data:text/javascript,${encodeURIComponent(saver)}`,
        resolve('dist/skywave.js'),
        ...command.split(' '),
      ],
      { cwd, env, encoding: 'utf8' },
    );
    if (status !== 0) console.warn(`"skywave ${command}" failed, so it will start more slowly:\n${stderr}`);
  }
  rmSync(cwd, { recursive: true });
}
