import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { serve } from '../support/workbench.ts';
import { isAlive } from '../workbench/runs/plugins.ts';

const LOOP = {
  path: 'example:hardware-loop.json',
  settings: { sampleRateHz: 20_000, pulses: 40, scans: 1000 },
};

async function startLoop(args: string[]) {
  const { call, server } = await serve({ args });
  let status = await call('runs/start', LOOP);
  const { id } = status;
  async function until(isSo) {
    const hasEnded = () => ['done', 'stopped', 'failed'].includes(status.phase);
    while (!isSo(status) && !hasEnded()) status = await call('runs/status', { id, version: status.version });
    return status;
  }
  return { server, until, ask: (name: string, input = {}) => call(`runs/${name}`, { id, ...input }) };
}

function descendantsOf(pid: number): number[] {
  const path = `/proc/${pid}/task/${pid}/children`;
  const children = (existsSync(path) && readFileSync(path, 'utf8').match(/\d+/g)) || [];
  return children.map(Number).flatMap((child) => [child, ...descendantsOf(child)]);
}

it('does not transmit from a workbench that was not given --allow-tx', async () => {
  const { until } = await startLoop([]);
  expect(await until(() => false)).toMatchObject({
    phase: 'failed',
    errors: [expect.stringContaining('--allow-tx')],
  });
});

it.runIf(process.platform === 'linux')('closes the radio on Stop, and keeps its counters', async () => {
  const { server, until, ask } = await startLoop(['--allow-tx']);
  await until(({ phase }) => phase === 'running');
  await expect.poll(() => ask('frame', { port: 'radio.out' }), { timeout: 60_000 }).toHaveProperty('figure');
  const bridges = descendantsOf(server.pid).filter((pid) =>
    readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('radio-bridge'),
  );
  expect(bridges).toHaveLength(1);
  await ask('stop');
  const { phase, counters } = await until(() => false);
  expect(phase).toBe('stopped');
  expect(counters.radio.sentSamples).toBeGreaterThan(0);
  expect(isAlive(bridges[0])).toBe(false);
});
