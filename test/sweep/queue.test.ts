import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { expect, it, onTestFinished } from 'vitest';
import { skywaveVersion } from '../../src/sweep/manifest.ts';
import { parcelKey, QUEUE_NAME, repliesKey } from '../../src/sweep/queue/protocol.ts';
import { scratchFolder } from '../support/cli.ts';
import { canRun, describeIf } from '../support/requirements.ts';
import {
  DICE,
  folderWith,
  resultsIn,
  rowsOf,
  savedIn,
  start,
  startSkywave,
  textOf,
  until,
  words,
} from './support.ts';

const PASSWORD = 'hush-hush';
const HOST = '127.0.0.1';

/** A server that takes connections and says nothing. */
async function silentServer() {
  const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, HOST);
  await once(server, 'listening');
  return { port: server.address().port, close: () => new Promise((resolve) => server.close(resolve)) };
}

async function freePort() {
  const { port, close } = await silentServer();
  await close();
  return port;
}

/** It saves nothing, so a restart loses every job. */
async function startRedis(port?: number) {
  port ??= await freePort();
  const flags = ['--bind', HOST, '--port', String(port), '--save', '', '--requirepass', PASSWORD];
  const server = start('redis-server', flags, { cwd: scratchFolder() });
  await until(() => server.output.stdout.includes('Ready to accept connections'));
  return { ...server, port, url: `redis://:${PASSWORD}@${HOST}:${port}` };
}

/** In a folder of its own, with its own copies of any plug-in. */
async function startWorker(url: string, files = {}, env = {}) {
  const [cwd, scratch] = [folderWith(files), scratchFolder()];
  const allowed = 'dice.ts' in files ? ['--allow-plugin', './dice.ts'] : [];
  const worker = startSkywave(['worker', '--queue', url, '--threads', '1', ...allowed], {
    cwd,
    env: { TMPDIR: scratch, ...env },
  });
  await until(() => worker.output.stderr.includes('Taking trials'));
  return { ...worker, scratch };
}

const sweep = (flags: string, cwd: string) => startSkywave(['sweep', ...words(flags)], { cwd });
const CODE = { 'dice.ts': DICE['dice.ts'], 'scale.ts': DICE['scale.ts'] };

describeIf(canRun('redis-server', '--version'), 'redis-server', 'a sweep on a queue', () => {
  it('gives the same files as threads, on two workers that see none of its inputs', async () => {
    const { url } = await startRedis();
    const cwd = folderWith({
      'tables/code.txt': '1 1 1 -1 -1 1 -1\n',
      'tables/profile.csv': 'height_km,plasma_freq_mhz\n100,0\n200,5\n300,8\n400,5\n',
    });
    const radar = textOf('flowgraphs/sweeps/flowgraphs/even-noise.json').replace(
      '"code": "barker13"',
      `"file": ${JSON.stringify(join(cwd, 'tables/code.txt'))}`,
    );
    const scene = textOf('flowgraphs/scenarios/ship.json').replace(
      '"rz12": 16',
      '"rz12": 16, "profile": "../tables/profile.csv"',
    );
    folderWith({ 'radar.json': radar, 'scenes/scene.json': scene }, cwd);
    const studies = {
      radar: 'radar.json --vary snrDb=12,18 --vary pfa=1e-4,2 --trials 8 --seed 1 --export doppler',
      link: 'scenes/scene.json --vary frequencyHz=10e6,14e6 --seed 1',
    };
    const local = Object.entries(studies).map(
      ([name, flags]) => sweep(`${flags} --threads 2 --out ${name}-threads`, cwd).ended,
    );
    expect((await Promise.all(local)).map(({ status }) => status)).toEqual([1, 0]);
    const queued = Object.entries(studies).map(([name, flags]) =>
      sweep(`${flags} --queue ${url} --out ${name}-queue`, cwd),
    );
    await until(() => queued.every(({ output }) => output.stderr.includes('Waiting for a worker')));
    folderWith({ 'radar.json': '', 'tables/code.txt': '', 'tables/profile.csv': '' }, cwd);
    const workers = await Promise.all([startWorker(url), startWorker(url)]);
    const outputs = await Promise.all(queued.map(({ ended }) => ended));
    for (const name of Object.keys(studies))
      expect(resultsIn(cwd, `${name}-queue`)).toEqual(resultsIn(cwd, `${name}-threads`));
    const index = rowsOf(cwd, 'radar-queue/data/index.csv');
    expect(index).toHaveLength(16);
    for (const file of ['labels.csv', index[15].file, `${index[15].file}.json`]) {
      expect(
        readFileSync(join(cwd, 'radar-queue/data', file)).equals(
          readFileSync(join(cwd, 'radar-threads/data', file)),
        ),
      ).toBe(true);
    }
    outputs.push(...(await Promise.all(workers.map(({ kill }) => kill('SIGTERM')))));
    expect(workers.flatMap(({ scratch }) => readdirSync(scratch))).toEqual([]);
    const stored = ['journal.jsonl', 'summary.json', 'report.html'].map((name) =>
      textOf(cwd, 'radar-queue', name),
    );
    expect(JSON.stringify([outputs, stored])).not.toContain(PASSWORD);
  });

  it('loses and repeats no trial when a worker, Redis and the sweep itself are killed in turn', async () => {
    const redis = await startRedis();
    const cwd = folderWith(DICE);
    const flags = 'dice.json --vary x=1,100,101 --trials 30 --seed 1';
    const launch = () => sweep(`${flags} --queue ${redis.url} --out out`, cwd);
    const first = launch();
    const stuck = await startWorker(redis.url, CODE, { GATE: 'never' });
    await until(() => savedIn(cwd, 'out').length >= 10);
    await first.kill();
    const second = launch();
    await until(() => second.output.stderr.includes(' of 90 trials'));
    await stuck.kill();
    const gate = join(cwd, 'gate');
    const survivor = await startWorker(redis.url, CODE, { GATE: gate });
    await until(() => survivor.output.stderr.includes('Working on'));
    await redis.kill();
    await until(() => survivor.output.stderr.includes('Lost Redis'));
    expect(savedIn(cwd, 'out').length).toBeLessThanOrEqual(30);
    await startRedis(redis.port);
    folderWith({ gate: '' }, cwd);
    expect(await second.ended).toMatchObject({ status: 0 });
    const saved = savedIn(cwd, 'out');
    expect([saved.length, new Set(saved).size]).toEqual([90, 90]);
    await sweep(`${flags} --threads 1 --out threads`, cwd).ended;
    expect(resultsIn(cwd, 'out')).toEqual(resultsIn(cwd, 'threads'));
  });

  it('hands the batch of a killed worker to another', async () => {
    const { url } = await startRedis();
    const cwd = folderWith(DICE);
    const running = sweep(`dice.json --set x=100 --queue ${url} --out out`, cwd);
    const stuck = await startWorker(url, CODE, { GATE: 'never' });
    await until(() => stuck.output.stderr.includes('Working on'));
    await stuck.kill();
    await startWorker(url, CODE);
    expect(await running.ended).toMatchObject({ status: 0 });
    expect(savedIn(cwd, 'out')).toEqual(['0 0']);
  });

  it('says why Redis cannot be used, and never the password', async () => {
    const [redis, silent, closed] = [await startRedis(), await silentServer(), await freePort()];
    onTestFinished(() => void silent.close());
    const cwd = folderWith(DICE);
    const cases = [
      [`sweep dice.json --queue redis://:${PASSWORD}@${HOST}:${closed}`, 1, 'the connection was refused'],
      [`sweep dice.json --queue redis://:${PASSWORD}@${HOST}:${silent.port}`, 1, 'no answer in 4 s'],
      [`worker --queue redis://:${PASSWORD}x@${HOST}:${redis.port}`, 1, 'the password is wrong'],
      [`worker --queue redis://${HOST}:${redis.port}`, 1, 'it wants a password'],
      [`worker --queue redis://:a/${PASSWORD}@${HOST}:${closed}`, 2, '--queue takes redis://'],
    ] as const;
    const ends = await Promise.all(
      cases.map(([flags]) => startSkywave(words(flags), { cwd, env: { SKYWAVE_DEBUG: '1' } }).ended),
    );
    expect(ends).toMatchObject(
      cases.map(([, status, cause]) => ({ status, stderr: expect.stringContaining(cause) })),
    );
    expect(JSON.stringify(ends)).not.toContain(PASSWORD);
  });

  it('stops where a worker does not allow a plug-in, or has other code under its name', async () => {
    const { url } = await startRedis();
    const cwd = folderWith(DICE);
    const cases = [
      [{}, 'the plug-in dice.ts is not allowed there'],
      [{ ...CODE, 'scale.ts': 'export const scale = 2;' }, 'the hashes do not match'],
    ] as const;
    for (const [files, cause] of cases) {
      const [running, worker] = [
        sweep(`dice.json --queue ${url} --out out`, cwd),
        await startWorker(url, files),
      ];
      expect(await running.ended).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
      await worker.kill();
    }
    expect(savedIn(cwd, 'out')).toEqual([]);
  });

  it('has a worker refuse jobs that reach outside its folder, or are malformed', async () => {
    const { url, port } = await startRedis();
    const [worker, closed] = [await startWorker(url), await freePort()];
    const redis = new Redis({ host: HOST, port, password: PASSWORD, maxRetriesPerRequest: null }).on(
      'error',
      () => {},
    );
    const queue = new Queue(QUEUE_NAME, { connection: redis });
    onTestFinished(() => redis.disconnect());
    const outside = folderWith({ 'chips.txt': '1 -1 1', 'inner.json': { version: 1, blocks: {} } });
    const markRun = `require('node:fs').writeFileSync(${JSON.stringify(join(outside, 'ran'))}, '');`;

    /** What the worker says to one trial of a flowgraph. */
    async function answerTo(flowgraph: object, { files = {}, parcel = {}, trial = {} } = {}) {
      const id = randomUUID();
      const texts = Object.entries({
        '/job/graph.json': JSON.stringify({ version: 1, blocks: {}, ...flowgraph }),
        ...files,
      });
      const hashed = texts.map(([path, text]) => ({
        path,
        text,
        sha256: createHash('sha256').update(text).digest('hex'),
      }));
      const whole = {
        ...{ version: 1, skywave: skywaveVersion(), subject: { kind: 'flowgraph', path: '/job/graph.json' } },
        ...{
          directories: {},
          shortNames: {},
          timeoutS: 60,
          home: '/job',
          dataDirectory: '/job/data',
          plugins: [],
        },
        files: hashed.map(({ path, sha256 }) => ({ path, sha256 })),
        ...parcel,
      };
      await redis.hset(parcelKey(id), {
        parcel: JSON.stringify(whole),
        ...Object.fromEntries(hashed.map(({ sha256, text }) => [sha256, text])),
      });
      await queue.add('trials', {
        sweep: id,
        trials: [{ point: 0, trial: 0, seed: 1, settings: {}, ...trial }],
      });
      const { refusal, result } = JSON.parse((await redis.blpop(repliesKey(id), 0))[1]);
      return refusal ?? result.outcomes[0].cause ?? 'ran';
    }

    const chips = (file) => ({
      blocks: { code: { type: 'code-source', file, bandwidthHz: 1000 }, head: { type: 'head', count: 1 } },
      connections: ['code -> head'],
    });
    const noise = { type: 'noise-source', sampleRateHz: 1, samples: 1 };
    await queue.add('trials', 'nonsense');
    expect(await answerTo(chips('/job/chips.txt'), { files: { '/job/chips.txt': '1 -1 1' } })).toBe('ran');
    expect(await answerTo(chips(join(outside, 'chips.txt')))).toContain('may not read outside');
    expect(await answerTo(chips(`${'../'.repeat(20)}${outside}/chips.txt`))).toContain(
      'may not read outside',
    );
    expect(await answerTo({ blocks: { a: { type: join(outside, 'inner.json') } } })).toContain(
      'may not read outside',
    );
    expect(await answerTo({}, { files: { [`/job/${'../'.repeat(20)}${outside}/new`]: 'x' } })).toContain(
      'could lead out',
    );
    expect(await answerTo({ plugins: ['./code.cjs'] }, { files: { '/job/code.cjs': markRun } })).toContain(
      'not among those',
    );
    await answerTo({
      blocks: { noise, sink: { type: 'npy-sink', path: join(outside, 'new.npy') } },
      connections: ['noise -> sink'],
    });
    const socket = { type: 'zeromq-source', address: `tcp://${HOST}:${closed}`, sampleRateHz: 1 };
    expect(await answerTo({ blocks: { socket } })).toContain('may not use the network');
    const radio = { type: 'sdr-source', device: 'sim', sampleRateHz: 1000, frequencyHz: 6e6, durationS: 0.1 };
    expect(await answerTo({ blocks: { radio } })).toContain('may not use a radio');
    expect(await answerTo({}, { parcel: { skywave: '0.0.0' } })).toContain('it comes from Skywave 0.0.0');
    const otherBuild = skywaveVersion().replace(/\+[0-9a-f]{12}$/, '+000000000000');
    expect(await answerTo({}, { parcel: { skywave: otherBuild } })).toContain(
      '+000000000000, and the worker',
    );
    expect(await answerTo({}, { parcel: { confinement: null } })).toContain('malformed');
    expect(await answerTo({}, { trial: { point: '../x' } })).toContain('malformed');
    expect(readdirSync(outside).sort()).toEqual(['chips.txt', 'inner.json']);
    expect(worker.output.stderr).toContain('it is no batch of a sweep');
  });
});
