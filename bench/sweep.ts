/** Sweeps as a user runs them: two threads beside one, memory, and what a job costs a queue. */
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Redis } from 'ioredis';
import { Design } from '../src/sweep/design.ts';
import { preflight } from '../src/sweep/preflight.ts';
import { parseRedisAddress } from '../src/sweep/queue/address.ts';
import { QueueRunner } from '../src/sweep/queue/queue-runner.ts';
import { openSweep } from '../src/sweep/sweep-file.ts';
import { report } from './support.ts';

const SKYWAVE = resolve('dist/skywave.js');
/** A smaller number checks that the benchmark works. */
const TRIALS = Number(process.env.SWEEP_TRIALS ?? 1000);
const HOST = '127.0.0.1';
const JOBS_A_SECOND = 5;
/** Prints the peak memory of the whole process as it ends. */
const PEAK_MEMORY = `data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`;

const SMALL = {
  version: 1,
  variables: { powerDbm: 0 },
  blocks: {
    noise: { type: 'noise-source', sampleRateHz: 1000, powerDbm: '=powerDbm', samples: 256 },
    sink: { type: 'null-sink' },
  },
  connections: ['noise -> sink'],
};

const folder = mkdtempSync(join(tmpdir(), 'skywave-bench-'));
const small = join(folder, 'small.json');
const children: ChildProcess[] = [];

function sweep(what: string, flags: string): { wallS: number; peakMb: number } {
  const args = [
    SKYWAVE,
    'sweep',
    what,
    ...flags.split(' '),
    '--seed',
    '1',
    '--fresh',
    '--out',
    join(folder, 'out'),
  ];
  const startMs = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ['--import', PEAK_MEMORY, ...args], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  const peaksKb = [...stderr.matchAll(/^peak (\d+)/gm)].map(([, kilobytes]) => Number(kilobytes));
  return { wallS: (performance.now() - startMs) / 1000, peakMb: Math.round(Math.max(...peaksKb) / 1024) };
}

async function startRedis(): Promise<string> {
  const probe = createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  const server = spawn('redis-server', ['--bind', HOST, '--port', String(port), '--save', ''], {
    cwd: folder,
  });
  children.push(server);
  await new Promise((ready) => server.stdout.on('data', (text) => /Ready to accept/.test(text) && ready(0)));
  return `redis://${HOST}:${port}`;
}

/** One small trial a job, so that nearly all the cost is the queue's. */
async function measureQueue(jobs: number): Promise<void> {
  const url = await startRedis();
  children.push(
    spawn(process.execPath, [SKYWAVE, 'worker', '--queue', url, '--threads', '1'], { stdio: 'ignore' }),
  );
  const design = new Design(openSweep(small), 1);
  const findings = await preflight(design, undefined);
  const { subject, timeoutS } = design.sweep;
  const job = { id: crypto.randomUUID(), subject, timeoutS, directories: {}, plugins: [], shortNames: {} };
  const runner = new QueueRunner(parseRedisAddress(url), job, findings, () => {});
  const redis = new Redis(url);
  const cpuMs = async (): Promise<number[]> => {
    const times = (await redis.info('cpu')).match(/used_cpu_sys:(\S+)\s+used_cpu_user:(\S+)/) ?? [];
    const { user, system } = process.cpuUsage();
    return [1000 * (Number(times[1]) + Number(times[2])), (user + system) / 1000];
  };
  const runJobs = async (): Promise<void> => {
    for (let trial = 0; trial < jobs; trial++) await runner.run([design.trial({ point: 0, trial })]);
  };
  await runJobs();
  const before = await cpuMs();
  await runJobs();
  const after = await cpuMs();
  for (const [index, who] of ['Redis', 'the sweep'].entries()) {
    const jobMs = (after[index] - before[index]) / jobs;
    const threads = Math.round(1000 / jobMs / JOBS_A_SECOND);
    report({
      what: `A job's CPU time in ${who}`,
      ours: `${jobMs.toFixed(2)} ms: a core feeds ${threads} threads`,
    });
  }
  await runner.close();
  redis.disconnect();
}

try {
  writeFileSync(small, JSON.stringify(SMALL));
  const [one, two] = [1, 2].map(
    (threads) => sweep('saavedra-2020', `--trials ${TRIALS} --threads ${threads}`).wallS,
  );
  report({
    what: `${TRIALS} trials of saavedra-2020, two threads`,
    ours: `${two.toFixed(1)} s`,
    peer: `one thread, ${one.toFixed(1)} s`,
    ratio: one / two,
  });
  const peaks = [TRIALS, 10 * TRIALS].map(
    (trials) => `${sweep(small, `--vary powerDbm=1:10 --trials ${trials} --threads 2`).peakMb} MB`,
  );
  report({
    what: `Peak memory for ${10 * TRIALS} and ${100 * TRIALS} small trials`,
    ours: peaks.join(' and '),
  });
  if (spawnSync('redis-server', ['--version']).status === 0) await measureQueue(5 * TRIALS);
  else console.error('There is no redis-server, so the queue is not measured.');
} finally {
  for (const child of children.reverse()) {
    child.kill();
    await once(child, 'close');
  }
  rmSync(folder, { recursive: true, force: true });
}
