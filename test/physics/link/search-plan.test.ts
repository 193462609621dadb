import { geoArea } from 'd3-geo';
import { expect, it } from 'vitest';
import { analyseLink } from '../../../src/physics/link/link-analysis.ts';
import { pointed } from '../../../src/physics/link/scenario.ts';
import { countSteps, planSearch, stepsOf } from '../../../src/physics/link/search-plan.ts';
import { sightingOf } from '../../../src/physics/link/ship-echo.ts';
import { skyOf } from '../../../src/physics/link/sky.ts';
import { traceRay } from '../../../src/physics/rays/tracer.ts';
import { geometryOf, outlineOf } from '../../../src/scenario/outlines.ts';
import { builtinScenario } from '../../support/scenarios.ts';

const SECTOR = { fromAzimuthDeg: 345, toAzimuthDeg: 10, minGroundRangeKm: 1000, maxGroundRangeKm: 2200 };

function planOf(set) {
  const scenario = builtinScenario('ship', { ...SECTOR, ...set });
  const sky = skyOf(scenario);
  return { scenario, sky, plan: planSearch(scenario, sky) };
}

it('tiles a sector across north with no gap, in DIRs no wider than the beam', () => {
  const { plan } = planOf({ retuneS: 0.4, channelsHz: [11e6, 15e6] });
  expect(
    plan.dirs.map(({ azimuthDeg, nearKm, farKm }) => [Math.round(azimuthDeg * 100) / 100, nearKm, farKm]),
  ).toEqual([349.17, 357.5, 5.83].flatMap((deg) => [1000, 1400, 1800].map((km) => [deg, km, km + 400])));
  expect(new Set(plan.dirs.map((dir) => dir.illumination.frequencyHz))).toEqual(new Set([11e6, 15e6]));
  expect(plan.revisitS).toBeCloseTo(9 * 26, 9);
  const steps = stepsOf(plan);
  expect(steps).toHaveLength(9 * 17);
  expect(steps.at(-1)).toMatchObject({ dir: 8, beam: 16, startS: expect.closeTo(8 * 26, 9) });
  expect(steps.at(-1).receiveAzimuthDeg).toBeCloseTo(10 - 25 / 3 / 34, 9);
});

it('aims each DIR so that a traced ray lands in it, within its span of range', () => {
  const { scenario, sky, plan } = planOf({});
  for (const { azimuthDeg, nearKm, farKm, illumination } of plan.dirs) {
    const { frequencyHz, elevationDeg, fromRangeKm, toRangeKm } = illumination;
    const ray = traceRay(sky.ionosphere, {
      from: scenario.site,
      frequencyMhz: frequencyHz / 1e6,
      azimuthDeg,
      elevationDeg,
    });
    expect(ray.groundRangeKm).toSatisfy((km) => km > nearKm && km < farKm);
    expect(ray.groupPathKm).toSatisfy((km) => km > fromRangeKm && km < toRangeKm);
  }
});

it('predicts at the far edge of a DIR what the link budget gives there', () => {
  const { sky, plan } = planOf({ referenceRcsDbsm: 30, fromAzimuthDeg: 93, toAzimuthDeg: 103 });
  const { azimuthDeg, farKm, illumination } = plan.dirs[1];
  const beams = { ...illumination, transmitAzimuthDeg: azimuthDeg, receiveAzimuthDeg: azimuthDeg };
  const scenario = pointed(
    builtinScenario('ship', { rcsDbsm: 30, groundRangeKm: farKm, 'receive.azimuthBeamwidthDeg': 10 }),
    beams,
  );
  const [mode] = analyseLink(scenario, sky, sightingOf(scenario.site, scenario.ships[0])).modes;
  expect(Math.abs(mode.snrDb - illumination.slices.at(-1).snrDb)).toBeLessThan(1);
});

it('leaves dark what no allowed channel reaches', () => {
  const { plan } = planOf({ channelsHz: [30e6] });
  expect(plan).toMatchObject({ coverage: 0, revisitS: 0 });
  expect(stepsOf(plan)).toEqual([]);
});

it('cuts an outline at the date line, and keeps its area', () => {
  const tile = { azimuthDeg: 90, widthDeg: 10, nearKm: 1000, farKm: 1500 };
  const geometry = geometryOf(outlineOf({ latDeg: -40, lonDeg: 166 }, tile));
  expect(geometry.type).toBe('MultiPolygon');
  expect(geometry.coordinates.map(([ring]) => Math.sign(ring[0][0])).sort()).toEqual([-1, 1]);
  // d3 takes clockwise rings, the opposite of GeoJSON.
  const area = geoArea({
    ...geometry,
    coordinates: geometry.coordinates.map(([ring]) => [ring.toReversed()]),
  });
  expect(area / ((Math.PI / 18) * (Math.cos(1000 / 6371) - Math.cos(1500 / 6371)))).toBeCloseTo(1, 3);
});

it('counts the steps of a plan without making it, where some DIRs are out of reach', () => {
  const { scenario, sky, plan } = planOf({ toAzimuthDeg: 355, channelsHz: [18e6] });
  expect(new Set(plan.dirs.map(({ illumination }) => illumination === undefined)).size).toBe(2);
  expect(countSteps(scenario, sky)).toBe(stepsOf(plan).length);
});
