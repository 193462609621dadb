import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, vi } from 'vitest';
import { SKYWAVE } from '../support/cli.ts';
import { describeIf } from '../support/requirements.ts';
import { buildLoopModule, hasRig, ISOLATED, RIG_NEEDS } from './loop-module.ts';

const SERVER_PORT = '55132';

export const ROUTES = {
  SoapySDR: 'driver=loop',
  UHD: 'type=soapy,driver=loop',
  SoapySDRServer: `driver=remote,remote=tcp://127.0.0.1:${SERVER_PORT},remote:driver=loop`,
};

let root: string;

export function describeOnRig(name: string, suite: () => void) {
  describeIf(hasRig(), RIG_NEEDS, name, () => {
    beforeAll(() => {
      root = mkdtempSync(join(tmpdir(), 'skywave-rig-'));
      buildLoopModule(root);
    });
    afterAll(() => rmSync(root, { recursive: true, force: true }));
    suite();
  });
}

export const eventually = (isMet: () => boolean) => vi.waitUntil(isMet, { timeout: 60_000, interval: 20 });

/** A process that has ended but is not yet reaped does not count. */
function isRunning(pid: number) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** A folder, and one loopback radio that logs to it. */
export class Bench {
  readonly folder = mkdtempSync(join(root, 'bench-'));
  readonly device: string;

  constructor(route: keyof typeof ROUTES, options = '') {
    this.device = [ROUTES[route], 'log=radio.log', options].filter(Boolean).join(',');
  }

  get #log() {
    const path = join(this.folder, 'radio.log');
    const lines = existsSync(path) ? readFileSync(path, 'utf8').trim().split('\n') : [];
    return lines.map((line) => ({ pid: Number.parseInt(line, 10), event: line.replace(/^\d+ /, '') }));
  }

  get events() {
    return this.#log.map(({ event }) => event);
  }

  /** In all the files of the folder. */
  get bytes() {
    const sizeOf = (name: string) => statSync(join(this.folder, name), { throwIfNoEntry: false })?.size ?? 0;
    return readdirSync(this.folder).reduce((total, name) => total + sizeOf(name), 0);
  }

  /** The processes that have opened the radio and still run. */
  get holders() {
    return [...new Set(this.#log.map(({ pid }) => pid))].filter(isRunning);
  }

  /** Starts Node in a namespace, at the head of a process group as a shell would. */
  start(args: string[], env = {}) {
    const child = spawn('sh', [ISOLATED, process.execPath, ...args], {
      cwd: this.folder,
      detached: true,
      env: {
        ...process.env,
        SOAPY_SDR_PLUGIN_PATH: root,
        SERVER_PORT: this.device.includes('remote') ? SERVER_PORT : '',
        ...env,
      },
    });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
    const ended = new Promise<{ status: number; stdout: string; stderr: string }>((resolve) =>
      child.on('close', (status) => resolve({ status, ...output })),
    );
    return { child, ended };
  }

  skywave(args: string[], env = {}) {
    return this.start([SKYWAVE, ...args], env).ended;
  }

  /** The arguments that run an example on this radio. */
  runArgs(example: string, settings = {}) {
    const sets = Object.entries({ device: this.device, ...settings }).flatMap((pair) => [
      '--set',
      pair.join('='),
    ]);
    return ['run', example, '--seed', '1', '--json', ...sets];
  }
}
