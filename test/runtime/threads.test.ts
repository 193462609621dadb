import { hash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder, skywave } from '../support/cli.ts';

const SCANS = 100;

/**
 * Passes dwells on. It dawdles on the run's own thread until another has left its mark, so that other threads
 * take part however slow the machine is.
 */
const pluginWith = (code: string) => `
import { existsSync, writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { defineBlock, param, port } from 'skywave-radar';
export const block = defineBlock({
  type: 'dawdle', summary: 'Waits.',
  params: { waitMs: param.number({ description: 'For each scan.', default: 200 }) },
  inputs: { in: port.matrix() }, outputs: { out: port.matrix() },
  independentScans: () => true,
  describe: ({ inputs }) => ({ out: inputs.in }),
  create: ({ params, inputs, count, warn }) => ({
    work({ in: dwell }) {
      if (!isMainThread) writeFileSync('helped', '');
      if (!existsSync('helped')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, params.waitMs);
      count('replicaFloats', inputs.in.facts.waveform.render(20e3)[0].length);
      count('thirds', dwell.index / 3);
      if (dwell.index % 50 === 49) warn('scan ' + dwell.index);
      ${code}
      return { out: dwell };
    },
  }),
});`;

function run(threads: number, code = '', ...flags: string[]) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'dawdle.ts'), pluginWith(code));
  const flowgraph = {
    version: 1,
    plugins: ['./dawdle.ts'],
    blocks: {
      noise: { type: 'noise-source', sampleRateHz: 20e3, samples: SCANS * 64 * 200, centerFrequencyHz: 6e6 },
      waveform: { type: 'known-waveform', code: 'barker13', bandwidthHz: 10e3, prfHz: 100, pulses: 64 },
      framer: { type: 'dwell-framer' },
      dawdle: { type: 'dawdle', waitMs: threads === 1 ? 0 : 200 },
      compress: { type: 'matched-filter' },
      window: { type: 'window' },
      doppler: { type: 'doppler-fft' },
      cfar: { type: 'cfar', pfa: 1e-3 },
      group: { type: 'group' },
      sink: { type: 'null-sink' },
      maps: { type: 'npy-sink', path: 'maps.npy' },
      clutter: { type: 'clutter-map', method: 'normalize' },
      ratioCfar: { type: 'cfar', pfa: 1e-3 },
      ratioGroup: { type: 'group' },
    },
    connections: [
      'noise -> waveform -> framer -> dawdle -> compress -> window -> doppler -> cfar -> group',
      'doppler -> group.map',
      'doppler -> maps',
      'window -> sink',
      'doppler -> clutter -> ratioCfar -> ratioGroup',
      'clutter -> ratioGroup.map',
    ],
  };
  writeFileSync(join(cwd, 'graph.json'), JSON.stringify(flowgraph));
  const args = ['run', 'graph.json', '--seed', '5', '--json', '--threads', String(threads), ...flags];
  const { status, stdout, stderr } = skywave(args, { cwd });
  const maps = status === 0 ? hash('sha1', readFileSync(join(cwd, 'maps.npy'))) : undefined;
  const outcome = { status, stdout, stderr: stderr.replace(/^\d+ %.*\n/gm, ''), maps };
  return { outcome, wasHelped: existsSync(join(cwd, 'helped')) };
}

describe('--threads', () => {
  it('gives the same detections, counters, warnings and maps, to the bit, on 1, 2 and 3 threads', () => {
    const [alone, ...others] = [1, 2, 3].map((threads) => run(threads));
    expect(alone.outcome.stderr).toContain('scan 99');
    expect(JSON.parse(alone.outcome.stdout).detections.length).toBeGreaterThan(SCANS);
    expect([alone, ...others].map(({ wasHelped }) => wasHelped)).toEqual([false, true, true]);
    for (const { outcome } of others) expect(outcome).toEqual(alone.outcome);
  });

  it('does again what a thread that dies had in hand, and lets blocks skip scans', () => {
    const code =
      'if (!isMainThread && dwell.index % 7 === 0) process.exit(1); if (dwell.index % 5 === 1) return;';
    const [alone, shared] = [run(1, code), run(2, code)];
    expect([alone.outcome.status, shared.wasHelped]).toEqual([0, true]);
    expect(shared.outcome).toEqual(alone.outcome);
  });

  it('reports the first fault in the same words, after the same warnings', () => {
    const code = `if (dwell.index >= 49) throw new Error('from scan ' + dwell.index);`;
    const [alone, shared] = [run(1, code), run(2, code)];
    expect(alone.outcome.stderr).toMatch(/block "dawdle".* failed: from scan 49/);
    expect(shared.outcome).toEqual(alone.outcome);
  });

  it('refuses a block that claims independent scans and is asynchronous', () => {
    const { outcome } = run(2, 'return Promise.resolve({ out: dwell });');
    expect(outcome.stderr).toContain('it declares independentScans, so it cannot be asynchronous');
    expect(outcome.status).toBe(1);
  });
});

describe('--profile', () => {
  it('counts the items of every block, on whichever thread they ran', () => {
    const { outcome, wasHelped } = run(2, '', '--profile');
    const { profile, counters } = JSON.parse(outcome.stdout);
    const items = Object.fromEntries(profile.map(({ block, items }) => [block, items]));
    expect(wasHelped).toBe(true);
    expect(items).toMatchObject({
      noise: SCANS * 64 * 200,
      framer: SCANS * 64 * 200,
      cfar: counters.cfar.cellsTested,
      group: counters.cfar.crossings,
    });
    expect(profile.filter(({ workS }) => !(workS > 0))).toEqual([]);
  });

  it('prints a row for each block', () => {
    const { stdout } = skywave(['run', 'noise-only', '--profile']);
    expect(stdout).toMatch(/Block +Type +Set-up ms +Work ms +Share % +Items +Million items\/s/);
    expect(stdout).toMatch(/^cfar +cfar( +[\d.]+){5}$/m);
  });
});
