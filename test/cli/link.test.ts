import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { scratchFolder, skywave } from '../support/cli.ts';
import { examplesOf } from '../support/manual.ts';
import { describeWithShared, sharedPath } from '../support/requirements.ts';
import { writeScenario } from '../support/scenarios.ts';

const withoutData = (...args) => skywave([...args, '--data', scratchFolder()]);
const withData = (...args) => skywave([...args, '--data', sharedPath('data')]);
const rowsOf = (text) => parse(text, { columns: true, cast: true });
const within = (value, tolerance) => expect.toSatisfy((found) => Math.abs(found - value) <= tolerance);

describeWithShared('with the coefficient files', () => {
  it('link gives the figures of the published example, and a plain verdict', () => {
    const link = JSON.parse(withData('link', 'chubut', '--json').stdout);
    expect(link).toMatchObject({
      noisePowerDbm: within(-88, 0.5),
      braggHz: within(0.25, 0.0005),
      detectable: false,
    });
    expect(link.modes[0]).toMatchObject({
      elevationDeg: within(4.61, 0.02),
      roundTripMs: within(9.49, 0.005),
      absorptionDb: within(58.6, 4),
    });
    expect(link.verdict).toMatch(/not detectable at 6 MHz.* best at 14.5 MHz/);
    expect(link.warnings).toEqual([expect.stringMatching(/Bragg blind speed/)]);
  });

  it('link gives those of the second example', () => {
    const link = JSON.parse(withData('link', 'north-america', '--json').stdout);
    expect(link).toMatchObject({
      ship: { groundRangeKm: within(1636, 0.5) },
      mufHz: within(15e6, 0.5e6),
      braggHz: within(0.36, 0.01),
    });
    expect(link.modes.find(({ name }) => name === '1F low').roundTripMs / 2).toBeCloseTo(5.8, 1);
  });

  it('noise --cases matches the ITU program', () => {
    const path = sharedPath('reference/p372-noise.csv');
    const columns = ['atmospheric_fa_db', 'total_fa_db', 'total_du_db', 'total_dl_db'];
    const expected = rowsOf(readFileSync(path)).map((row) => ({
      id: row.id,
      ...Object.fromEntries(columns.map((column) => [column, within(row[column], 0.002)])),
    }));
    expect(rowsOf(withData('noise', '--cases', path).stdout)).toMatchObject(expected);
  });
});

describe('link', () => {
  it('prints a budget that adds up, says which models stood in, and writes a report', () => {
    const { stdout, stderr, cwd } = withoutData('link', 'ship', '--set', 'name=<b>x</b>', '--out', 'out');
    const firstMode = (pattern) => [...stdout.matchAll(pattern)].map(([, value]) => Number(value));
    const terms = firstMode(/^(?:Transmitted|\+).*?\) +(\S+)/gm);
    expect(terms).toHaveLength(12);
    expect(terms.reduce((a, b) => a + b)).toEqual(within(firstMode(/^= Echo \(dBm\) +(\S+)/gm)[0], 0.3));
    expect(stdout).toMatch(/The ship is detectable at 13 MHz/);
    expect(stderr.match(/^warning: .*/gm)).toEqual([
      expect.stringContaining('built-in ionosphere and noise fit'),
    ]);
    const report = readFileSync(join(cwd, 'out', 'report.html'), 'utf8');
    expect(report).toMatch(/Link budget[\s\S]*Rays at 13 MHz/);
    expect(report).not.toMatch(/<b>x|NaN/);
  });

  it('runs the scenario and the track of the manual', () => {
    const example = (kind) => examplesOf('scenarios.md').find(({ language }) => language === kind).text;
    const path = writeScenario(example('json'), { 'ais.csv': example('csv') });
    const link = JSON.parse(
      withoutData('link', path, '--set', `track=${join(path, '..', 'ais.csv')}`, '--json').stdout,
    );
    expect(link).toMatchObject({
      ship: { name: 'ALBA', radialSpeedKmh: within(29.5, 0.5) },
      detectable: true,
    });
  });

  it('says that a ship is in the skip zone, and what P.533 allows there', () => {
    const link = JSON.parse(withoutData('link', 'ship', '--set', 'frequencyHz=20e6', '--json').stdout);
    expect(link).toMatchObject({
      modes: [],
      detectable: false,
      verdict: expect.stringMatching(/in the skip zone/),
    });
    expect(link.aboveMuf.aboveMufDb).toBeCloseTo(2 * 36 * Math.sqrt(20e6 / link.mufHz - 1), 6);
  });

  it('says that a ship is beyond one hop', () => {
    const link = JSON.parse(withoutData('link', 'ship', '--set', 'groundRangeKm=7000', '--json').stdout);
    expect(link).toMatchObject({
      modes: [],
      mufHz: null,
      best: null,
      verdict: expect.stringMatching(/no ray reaches it in one hop/),
    });
  });

  it('picks a ship by name, and warns of the beam, the PRF and the table', () => {
    const ships = [
      { rcsDbsm: 30, groundRangeKm: 1500 },
      { name: 'far', rcsFile: 'rcs.csv', groundRangeKm: 1800, bearingDeg: 100 },
    ];
    const path = writeScenario({ ships }, { 'rcs.csv': 'freq_mhz,rcs_dbsm\n5,20\n10,30' });
    const { stderr } = withoutData('link', path, '--ship', 'far', '--set', 'prfHz=100');
    expect(stderr).toMatch(/range is ambiguous[\s\S]*outside the beam[\s\S]*does not reach 15 MHz/);
  });

  it.each([
    [['link', 'ship', '--set', 'ships=[]'], /has no ships/],
    [['link', 'ship', '--ship', 'supply'], /Did you mean "supply vessel"/],
    [['noise', '--lat', '1', '--lon', '2'], /needs --lat, --lon and --freq-mhz/],
    [['noise', '--lat', '1', '--lon', '2', '--freq-mhz', '6e6'], /must be from 0.01 to 30 MHz/],
    [['noise', '--lat', '1', '--lon', '2', '--freq-mhz', '6', '--model', 'p372'], /no ITU files/],
  ])('%j is bad input', (args, message) => {
    expect(withoutData(...args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});

it('noise gives the power in a bandwidth without files', () => {
  const flags =
    '--month 6 --hour-ut 15 --lat 42.28S --lon 296.6 --freq-mhz 6 --bandwidth-hz 1e4 --json'.split(' ');
  expect(JSON.parse(withoutData('noise', ...flags).stdout)).toMatchObject({
    model: 'builtin',
    noisePowerDbm: within(-88, 0.5),
  });
});

it('plan writes the same DIRs as JSON, CSV and GeoJSON, and a lower frequency for the night', () => {
  const { stdout, cwd } = withoutData('plan', 'ship', '--set', 'maxGroundRangeKm=1500', '--json');
  const read = (name) => readFileSync(join(cwd, 'skywave-out', 'ship-plan', name), 'utf8');
  const frequenciesMhz = JSON.parse(stdout).dirs.map(({ illumination }) => illumination.frequencyHz / 1e6);
  expect(frequenciesMhz).toHaveLength(9);
  expect(rowsOf(read('plan.csv')).map((row) => row.freq_mhz)).toEqual(frequenciesMhz);
  expect(JSON.parse(read('plan.geojson')).features.map(({ properties }) => properties.freq_mhz)).toEqual(
    frequenciesMhz,
  );
  const hours = rowsOf(read('hours.csv'));
  expect(hours[15].freq_mhz).toBe(frequenciesMhz[4]);
  expect(hours[4].freq_mhz).toBeLessThan(hours[15].freq_mhz / 1.5);
  expect(read('report.html')).toMatch(/Coverage[\s\S]*Frequency by hour/);
  expect(read('report.html')).not.toMatch(/NaN/);
});
