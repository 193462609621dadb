import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';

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

/** The first two parts, which take next to no work. */
function opening(text: string, request = {}) {
  const [first, second] = new Previewer().preview({ path: pathOf('ship'), text, ...request });
  return { ...first, ...second };
}

/** Previews from the built server, since the test runner's own modules are slow to trace rays. */
async function servedPreviews(options = {}) {
  const served = await serve(options);
  const partsOf = async (path: string, text: string) =>
    (await (await served.post('scenario/preview', { path, text })).text())
      .trim()
      .split('\n')
      .map((line) => fromWire(line).item);
  const whole = async (text: string) => Object.assign({}, ...(await partsOf('s.json', text)));
  return { ...served, partsOf, whole };
}

describe('a preview', () => {
  it('says what skywave link prints', async () => {
    const names = ['ship', 'chubut', 'north-america'];
    const printed = Object.fromEntries(names.map((name) => [name, skywave(['link', name]).stdout]));
    const { whole } = await servedPreviews();
    for (const name of names) {
      const { budget, channels } = await whole(readFileSync(pathOf(name), 'utf8'));
      const stdout = printed[name];
      const rows = [...budget.tables.flatMap(({ rows }) => rows), ...channels.facts];
      expect(rows.length).toBeGreaterThan(30);
      expect(stdout.split('\n').map(wordsOf)).toEqual(
        expect.arrayContaining(rows.map((row) => wordsOf(row.join(' ')))),
      );
      expect(stdout.replaceAll('\n', ' ')).toContain(`${budget.verdict} ${channels.verdict}`);
    }
  });

  it('does not depend on the previews before it', async () => {
    const { whole } = await servedPreviews();
    const texts = [SHIP];
    for (const [from, to] of [
      ['"groundRangeKm": 1400', '"groundRangeKm": 1700'],
      ['"offshore"', '"fishing"'],
      ['"gainDb": 20', '"gainDb": 14'],
      ['T15:00Z', 'T18:00Z'],
    ]) {
      texts.push(texts.at(-1).replace(from, to));
    }
    const inOrder = [];
    for (const text of texts) inOrder.push(await whole(text));
    expect(inOrder[4].profile).not.toEqual(inOrder[3].profile);
    // In this order each follows another than before, and what was kept for one cannot serve the next.
    for (const step of [1, 3, 4, 2]) expect(await whole(texts[step])).toEqual(inOrder[step]);
  });

  it('gives a coverage that agrees with traced rays, and ends where the skip zone does', async () => {
    const { whole } = await servedPreviews();
    const at = (km: number) =>
      whole(
        SHIP.replace('"azimuthDeg": 98', '"azimuthDeg": 90')
          .replace('"type": "offshore"', '"rcsDbsm": 30')
          .replace('1400', `${km}`),
      );
    const [near, far] = [await at(1500), await at(2000)];
    const { snrDb, stepDeg, stepKm } = near.coverage;
    const east = snrDb[90 / stepDeg];
    expect(Math.abs(east[1500 / stepKm - 1] - near.budget.strongest.snrDb)).toBeLessThan(1);
    expect(Math.abs(east[2000 / stepKm - 1] - far.budget.strongest.snrDb)).toBeLessThan(1);
    const firstLitKm = (east.findIndex(Number.isFinite) + 1) * stepKm;
    expect((await at(firstLitKm - 2 * stepKm)).budget.verdict).toContain('skip zone');
    expect((await at(firstLitKm + stepKm)).budget.detectable).toBe(true);
  });

  it('puts each fault at its field and line', () => {
    const { problems, setting } = opening(SHIP.replace('13e6', '13').replace('"state": 3', '"state": 11'));
    expect(setting).toBeUndefined();
    expect(problems.map(({ field, place }) => [field.join('.'), place.line])).toEqual([
      ['transmitter.frequencyHz', 8],
      ['sea.state', 20],
    ]);
    expect(opening('{ "version": 1,, }').problems[0].message).toContain('broken JSON');
  });

  it('says why a ship has no link, and still draws the rays and the coverage', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'ais.csv'), TRACKS);
    const withShips = (ships: string, ship?) =>
      opening(SHIP.replace(/"ships": .*/, `"ships": [${ships}]`), { path: join(folder, 's.json'), ship });
    const { whole } = await servedPreviews();
    expect(await whole(SHIP.replace(/"ships": .*/, '"ships": []'))).toMatchObject({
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
])('the flowgraph of the Run button finds %s', (_, from, to, groundRangeKm) => {
  const folder = scratchFolder();
  const [path, text] = [join(folder, 's.json'), SHIP.replace(from, to)];
  writeFileSync(path, text);
  const [{ setting }] = new Previewer().preview({ path, text });
  writeFileSync(join(folder, 'run.json'), setting.flowgraph);
  const { detections } = JSON.parse(
    skywave(['run', 'run.json', '--seed', '1', '--json'], { cwd: folder }).stdout,
  );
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
  const { post, call, partsOf } = await servedPreviews({ folder });
  const tracking = (track: string) =>
    SHIP.replace(/"ships": .*/, `"ships": [{ "type": "fishing", "track": "${track}" }]`);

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
