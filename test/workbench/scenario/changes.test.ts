import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseJsonDocument } from '../../../src/formats/json-document.ts';
import { bearingDeg, greatCircleDistanceKm, wrap180 } from '../../../src/physics/geometry.ts';
import { resolveScenario } from '../../../src/scenario/load.ts';
import {
  addShip,
  applyChanges,
  moveShip,
  moveSite,
  pointBeam,
  removeShip,
  setFields,
} from '../../../src/workbench/page/scenario/changes.ts';
import {
  fitted,
  panned,
  pixelOf,
  placeAt,
  projectionOf,
  zoomed,
} from '../../../src/workbench/page/scenario/map/camera.ts';
import { sceneOf } from '../../../src/workbench/page/scenario/scene.ts';

const example = (name: string) => readFileSync(`flowgraphs/scenarios/${name}.json`, 'utf8');
const SHIP = example('ship');
const changed = (text: string, changesOf) => applyChanges(text, changesOf(sceneOf(text)));

/** As the command line reads it. */
function read(text: string) {
  const { site, ships, receive } = resolveScenario(parseJsonDocument(text, 's.json'), 's.json').scenario;
  return { site, places: ships.map((ship) => ship.voyage(0)), azimuthDeg: receive.azimuthDeg };
}

const place = fc.record({
  latDeg: fc.integer({ min: -8900, max: 8900 }).map((n) => n / 100),
  lonDeg: fc.integer({ min: -17_999, max: 18_000 }).map((n) => n / 100),
});
const fleet = fc.constantFrom(
  ...['ship', 'chubut', 'north-america'].map((name) => changed(example(name), addShip)),
  SHIP.replace('30 }]', '30 }, { "type": "fishing", "groundRangeKm": 1900 }]').replaceAll('\n', '\r\n'),
);
/** A bearing is written to 0.01°, which is under 0.6 km anywhere. */
const PRECISION_KM = 0.7;
const commentsOf = (text: string) => text.match(/\/\/.*/g);

function expectPlaces(actual, expected) {
  expect(actual.length).toBe(expected.length);
  for (const [i, at] of actual.entries())
    expect(greatCircleDistanceKm(at, expected[i])).toBeLessThan(PRECISION_KM);
}

it('moves one ship and no other, with the beam or without it', () => {
  const moves = fc.property(fleet, place, fc.nat(1), fc.boolean(), (text, to, index, follows) => {
    const before = read(text);
    fc.pre(Math.abs(greatCircleDistanceKm(before.site, to) - 10_000) < 9900);
    const edited = changed(text, (scene) => moveShip(scene, scene.ships[index], to, follows));
    const after = read(edited);
    expectPlaces(after.places, before.places.with(index, to));
    if (follows) expect(wrap180(after.azimuthDeg - bearingDeg(after.site, to))).toBeCloseTo(0, 1);
    expect(commentsOf(edited)).toEqual(commentsOf(text));
  });
  fc.assert(moves, { seed: 1, numRuns: 60 });
});

it('moves the radar, and leaves the ships where they are', () => {
  const moves = fc.property(fleet, place, fc.option(fc.nat(1)), (text, to, followed) => {
    const before = read(text);
    fc.pre(before.places.every((at) => Math.abs(greatCircleDistanceKm(at, to) - 10_000) < 9900));
    const after = read(changed(text, (scene) => moveSite(scene, to, scene.ships[followed])));
    expectPlaces([after.site, ...after.places], [to, ...before.places]);
    if (followed !== null)
      expect(wrap180(after.azimuthDeg - bearingDeg(to, after.places[followed]))).toBeCloseTo(0, 1);
  });
  fc.assert(moves, { seed: 1, numRuns: 60 });
});

it('turns the beam away from a ship that lay along it', () => {
  const after = read(changed(SHIP, (scene) => pointBeam(scene, 120)));
  expect(after.azimuthDeg).toBe(120);
  expectPlaces(after.places, read(SHIP).places);
});

it('changes only the characters of the value, and drops its rivals', () => {
  const set = (section, values) => applyChanges(SHIP, setFields(section, values));
  expect(set(['transmitter'], { frequencyHz: 14.1e6, powerW: 500_000 })).toBe(SHIP.replace('13e6', '14.1e6'));
  expect(set(['sea'], { windSpeedMPerS: 9 })).toBe(
    SHIP.replace('"state": 3, "windFromDeg": 200', '"windFromDeg": 200, "windSpeedMPerS": 9'),
  );
  expect(set(['processing'], { window: 'hann' })).toBe(SHIP.replace('"kaiser", "kaiserBeta": 7', '"hann"'));
});

it('keeps the beam where it was when the ship that gave its direction is removed', () => {
  const text = example('north-america');
  const after = read(changed(text, (scene) => removeShip(scene, scene.ships[0])));
  expect(after.places).toEqual([]);
  expect(after.azimuthDeg).toBeCloseTo(read(text).azimuthDeg, 2);
});

it('reads a scene from any text at all', () => {
  const odd = fc.jsonValue({ maxDepth: 2 });
  const ship = fc.dictionary(
    fc.constantFrom('name', 'latDeg', 'lonDeg', 'groundRangeKm', 'speedKmh', 'headingDeg'),
    odd,
  );
  const site = fc.oneof(odd, place);
  const reads = fc.property(site, fc.array(fc.oneof(odd, ship)), fc.nat(400), (site, ships, length) => {
    const text = JSON.stringify({ site, antennas: { azimuthDeg: 9 }, ships });
    for (const { state } of [text, text.slice(0, length)].flatMap((some) => sceneOf(some).ships)) {
      expect(
        Number.isFinite(state ? state.latDeg + state.lonDeg + state.speedKmh + state.courseDeg : 0),
      ).toBe(true);
    }
  });
  fc.assert(reads, { seed: 1, numRuns: 500 });
});

it('fits places across the date line, and keeps a place under the pointer as the map zooms and pans', () => {
  const size = { width: 800, height: 400 };
  const camera = fitted([
    { latDeg: -20, lonDeg: 170 },
    { latDeg: -20, lonDeg: -170 },
  ]);
  expect(Math.abs(camera.centre.lonDeg)).toBeCloseTo(180);
  const held = placeAt(projectionOf(camera, size), [500, 150]);
  const slipPx = (next, [x, y]) => {
    const at = pixelOf(projectionOf(next, size), held);
    return Math.hypot(at[0] - x, at[1] - y);
  };
  expect(slipPx(zoomed(camera, size, 1.5, [500, 150]), [500, 150])).toBeLessThan(3);
  expect(slipPx(panned(camera, size, [10, -5]), [510, 145])).toBeLessThan(1);
});
