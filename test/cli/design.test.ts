import { expect, it } from 'vitest';
import { skywave } from '../support/cli.ts';

const design = (flags: string) =>
  skywave(
    `design --freq-mhz 6 --min-range-km 195 --max-range-km 3552 --range-resolution-km 15 ${flags}`.split(' '),
  );

it('prints a waveform with its blind speeds', () => {
  const { status, stdout } = design('--max-speed-kmh 60 --speed-resolution-kmh 12');
  expect(status).toBe(0);
  expect(stdout).toMatch(/10000 Hz.*1.3 ms.*PRF +40 Hz.*Pulses +300.*±3598.*±22.48 km\/h/s);
});

it('names the requirement that cannot be met', () => {
  const { status, stdout, stderr } = design('--max-speed-kmh 5000 --json');
  expect([status, stderr]).toEqual([2, expect.stringContaining('--max-speed-kmh 5000 cannot be met')]);
  expect(JSON.parse(stdout)).toMatchObject({ feasible: false, conflicts: [{ requirement: 'maxSpeedKmh' }] });
});
