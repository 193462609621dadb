import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { sightingOf } from '../../src/physics/link/ship-echo.ts';
import { backscatterSeen } from '../../src/physics/polarisation.ts';
import { scenarioSchema } from '../../src/scenario/schema.ts';
import { builtinScenario, SMALL_SCENARIO, writeScenario } from '../support/scenarios.ts';

const load = (scenario, set = {}, files = {}) => builtinScenario(writeScenario(scenario, files), set);
const firstShip = (scenario, elapsedS = 0) => sightingOf(scenario.site, scenario.ships[0], elapsedS);
const KM_PER_DEGREE = (6371 * Math.PI) / 180;

const pathsOf = (schema, path = []) =>
  Object.entries(schema.items ? { 0: schema.items } : (schema.properties ?? {})).flatMap(([key, member]) => [
    [...path, key],
    ...pathsOf(member, [...path, key]),
  ]);

describe('a ship', () => {
  it('lies along the beam, and moves at its radial speed', () => {
    const scenario = load({ ships: [{ rcsDbsm: 30, groundRangeKm: 1500, radialSpeedKmh: 36 }] });
    expect(firstShip(scenario)).toMatchObject({
      lonDeg: expect.closeTo(1500 / KM_PER_DEGREE, 9),
      radialSpeedKmh: expect.closeTo(36, 6),
    });
    expect(firstShip(scenario, 1000).groundRangeKm).toBeCloseTo(1490, 6);
  });

  it('can be placed in words, and draws the beam to itself', () => {
    const ships = [{ type: 'fishing', latDeg: '10 N', lonDeg: '0', headingDeg: 120, speedKmh: 20 }];
    const scenario = load({ ships }, { 'antennas.azimuthDeg': null });
    expect(scenario.transmit.azimuthDeg).toBeCloseTo(0, 6);
    expect(firstShip(scenario)).toMatchObject({
      radialSpeedKmh: expect.closeTo(10, 6),
      aspectDeg: expect.closeTo(60, 6),
    });
  });

  it.each([
    [{}, 30],
    [{ faradayRotation: false, polarisation: 'horizontal' }, 30],
    [{ rcsConvention: 'ground-wave' }, 42.04],
  ])('shows its plain cross-section under %j', (set, dbsm) => {
    const { polarisation, ships } = load({}, set);
    expect(10 * Math.log10(backscatterSeen(polarisation, ships[0].crossSection({})))).toBeCloseTo(dbsm, 2);
  });

  it('takes a table from beside the scenario', () => {
    const { ships } = load(
      { ships: [{ rcsFile: 'rcs.csv', groundRangeKm: 900 }] },
      {},
      { 'rcs.csv': 'freq_mhz,rcs_dbsm\n15,20' },
    );
    expect(ships[0].crossSection({ frequencyHz: 15e6, zenithDeg: 80, aspectDeg: 0 }).vertical).toBeCloseTo(
      100,
      9,
    );
  });
});

describe('an AIS export', () => {
  const AIS = [
    'MMSI,BaseDateTime,LAT,LON,SOG,VesselName',
    '111,2010-06-15T12:30:00,0,13.4,12,ALBA',
    '222,2010-06-15T11:00:00,5,179.9,9,LA\tBRISA',
    '111,2010-06-15T11:30:00,0,13.6,12,ALBA',
    '111,2010-06-15T11:30:00,0,13.6,12,ALBA',
    '111,2010-06-15T11:45:00,91,181,12,ALBA',
    '111,2010-06-15T11:50:00,NaN,NaN,12,ALBA',
    '222,2010-06-15T13:00:00,5,-179.9,9,BRISA',
  ].join('\n');
  const tracked = (fields = {}, text = AIS, set = {}) =>
    load({ ships: [{ type: 'fishing', track: 'ais.csv', ...fields }] }, set, { 'ais.csv': text });

  it('gives a ship an MMSI, in any order of rows, across the date line too', () => {
    const scenario = tracked();
    expect(scenario.ships.map(({ name }) => name)).toEqual(['ALBA', 'LA BRISA']);
    expect(firstShip(scenario)).toMatchObject({
      lonDeg: expect.closeTo(13.5, 9),
      headingDeg: expect.closeTo(270, 6),
      radialSpeedKmh: expect.closeTo(0.2 * KM_PER_DEGREE, 6),
    });
    expect(Math.abs(scenario.ships[1].voyage(0).lonDeg)).toBeCloseTo(180, 9);
    expect(scenario.warnings[0]).toMatch(/no position are left out: 2/);
  });

  it('has the ship from its first fix to its last, and no longer', () => {
    const [ship, ...others] = tracked({ mmsi: 111 }).ships;
    expect(others).toEqual([]);
    expect([-1801, -1800, 1800, 1801].map((elapsedS) => ship.voyage(elapsedS) !== undefined)).toEqual([
      false,
      true,
      true,
      false,
    ]);
  });

  it.each([
    ['# Timestamp;Latitude;Longitude\n15/06/2010 11:30:00;0,0;13,6\n15/06/2010 12:30:00;0,0;13,4'],
    ['time,lat,lon\n1276601400,0,13.6\n1276605000,0,13.4'],
    ['time,lat,lon\n1276601400000,0,13.6\n1276605000000,0,13.4'],
    ['date,time,lat,lon\n2010-06-15,11:30,0,13.6\n2010-06-15,12:30,0,13.4'],
  ])('reads %j', (text) => {
    expect(firstShip(tracked({}, text)).lonDeg).toBeCloseTo(13.5, 9);
  });

  it('says when the times do not meet, when a fix jumps, and when an MMSI is not there', () => {
    expect(tracked({}, AIS, { time: '2010-06-16' }).warnings.join()).toMatch(
      /runs from 2010-06-15T11:00:00Z to/,
    );
    expect(tracked({}, AIS.replace('0,13.4', '0,31.4')).warnings.join()).toMatch(
      /ais.csv:2: the ship would need 1979 km\/h/,
    );
    expect(() => tracked({ mmsi: 112 })).toThrow(/no MMSI 112. Did you mean "111"/);
  });
});

describe('an override', () => {
  it('goes by its path or by a unique end of it, and reads text as the field needs', () => {
    const set = {
      frequencyHz: '14e6',
      'ships[0].groundRangeKm': '900',
      code: '1110010',
      channelsHz: '9e6,8e6',
      rz12: undefined,
    };
    const scenario = load({}, set);
    expect(scenario).toMatchObject({
      frequencyHz: 14e6,
      channelsHz: [8e6, 9e6],
      dwell: { waveform: { durationS: 7e-4 } },
    });
    expect(firstShip(scenario).groundRangeKm).toBeCloseTo(900, 6);
  });

  it('takes the place of the other ways to say the same', () => {
    const scenario = load(
      { sea: { state: 5 } },
      { windSpeedMPerS: 3, 'ships.0.latDeg': 1, 'ships.0.lonDeg': 9, type: 'offshore' },
    );
    expect(load({ processing: { kaiserBeta: 9 } }, { window: 'hann' }).processing.window).toBe('hann');
    expect(scenario.sea.windSpeedMPerS).toBe(3);
    expect(scenario.ships[0].table).toBeDefined();
    expect(firstShip(scenario).latDeg).toBeCloseTo(1, 9);
  });

  it.each([
    [
      { frequncyHz: '1e7' },
      /--set frequncyHz: a scenario has no such field. Did you mean transmitter.frequencyHz/,
    ],
    [{ gainDb: '3' }, /could mean antennas.transmit.gainDb or antennas.receive.gainDb/],
    [
      { frequencyHz: '14' },
      /--set frequencyHz: error: transmitter.frequencyHz must be at least 2000000, not 14\n.*14e6/,
    ],
    [{ 'ships.3.rcsDbsm': '3' }, /ships has only 1/],
    [{ pulses: 'many' }, /must be a whole number, not "many"/],
    [{ 'constructor.prototype': '1' }, /no such field/],
  ])('%j is refused', (set, message) => {
    expect(() => load({}, set)).toThrow(message);
  });

  it('of any field with any value gives a scenario or an InputError', () => {
    const names = pathsOf(scenarioSchema).map((path) => path.join('.'));
    const values = ['null', '0', '-1', '1e9', '2', '', 'x', '{}', '[]', 'true', '[[1]]'];
    const path = writeScenario({});
    const attempt = (name, value) => {
      try {
        expect(Number.isFinite(builtinScenario(path, { [name]: value }).dwell.waveform.durationS)).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    };
    fc.assert(fc.property(fc.constantFrom(...names), fc.constantFrom(...values), attempt), {
      seed: 1,
      numRuns: 150,
    });
  });
});

describe('a faulty file', () => {
  it('has all its faults named at once, with their lines', () => {
    const text = JSON.stringify({ ...SMALL_SCENARIO, noise: { manMade: 'rurl' } }, null, 2).replace(
      'powerW',
      'power',
    );
    expect(() => load(text)).toThrow(
      /json:13:5: error: unknown field "transmitter.power"\n.*"powerW"[\s\S]*json:35:5:.*\n.*"rural"/,
    );
  });

  it.each([
    [{ version: 2 }, /version 2, and this Skywave reads up to version 1/],
    [{ blocks: {} }, /a flowgraph, not a scenario/],
    [{ time: '03/04/2010' }, /ambiguous/],
    [{ site: { latDeg: 95, lonDeg: 0 } }, /not a latitude/],
    [{ sea: { state: 3, windSpeedMPerS: 5 } }, /sea has both state and windSpeedMPerS/],
    [{ sea: { currentMPerS: 1 } }, /needs currentTowardDeg/],
    [{ ships: [{ groundRangeKm: 900 }] }, /ships.0: it has no size/],
    [{ ships: [{ rcsDbsm: 9, latDeg: 3 }] }, /it has no position/],
    [{ ships: [{ rcsDbsm: 9, groundRangeKm: 900, speedKmh: 9 }] }, /no heading/],
    [{ ships: [{ rcsFile: 'gone.csv', groundRangeKm: 900 }] }, /gone.csv: cannot read it/],
    [{ processing: { window: 'hann', kaiserBeta: 7 } }, /kaiserBeta does not apply/],
    [{ waveform: { ...SMALL_SCENARIO.waveform, prfHz: 1000 } }, /does not fit between pulses/],
    [{ waveform: { ...SMALL_SCENARIO.waveform, code: 'chirp' } }, /a chirp needs pulseS/],
    [{ plan: { minGroundRangeKm: 3500 } }, /must be less than maxGroundRangeKm/],
    [{ ionosphere: { model: 'ursi', rz12: 9 } }, /coefficient file is missing/],
  ])('%j is refused', (fields, message) => {
    expect(() => load(fields)).toThrow(message);
  });

  it('is not confused with a misspelt example', () => {
    expect(() => builtinScenario('chubbut')).toThrow(/Did you mean "chubut"/);
  });
});

it('reads the published sea-state table, and a sector across north', () => {
  const scenario = load({
    sea: { state: 4, scattering: 'published-table' },
    plan: { fromAzimuthDeg: 340, toAzimuthDeg: 20 },
  });
  expect(scenario.sea.sigma0Db).toBe(-18);
  expect(scenario.searchArea).toMatchObject({ fromAzimuthDeg: 340, toAzimuthDeg: 380 });
});

it('has every field in the manual', () => {
  const manual = readFileSync('docs/scenarios.md', 'utf8');
  const names = pathsOf(scenarioSchema).map((path) => path.at(-1));
  expect(names.filter((name) => name !== '0' && !manual.includes(`\`${name}\``))).toEqual([]);
});
