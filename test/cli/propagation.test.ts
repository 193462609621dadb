import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean, quantile, range } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { scratchFolder, skywave } from '../support/cli.ts';
import { exactRay } from '../support/quasi-parabolic.ts';
import { referenceTable, rowsOf } from '../support/reference-table.ts';
import { describeWithShared, sharedPath } from '../support/requirements.ts';

const LAYER = { criticalMhz: 9, peakHeightKm: 300, semiThicknessKm: 100 };
const SITE = '--utc 2010-06-15T15:00Z --lat 42.28S --lon 296.6';

/** In a folder that holds `files` and no coefficients. */
function run(line: string, files: Record<string, string> = {}, ...more: string[]) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return skywave([...line.split(' '), ...more], { cwd, env: { SKYWAVE_DATA: cwd } });
}

describe('iono and trace', () => {
  it('run with no files, say so, and write their reports', () => {
    const iono = run(`iono ${SITE} --out out`);
    expect(iono.stdout).toMatch(/built-in model, Rz12 50 \(assumed\)[\s\S]*42.28° S, 63.4° W/);
    expect(iono.stderr).toContain('skywave data install');
    expect(readdirSync(join(iono.cwd, 'out'))).toEqual(['ionogram.csv', 'profile.csv', 'report.html']);

    const trace = run('trace --qp 9,300,100 --freq-mhz 15 --range-km 1500 --json --out out');
    const { rays } = JSON.parse(trace.stdout);
    expect(rays.map(({ elevationDeg }) => exactRay(LAYER, 15, elevationDeg).groundRangeKm)).toEqual([
      expect.closeTo(1500, 1),
      expect.closeTo(1500, 1),
    ]);
    expect(readFileSync(join(trace.cwd, 'out/report.html'), 'utf8')).toContain('Oblique ionogram');
  });

  it('read a profile of densities and a grid across the date line alike', () => {
    const plasmaMhz = (km: number) =>
      9 * Math.sqrt(Math.max(0, 1 - (((km - 300) / 100) * (6571 / (6371 + km))) ** 2));
    const heightsKm = range(400, 199, -1);
    const profile = heightsKm.map((km) => `${km};${String(1.24e10 * plasmaMhz(km) ** 2).replace('.', ',')}`);
    const grid = ['-20,170', '20,170', '-20,-160', '20,-160'].flatMap((place) =>
      heightsKm.map((km) => `${place},${km},${plasmaMhz(km)}`),
    );
    const files = {
      'profile.csv': ['Height (km);electron_density_m3', ...profile].join('\n'),
      'grid.csv': ['lat,lon,height_km,plasma_freq_mhz', ...grid].join('\n'),
      'cases.csv': 'freq_mhz,elevation_deg,azimuth_deg\n12,20,90',
    };
    for (const source of ['--profile profile.csv', '--grid grid.csv --lat 0 --lon 175']) {
      const { stdout, stderr } = run(`trace --cases cases.csv ${source}`, files);
      expect(stderr).toBe('');
      expect(Number(rowsOf(stdout)[0].ground_range_km)).toBeCloseTo(exactRay(LAYER, 12, 20).groundRangeKm, 1);
    }
  });

  it('take the ionosphere from a flag, and say when a column or a file overrules one', () => {
    const files = {
      'cases.csv': 'fc_mhz,hm_km,ym_km,freq_mhz,elevation_deg\n5,200,50,12,20',
      'one.csv': 'id,height_km,plasma_freq_mhz\nnoon,100,1\nnoon,300,9',
    };
    const { stdout, stderr } = run('trace --cases cases.csv --qp 9,300,100 --freq-mhz 7', files);
    expect(Number(rowsOf(stdout)[0].ground_range_km)).toBeCloseTo(exactRay(LAYER, 12, 20).groundRangeKm, 3);
    expect(stderr).toContain('column freq_mhz');
    expect(run('iono --profile one.csv --profile-id dusk', files).stderr).toContain('no profile "dusk"');
  });

  it.each([
    ['iono --lat 10', '', 'both a latitude and a longitude'],
    [`iono ${SITE} --model ursi`, '', 'IGRF13.shc: this coefficient file is missing'],
    ['iono --utc 03/04/2010 --lat 0 --lon 0', '', 'ambiguous'],
    ['iono --cases a.csv', 'utc,lat_deg,lon_deg\n,10,10', 'a.csv:2: column utc: it needs a value'],
    [
      'trace --cases a.csv',
      'time,lat,lon,freq_mhz,elevation_deg\n2010-06-15,0,0,5,5',
      'utc, lat_deg and lon_deg',
    ],
    ['trace --cases a.csv', 'freq_mhz,elevation_deg\n5,5', 'a.csv:2: there is no ionosphere'],
    [
      'trace --cases a.csv --qp 9,300,100',
      'freq_mhz,elevation_deg\n5,5\n5,95',
      'a.csv:3: the elevation must be from 0 to 90',
    ],
    [
      'trace --freq-mhz 5 --profile a.csv',
      'height_km,plasma_freq_mhz\n90,1\n90,2',
      'a.csv:3: column height_km: 90 km is also on line 2',
    ],
    [
      'trace --freq-mhz 5 --lat 0 --lon 0 --grid a.csv',
      'lat,lon,height_km,plasma_freq_mhz\n0,0,90,1\n1,1,95,1',
      'do not fill a grid',
    ],
    [`iono ${SITE} --fof2-mhz 2`, '', 'must be above foE'],
    ['trace --freq-mhz 5 --qp 9,300,100 --rz12 50', '', 'cannot be used with'],
  ])('refuse %s', (line, text, message) => {
    expect(run(line, { 'a.csv': text })).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

describeWithShared('against the reference tables', () => {
  const data = ['--data', sharedPath('data')];

  /** The differences from a table, for a column that we print and its column there. */
  function compare(table: string, line: string, ...more: string[]) {
    const { stdout } = run(line, {}, ...more, '--cases', sharedPath(`reference/${table}`));
    const [ours, theirs] = [rowsOf(stdout), referenceTable(table)];
    expect(ours.map(({ id, outcome }) => [id, outcome])).toEqual(
      theirs.map(({ id, outcome }) => [id, outcome]),
    );
    return (column: string, theirColumn = column) =>
      theirs.flatMap((row, i) =>
        row[theirColumn] === '' ? [] : [Math.abs(Number(ours[i][column]) - Number(row[theirColumn]))],
      );
  }

  it('has IRI’s peaks', () => {
    const ursi = compare('iri2016-peaks.csv', 'iono --model ursi', ...data);
    const ccir = compare('iri2016-peaks.csv', 'iono --model ccir', ...data);
    const frequencies = [
      ursi('foF2_mhz', 'foF2_ursi_mhz'),
      ccir('foF2_mhz', 'foF2_ccir_mhz'),
      ursi('foE_mhz'),
      ursi('foF1_mhz'),
      ursi('m3000f2'),
    ];
    const heights = [ursi('hmF2_km'), ccir('hmF2_km', 'hmF2_ccir_km'), ursi('hmF1_km'), ursi('b0_km')];
    expect(Math.max(...frequencies.flat())).toBeLessThan(0.001);
    expect(Math.max(...heights.flat())).toBeLessThan(0.01);
  });

  it('has IRI’s profiles', () => {
    expect(Math.max(...compare('iri2016-profiles.csv', 'iono', ...data)('plasma_freq_mhz'))).toBeLessThan(
      0.001,
    );
  });

  it('is near IRI with the built-in model', () => {
    const builtin = compare('iri2016-peaks.csv', 'iono --model builtin');
    const rms = (values: number[]) => Math.sqrt(mean(values, (value) => value ** 2));
    expect(rms(builtin('foF2_mhz', 'foF2_ursi_mhz'))).toBeLessThan(0.85);
    expect(rms(builtin('hmF2_km'))).toBeLessThan(20);
  });

  const LENGTHS = ['ground_range_km', 'group_path_km', 'phase_path_km', 'apex_km'];

  it('has the quasi-parabolic rays', () => {
    const rays = compare('rays-qp.csv', 'trace');
    expect(Math.max(...LENGTHS.flatMap((column) => rays(column)))).toBeLessThan(0.001);
  });

  it('has the rays through IRI’s 1 km table', () => {
    const rays = compare(
      'rays-iri.csv',
      'trace --profile',
      sharedPath('reference/iri2016-thesis-profiles.csv'),
    );
    for (const column of LENGTHS) expect(quantile(rays(column), 0.95)).toBeLessThan(0.3);
  });

  it('uses a given Rz12 in place of the index file', () => {
    const { ionosphere } = JSON.parse(
      run('iono --utc 2040-01-01 --lat 90 --lon 0 --rz12 100 --json', {}, ...data).stdout,
    );
    expect(ionosphere.indices).toMatchObject({
      rz12: 100,
      ig12: expect.closeTo(110.757, 3),
      source: 'given',
    });
    expect(ionosphere.warnings).toEqual([expect.stringContaining('extrapolated')]);
  });

  it('keeps the file’s IG12 for its own Rz12 as printed, and says when IG12 is an estimate', () => {
    const place = 'iono --utc 2002-05-26T15:40Z --lat 61.92 --lon 135.85';
    expect(run(`${place} --rz12 107.9`, {}, ...data).stdout).toContain('(from the index file), IG12 140.3');
    expect(run(`${place} --rz12 108`, {}, ...data).stdout).toContain('IG12 117.9 (estimated from it)');
  });

  it('reports on a folder that is not yet made, and installs one file into it', () => {
    expect(run('data status --data new')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('not yet made'),
    });
    const { stdout } = run('data install --data new --from', {}, sharedPath('data/iri/ig_rz.dat'));
    expect(stdout).toMatch(/Solar indices +1\/1/);
  });

  it('names a date beyond the index file, and a missing month', () => {
    const late = run('iono --utc 2021-03-01 --lat 0 --lon 0', {}, ...data);
    expect(late).toMatchObject({ status: 2, stderr: expect.stringContaining('covers 1958-01 to 2020-12') });
    const folder = scratchFolder();
    expect(run('data install --from', {}, sharedPath('data'), '--data', folder).status).toBe(0);
    rmSync(join(folder, 'iri/ursi17.asc'));
    expect(run(`iono ${SITE} --data`, {}, folder)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('ursi17.asc'),
    });
    expect(run('data status --data', {}, folder).stdout).toMatch(/11\/12 +missing ursi17.asc/);
  });
});
