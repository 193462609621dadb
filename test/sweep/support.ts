import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { onTestFinished, vi } from 'vitest';
import { SKYWAVE, scratchFolder } from '../support/cli.ts';

/** A block that misbehaves as it is told. From `x` = 100 on it waits for the file that GATE names. */
export const PLUGIN = `
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { defineBlock, param, port } from 'skywave-radar';
import { scale } from './scale.ts';

export const dice = defineBlock({
  type: 'dice',
  summary: 'Counts a random number.',
  params: { x: param.number({ description: 'x' }), mode: param.text({ description: 'mode' }) },
  inputs: {},
  outputs: { out: port.records('truth') },
  describe: () => ({ out: { kind: 'records', type: 'truth', facts: {} } }),
  create: ({ params: { x, mode }, random, count }) => ({
    async *produce() {
      while (x >= 100 && process.env.GATE && !existsSync(process.env.GATE)) await sleep(10);
      if (mode === 'throw') throw new Error('=1+1 <script>');
      if (mode === 'exit') process.exit(3);
      if (mode === 'crash') await new Promise(() => setTimeout(() => { throw new Error('from a timer'); }));
      while (mode === 'spin');
      console.log('a word from the plug-in');
      count('value', x + scale * random.uniform());
    },
  }),
});
`;

export const DICE = {
  'dice.ts': PLUGIN.replace("      console.log('a word from the plug-in');\n", ''),
  'scale.ts': 'export const scale = 1;\n',
  'inner.json': {
    version: 1,
    plugins: ['./dice.ts'],
    variables: { x: 0, mode: 'ok' },
    blocks: { dice: { type: 'dice', x: '=x', mode: '=mode' } },
  },
  'dice.json': {
    version: 1,
    variables: { x: 0, mode: 'ok' },
    blocks: { a: { type: 'inner.json', x: '=x', mode: '=mode' } },
  },
};

/** A new folder with these files. Objects are written as JSON. */
export function folderWith(files: Record<string, unknown>, folder = scratchFolder()) {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof contents === 'string' ? contents : JSON.stringify(contents, null, 1),
    );
  }
  return folder;
}

export const textOf = (...path: string[]) => readFileSync(join(...path), 'utf8');
export const rowsOf = (...path: string[]): Record<string, string>[] =>
  parse(textOf(...path), { columns: true });
export const resultsIn = (...folder: string[]) =>
  ['trials.csv', 'summary.csv', 'summary.json'].map((name) => textOf(...folder, name));

/** The trials that have reached the journal, as "point trial". */
export function savedIn(...folder: string[]) {
  const path = join(...folder, 'journal.jsonl');
  const lines = existsSync(path) ? textOf(path).split('\n').slice(1, -1) : [];
  return lines.map((line) => JSON.parse(line)).map(({ point, trial }) => `${point} ${trial}`);
}

export const until = (isSo: () => unknown) => vi.waitUntil(isSo, { timeout: 100_000, interval: 20 });

/** A process that runs beside the test, and is killed when that ends. */
export function start(command: string, args: string[], options: { cwd?: string; env?: object } = {}) {
  const child = spawn(command, args, { cwd: options.cwd, env: { ...process.env, ...options.env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].on('data', (data) => {
      output[name] += data;
    });
  }
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  const kill = (signal: NodeJS.Signals = 'SIGKILL') => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => void (await kill()));
  return { output, ended, kill };
}

export const startSkywave = (args: string[], options = {}) =>
  start(process.execPath, [SKYWAVE, ...args], options);

export const words = (text: string) => text.split(' ');
