import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { skywave } from '../../support/cli.ts';
import { serve } from '../../support/workbench.ts';
import { folderWithPlugin, isAlive, STUCK } from './plugins.ts';

const hasEnded = ({ phase }) => ['done', 'stopped', 'failed'].includes(phase);
const hasPrinted = ({ printed }) => printed.length > 0;
const patiently = { timeout: 60_000 };

async function start(request, options = {}) {
  const served = await serve(options);
  let status = await served.call('runs/start', request);
  const { id } = status;
  const ask = (name: string, input = {}) => served.call(`runs/${name}`, { id, ...input });
  async function until(isSo) {
    while (!isSo(status)) status = await ask('status', { version: status.version });
    return status;
  }
  return { ...served, id, ask, until };
}

const startPlugin = (work: string, args: string[] = []) =>
  start({ path: 'graph.json' }, { folder: folderWithPlugin(work), args });

describe('a run in the workbench', () => {
  it('finds what the command line finds, with one page that asks all the time and one that never reads', async () => {
    // First, since it blocks this thread, and the server would close the idle connection meanwhile.
    const expected = JSON.parse(
      skywave(['run', 'detectors', '--seed', '7', '--set', 'scans=12', '--json']).stdout,
    );
    const { ask, until, post, id, folder } = await start({
      path: 'example:detectors.json',
      seed: 7,
      settings: { scans: 12 },
    });
    const unread = post('runs/frame', { id, port: 'channel.out' });
    let isOver = false;
    const ended = until(hasEnded).finally(() => (isOver = true));
    while (!isOver) await ask('frame', { port: 'doppler.out' });
    const status = await ended;
    await (await unread).body.cancel();

    const list = await ask('detections');
    expect(status).toMatchObject({ phase: 'done', seed: 7, counters: expected.counters });
    expect(expected.detections.length).toBeGreaterThan(100);
    expect(list.rows.flatMap(({ detection }) => detection ?? [])).toEqual(expected.detections);
    for (const name of ['ca', 'go', 'so', 'os']) {
      const count = (wanted) =>
        list.rows.filter(({ detector, verdict }) => detector === name && verdict === wanted).length;
      const verdicts = { hits: count('hit'), misses: count('miss'), falseAlarms: count('false alarm') };
      expect(expected.counters[`${name}Score`]).toMatchObject(verdicts);
    }
    // The strongest cell of an early scan's map lies under that scan's strongest detection.
    const { figure, scan } = await ask('frame', { port: 'doppler.out', scan: 3 });
    const peak = figure.values.indexOf(Math.max(...figure.values));
    const { rangeKm } = expected.detections.find((detection) => detection.scan === 3);
    expect(scan).toBe(3);
    expect(
      Math.abs(figure.y.start + Math.floor(peak / figure.x.count) * figure.y.step - rangeKm),
    ).toBeLessThan(figure.y.step);
    expect(await ask('report')).toContain('<h2>Detections</h2>');
    expect(readdirSync(folder)).toEqual([]);
  });

  it('shows the output of a nested flowgraph by its outer name', async () => {
    const { ask, until } = await start({ path: 'example:superhet.json', settings: { passband: false } });
    await until(hasEnded);
    const [outer, inner] = await Promise.all(
      ['receiver.out', 'receiver/adc.out'].map((port) => ask('frame', { port })),
    );
    expect(outer.figure.series[0].y.length).toBeGreaterThan(1000);
    expect(outer.figure.series).toEqual(inner.figure.series);
    expect(await ask('frame', { port: 'constructor' })).toEqual({
      absence: expect.stringContaining('no output'),
    });
  });

  it('is live, closes its blocks when it is stopped, and keeps its counters, warnings and data', async () => {
    const { ask, until, folder } = await startPlugin(
      `count('buffers'); if (buffer.index === 0) warn('odd');`,
    );
    const { printed } = await until(({ counters }) => counters.mine);
    const { stamp } = await ask('frame', { port: 'tone.out' });
    await expect
      .poll(async () => (await ask('frame', { port: 'tone.out', seen: stamp }))?.stamp, patiently)
      .toBeGreaterThan(stamp);
    await ask('stop');
    const { phase, counters, warnings } = await until(hasEnded);
    expect(phase).toBe('stopped');
    expect(counters.mine.buffers).toBeGreaterThanOrEqual(stamp);
    expect(warnings.at(-1)).toContain('odd');
    expect(existsSync(join(folder, 'closed'))).toBe(true);
    expect((await ask('frame', { port: 'tone.out', view: 'spectrum' })).figure.kind).toBe('lines');
    await expect.poll(() => isAlive(Number(printed[0])), patiently).toBe(false);
  });

  it('ends the run before it, and only then starts', async () => {
    const { ask, until, call, folder } = await startPlugin('');
    const { printed } = await until(hasPrinted);
    await call('runs/start', { path: 'graph.json' });
    expect(existsSync(join(folder, 'closed'))).toBe(true);
    expect(isAlive(Number(printed[0]))).toBe(false);
    await expect(ask('detections')).rejects.toThrow('410');
  });

  it('is closed properly when the server is stopped', async () => {
    const { until, server, exited, folder } = await startPlugin('');
    const { printed } = await until(hasPrinted);
    server.kill('SIGINT');
    await exited;
    expect(existsSync(join(folder, 'closed'))).toBe(true);
    expect(isAlive(Number(printed[0]))).toBe(false);
  });

  it('does not outlive a server that is killed, even when it is stuck', async () => {
    const { until, server } = await startPlugin(STUCK);
    const pid = Number((await until(hasPrinted)).printed[0]);
    expect(isAlive(pid)).toBe(true);
    server.kill('SIGKILL');
    await expect.poll(() => isAlive(pid), patiently).toBe(false);
  });

  it.each([
    ['throws', `throw new Error('no luck');`, /block "mine".*no luck/],
    ['throws later', `setTimeout(() => { throw new Error('late'); });`, /late/],
    ['exits', 'process.exit(3);', /without a result \(status 3\)/],
    ['waits for nothing', 'return new Promise(() => {});', /nothing will settle/],
  ])('says so when a plug-in %s', async (_, work, message) => {
    const { until, folder } = await startPlugin(work);
    expect(await until(hasEnded)).toMatchObject({
      phase: 'failed',
      errors: [expect.stringMatching(message)],
    });
    expect(existsSync(join(folder, 'closed'))).toBe(!work.includes('exit'));
  });

  it.each([[[]], [['--allow-tx']]])('may transmit only if the server may: %j', async (args) => {
    const folder = folderWithPlugin('console.log(allowTransmit); finish();');
    const { until } = await start({ path: 'graph.json', allowTransmit: true }, { folder, args });
    expect((await until(hasEnded)).printed[1]).toBe(String(args.length > 0));
  });

  it('runs unsaved text, and writes nothing outside the folder', async () => {
    const folder = folderWithPlugin('');
    const outside = join(folderWithPlugin(''), 'tone.npy');
    const blocks = {
      tone: { type: 'signal-source', sampleRateHz: 8, samples: 8 },
      save: { type: 'npy-sink', path: outside },
    };
    const texts = { 'graph.json': JSON.stringify({ version: 1, blocks, connections: ['tone -> save'] }) };
    const { until, call } = await start({ path: 'graph.json', texts }, { folder });
    expect((await until(hasEnded)).errors).toEqual([expect.stringContaining('outside its own folder')]);
    expect(existsSync(outside)).toBe(false);
    await expect(call('runs/start', { path: outside })).rejects.toThrow('403');
  });
});
