import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { SCALING_CASES } from '../../bench/scaling-cases.ts';
import { scratchFolder, skywave } from '../support/cli.ts';

function run(name, value, ...flags) {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, 'graph.json'),
    JSON.stringify({ version: 1, seed: 1, ...SCALING_CASES[name].graph(value) }),
  );
  const { status, stdout, stderr } = skywave(['run', 'graph.json', '--json', '--out', '.', ...flags], {
    cwd,
  });
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), report: readFileSync(join(cwd, 'report.html'), 'utf8') };
}

it('runs a chain of thousands of blocks, and reports it without a drawing', () => {
  const { counters, report } = run('chain', 5000);
  expect(counters.sink.items).toBe(50_000);
  expect(report).toContain('5002 blocks and 5001 connections');
});

it.each([
  ['ca', 'subtract-complex'],
  ['os', 'normalize'],
  ['go', 'recursive'],
])('%s after %s finds the same at −230 dBm as at −100 dBm', (detector, method) => {
  const output = method === 'subtract-complex' ? 'complex' : 'power';
  const settings = [
    'gate.scans=7',
    'cfar.pfa=1e-4',
    `cfar.detector=${detector}`,
    `clutter.method=${method}`,
    `doppler.output=${output}`,
  ];
  const flags = settings.flatMap((setting) => ['--set', setting]);
  const [strong, faint] = [-100, -230].map((dbm) => run('faintEchoes', dbm, ...flags).detections);
  expect(strong.length).toBeGreaterThan(10);
  expect(faint).toHaveLength(strong.length);
  for (const [at, { rangeKm, snrDb }] of faint.entries()) {
    expect(rangeKm).toBeCloseTo(strong[at].rangeKm, 1);
    expect(snrDb).toBeCloseTo(strong[at].snrDb, 2);
  }
});

it('without noise, sidelobes that underflow at −230 dBm are not taken for targets', () => {
  const [strong, faint] = [-100, -230].map(
    (dbm) => run('faintSidelobes', dbm, '--set', 'gate.scans=10').detections,
  );
  // Rounding stands in for noise, and has a few false alarms of its own.
  expect(faint.length).toBeLessThanOrEqual(2 * strong.length);
});
