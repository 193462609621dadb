import { geoDistance } from 'd3-geo';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bearingDeg, destinationPoint, greatCircleDistanceKm, wrap180 } from '../../src/physics/geometry.ts';

it('finds the midpoint of the published path', () => {
  const { latDeg, lonDeg } = destinationPoint({ latDeg: -42.28, lonDeg: 296.6 }, 98, 700);
  expect(latDeg).toBeCloseTo(-42.843, 3);
  expect(lonDeg).toBeCloseTo(-54.884, 3);
});

it('agrees with d3-geo and inverts itself, at the poles and across the date line too', () => {
  const within = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const place = fc.record({ latDeg: within(-90, 90), lonDeg: within(-180, 360) });
  const property = fc.property(place, within(0, 360), within(1, 19_000), (from, azimuthDeg, rangeKm) => {
    const to = destinationPoint(from, azimuthDeg, rangeKm);
    expect(6371 * geoDistance([from.lonDeg, from.latDeg], [to.lonDeg, to.latDeg])).toBeCloseTo(rangeKm, 6);
    expect(greatCircleDistanceKm(from, to)).toBeCloseTo(rangeKm, 6);
    expect(wrap180(bearingDeg(from, to) - azimuthDeg)).toBeCloseTo(0, 6);
  });
  fc.assert(property, { seed: 1 });
});
