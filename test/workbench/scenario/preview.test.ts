import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Flowgraph } from '../../../src/index.ts';
import { destinationPoint, greatCircleDistanceKm } from '../../../src/physics/geometry.ts';
import { bandsOf } from '../../../src/workbench/page/scenario/map/coverage-bands.ts';
import { Previewer } from '../../../src/workbench/server/scenario/previewer.ts';
import { fromWire } from '../../../src/workbench/wire.ts';
import { scratchFolder, skywave } from '../../support/cli.ts';
import { serve } from '../../support/workbench.ts';

const pathOf = (name: string) => resolve(`flowgraphs/scenarios/${name}.json`);
const SHIP = readFileSync(pathOf('ship'), 'utf8').replace(/.*"\$schema".*\n/, '');
const TRACKS = `MMSI,BaseDateTime,LAT,LON,VesselName
1,2010-06-15T14:00:00,-42.7,-46.2,ALBA
1,2010-06-15T16:00:00,-42.7,-46.4,ALBA
2,2010-06-15T14:00:00,-40,-45,BRISA
2,2010-06-15T14:30:00,-40,-45.1,BRISA
`;

/** In any order, because the view has the strongest mode first. */
const wordsOf = (line: string) => line.trim().split(/\s+/).sort().join(' ');

const preview = (text: string, { previewer = new Previewer(), ...request } = {}) =>
  Object.assign({}, ...previewer.preview({ path: pathOf('ship'), text, ...request }));

describe('a preview', () => {
  it.each(['ship', 'chubut', 'north-america'])('of %s says what skywave link prints', (name) => {
    const { budget, channels } = preview(readFileSync(pathOf(name), 'utf8'));
    const { stdout } = skywave(['link', name]);
    const rows = [...budget.tables.flatMap(({ rows }) => rows), ...channels.facts];
    expect(rows.length).toBeGreaterThan(30);
    expect(stdout.split('\n').map(wordsOf)).toEqual(
      expect.arrayContaining(rows.map((row) => wordsOf(row.join(' ')))),
    );
    const printed = stdout.replaceAll('\n', ' ');
    expect(printed).toContain(`${budget.verdict} ${channels.verdict}`);
  });

  it('does not depend on the previews before it', () => {
    const previewer = new Previewer();
    let text = SHIP;
    preview(text, { previewer });
    for (const [from, to] of [
      ['"groundRangeKm": 1400', '"groundRangeKm": 1700'],
      ['"offshore"', '"fishing"'],
      ['"gainDb": 20', '"gainDb": 14'],
      ['T15:00Z', 'T18:00Z'],
    ]) {
      text = text.replace(from, to);
      expect(preview(text, { previewer })).toEqual(preview(text));
    }
  });

  it('gives a coverage that agrees with traced rays, and ends where the skip zone does', () => {
    const at = (km: number) =>
      SHIP.replace('"azimuthDeg": 98', '"azimuthDeg": 90')
        .replace('"type": "offshore"', '"rcsDbsm": 30')
        .replace('1400', `${km}`);
    const previewer = new Previewer();
    const { snrDb, stepDeg, stepKm } = preview(at(1400), { previewer }).coverage;
    const east = snrDb[90 / stepDeg];
    for (const km of [1500, 2000]) {
      const traced = preview(at(km), { previewer }).budget.strongest.snrDb;
      expect(Math.abs(east[km / stepKm - 1] - traced)).toBeLessThan(1);
    }
    const firstLitKm = (east.findIndex(Number.isFinite) + 1) * stepKm;
    expect(preview(at(firstLitKm - 2 * stepKm), { previewer }).budget.verdict).toContain('skip zone');
    expect(preview(at(firstLitKm + stepKm), { previewer }).budget.detectable).toBe(true);
  });

  it('puts each fault at its field and line', () => {
    const { problems, setting } = preview(SHIP.replace('13e6', '13').replace('"state": 3', '"state": 11'));
    expect(setting).toBeUndefined();
    expect(problems.map(({ field, place }) => [field.join('.'), place.line])).toEqual([
      ['transmitter.frequencyHz', 8],
      ['sea.state', 20],
    ]);
    expect(preview('{ "version": 1,, }').problems[0].message).toContain('broken JSON');
  });

  it('says why a ship has no link, and still draws the rays and the coverage', () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'ais.csv'), TRACKS);
    const withShips = (ships: string, ship?) =>
      preview(SHIP.replace(/"ships": .*/, `"ships": [${ships}]`), { path: join(folder, 's.json'), ship });
    expect(withShips('')).toMatchObject({
      noLink: expect.stringContaining('needs a ship'),
      rays: {},
      coverage: {},
    });
    expect(withShips('{ "type": "fishing", "latDeg": -42.28, "lonDeg": -63.4 }').noLink).toContain(
      'at the radar',
    );
    const { noLink, setting } = withShips('{ "type": "fishing", "track": "ais.csv" }', {
      entry: 0,
      member: 1,
    });
    expect(noLink).toContain('The track of BRISA does not cover');
    expect(setting.tracked).toMatchObject([{ name: 'ALBA', state: { lonDeg: expect.closeTo(-46.3, 3) } }]);
  });
});

it.each([
  ['a ship whose E and F echoes lie close together', '"groundRangeKm": 1400', '"groundRangeKm": 1600', 1600],
  ['a far ship', '"groundRangeKm": 1400', '"groundRangeKm": 2000', 2000],
  ['a complementary pair', '"barker13"', '"golay16"', 1400],
  ['a chirp', '"barker13"', '"chirp", "pulseS": 0.002', 1400],
])('the flowgraph of the Run button finds %s', async (_, from, to, groundRangeKm) => {
  const folder = scratchFolder();
  const [path, text] = [join(folder, 's.json'), SHIP.replace(from, to)];
  writeFileSync(path, text);
  const [{ setting }] = new Previewer().preview({ path, text });
  writeFileSync(join(folder, 'run.json'), setting.flowgraph);
  const { detections } = await (await Flowgraph.load(join(folder, 'run.json'))).run({ seed: 1 });
  // Half a range cell.
  expect(Math.abs(detections[0].groundRangeKm - groundRangeKm)).toBeLessThan(3.75);
});

it('outlines a coverage that falls evenly with range as circles', () => {
  const site = { latDeg: 80, lonDeg: 179 };
  const row = Float32Array.from({ length: 160 }, (_, cell) => (cell < 39 ? Number.NaN : 100 - cell - 1));
  const bands = bandsOf({ site, stepDeg: 15, stepKm: 25, snrDb: Array(24).fill(row), requiredSnrDb: 11.2 });
  const radiiKm = bands[1].rings.flat().map((place) => greatCircleDistanceKm(site, place));
  expect(Math.max(...radiiKm)).toBeCloseTo(25 * (100 - 11.2), 1);
  expect(Math.min(...radiiKm)).toBeCloseTo(987.5, 1);
  const south = destinationPoint(site, 180, 987.5);
  expect(Math.min(...bands[1].rings.flat().map((place) => greatCircleDistanceKm(south, place)))).toBeLessThan(
    0.1,
  );
});

it('the server reads nothing outside its folder for a preview, and keeps the paths of a copy', async () => {
  const outside = scratchFolder();
  const folder = join(outside, 'served');
  mkdirSync(join(folder, 'copies'), { recursive: true });
  for (const where of [outside, folder]) writeFileSync(join(where, 'ais.csv'), TRACKS);
  const { post, call } = await serve({ folder });
  const tracking = (track: string) =>
    SHIP.replace(/"ships": .*/, `"ships": [{ "type": "fishing", "track": "${track}" }]`);
  const partsOf = async (path: string, text: string) =>
    (await (await post('scenario/preview', { path, text })).text())
      .trim()
      .split('\n')
      .map((line) => fromWire(line).item);

  expect((await post('scenario/preview', { path: '../s.json', text: SHIP })).status).toBe(403);
  const refused = await partsOf('s.json', tracking('../ais.csv'));
  expect(refused).toMatchObject([
    { problems: [{ message: expect.stringContaining('outside its own folder') }] },
  ]);

  const copy = await call('scenario/save-copy', {
    from: 's.json',
    path: 'copies/s.json',
    text: tracking('ais.csv'),
  });
  expect(copy.text).toBe(tracking('../ais.csv'));
  const parts = await partsOf(copy.path, copy.text);
  expect(parts.map((part) => Object.keys(part)[0])).toEqual([
    'setting',
    'budget',
    'rays',
    'coverage',
    'channels',
  ]);
});
