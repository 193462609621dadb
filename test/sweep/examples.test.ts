import { expect, it } from 'vitest';
import { skywave } from '../support/cli.ts';
import { examplesOf } from '../support/manual.ts';
import { folderWith, rowsOf, textOf, words } from './support.ts';

function example(flags: string, cwd?: string) {
  const run = skywave(['sweep', ...words(flags), '--threads', '1', '--out', 'out'], { cwd });
  expect(run.status, run.stderr).toBe(0);
  const titles = [...textOf(run.cwd, 'out/report.html').matchAll(/<h2>(.*?)<\/h2>/g)].map(
    ([, title]) => title,
  );
  return { points: rowsOf(run.cwd, 'out/summary.csv'), titles };
}

it('pd-snr follows theory for all four detectors', () => {
  const trials = 100;
  const { points, titles } = example(`pd-snr --vary snrDb=11,15 --set swerling=1 --trials ${trials}`);
  for (const point of points) {
    // Swerling 1 under cell averaging has a closed form.
    const closedForm = (1 + (1e-4 ** (-1 / 16) - 1) / (1 + 10 ** (point.snrDb / 10))) ** -16;
    expect(Number(point['ca.pd_theory'])).toBeCloseTo(closedForm, 3);
    for (const detector of ['ca', 'go', 'so', 'os']) {
      const theory = Number(point[`${detector}.pd_theory`]);
      expect(Math.abs(point[`${detector}.pd`] - theory)).toBeLessThan(
        4 * Math.sqrt((theory * (1 - theory)) / (4 * trials)),
      );
    }
  }
  expect(titles).toEqual(
    expect.arrayContaining(['Pd against snrDb', 'False alarms against snrDb', 'ROC of os']),
  );
});

it('pd-speed loses the ship at the Bragg speeds, and only there', () => {
  const wavelengthM = 299_792_458 / 10e6;
  const blindKmh = (3.6 * Math.sqrt((9.81 * wavelengthM) / (4 * Math.PI))).toFixed(1);
  const { points } = example(`pd-speed --vary speedKmh=-30,-${blindKmh},0,${blindKmh},30 --trials 3`);
  expect(points.map((point) => point['cfar.pd'])).toEqual(['1', '0', '1', '0', '1']);
});

it('snr-hour-frequency gives what link does, and nothing above the MUF', () => {
  const { points, titles } = example(
    'snr-hour-frequency --vary time=2010-06-15T06:00Z,2010-06-15T15:00Z --vary frequencyHz=4e6,13e6',
  );
  const { modes, mufHz } = JSON.parse(skywave(words('link ship --json')).stdout);
  expect(Number(points[3].sinr_db_mean)).toBeCloseTo(Math.max(...modes.map(({ sinrDb }) => sinrDb)), 4);
  expect(Number(points[3].muf_hz_mean)).toBeCloseTo(mufHz, -1);
  expect(points[1]).toMatchObject({ failed: '0', snr_db_mean: '', pd_mean: '0' });
  expect(titles).toContain('SNR against time and frequencyHz');
});

it('runs the sweep file of the manual', () => {
  const { text } = examplesOf('sweeps.md').find(({ language }) => language === 'json');
  const { points, titles } = example('study.json --trials 1', folderWith({ 'study.json': text }));
  expect(points).toHaveLength(8);
  expect(titles).toEqual(expect.arrayContaining(['Pd of cfar against pfa and noisePowerDbm', 'ROC of cfar']));
});
