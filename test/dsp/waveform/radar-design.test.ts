import fc from 'fast-check';
import { expect, it } from 'vitest';
import { designRadar } from '../../../src/dsp/waveform/radar-design.ts';
import { checkProperty } from '../../support/signals.ts';

const C = 299_792.458;
const SHIPS = {
  carrierHz: 6e6,
  minRangeKm: 195,
  maxRangeKm: 3552,
  rangeResolutionKm: 15,
  maxSpeedKmh: 60,
  speedResolutionKmh: 12,
};

it('arrives at the radar of Saavedra from its coverage', () => {
  const { design } = designRadar(SHIPS);
  expect(design).toMatchObject({ bandwidthHz: 10e3, chips: 13, prfHz: 40, pulses: 300, dwellS: 7.5 });
  expect(design.codes).toContain('barker13');
  expect(design.blindSpeedsKmh[1]).toBeCloseTo((3.6 * 40 * 49.9654) / 2, 2);
  expect(design.braggSpeedKmh).toBeCloseTo((3.6 * 0.25 * 49.9654) / 2, 1);
});

it.each([
  [{ maxBandwidthHz: 5e3 }, 'rangeResolutionKm'],
  [{ minRangeKm: 10 }, 'minRangeKm'],
  [{ maxSpeedKmh: 5000, speedResolutionKmh: 100 }, 'maxSpeedKmh'],
  [{ maxDwellS: 2 }, 'speedResolutionKmh'],
  [{ maxSpeedKmh: 900, speedResolutionKmh: 1 }, 'speedResolutionKmh'],
])('names what %o spoils, and a value that works', (change, requirement) => {
  const { conflicts } = designRadar({ ...SHIPS, ...change });
  expect(conflicts.map((conflict) => conflict.requirement)).toEqual([requirement]);
  expect(designRadar({ ...SHIPS, ...change, [requirement]: conflicts[0].achievable }).feasible).toBe(true);
});

it('meets every requirement whenever it says that it can', () => {
  const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
  const requirements = fc.record({
    carrierHz: between(3e6, 20e6),
    minRangeKm: between(20, 1000),
    maxRangeKm: between(1001, 4000),
    rangeResolutionKm: between(1, 50),
    maxSpeedKmh: between(10, 2000),
    speedResolutionKmh: between(1, 50),
    maxDutyCycle: between(0.25, 1),
  });
  let feasibleCount = 0;
  const property = fc.property(requirements, (needs) => {
    const { feasible, design } = designRadar(needs);
    if (!feasible) return;
    feasibleCount++;
    const kmhPerHz = (3600 * C) / needs.carrierHz / 2;
    const shares = [
      C / 2 / design.bandwidthHz / needs.rangeResolutionKm,
      (C * design.pulseS) / 2 / needs.minRangeKm,
      ((2 * needs.maxRangeKm) / C + design.pulseS) * design.prfHz,
      needs.maxSpeedKmh / ((kmhPerHz * design.prfHz) / 2),
      (kmhPerHz * design.prfHz) / design.pulses / needs.speedResolutionKmh,
      (design.pulseS * design.prfHz) / needs.maxDutyCycle,
    ];
    expect(Math.max(...shares)).toBeLessThan(1 + 1e-8);
  });
  checkProperty(property, 300);
  expect(feasibleCount).toBeGreaterThan(100);
});
