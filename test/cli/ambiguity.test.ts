import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { skywave } from '../support/cli.ts';

it('prints the figures of a code, and draws its surface and both cuts', () => {
  const { status, stdout, cwd } = skywave(['ambiguity', '--code', 'barker13']);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/Peak range sidelobe +-22.3 dB/)]);
  const page = readFileSync(join(cwd, 'skywave-out/ambiguity/ambiguity.html'), 'utf8');
  for (const title of ['Ambiguity surface', 'Zero-Doppler cut', 'Zero-delay cut']) {
    expect(page).toContain(title);
  }
});

it('gives JSON, and a surface whose ridge has the slope of the chirp', () => {
  const { stdout, cwd } = skywave(
    'ambiguity --code chirp --pulse-s 0.004 --doppler-hz 100 --json --out .'.split(' '),
  );
  expect(JSON.parse(stdout).rangeAtDoppler.rangeErrorKm).toBeCloseTo(-6, 1);
  const [{ x, y, values }] = JSON.parse(readFileSync(join(cwd, 'ambiguity.json'), 'utf8')).figures;
  const lowestRow = values.slice(0, x.count);
  const ridgeMs = x.start + x.step * lowestRow.indexOf(Math.max(...lowestRow));
  expect(ridgeMs).toBeCloseTo((-y.start * 4) / 10e3, 1);
});

it('names flags, not parameters, when it refuses', () => {
  expect(skywave(['ambiguity', '--code', 'chirp'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--pulse-s'),
  });
});
