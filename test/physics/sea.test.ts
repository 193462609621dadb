import { expect, it } from 'vitest';
import { seaEcho, windSpeedOfSeaState } from '../../src/physics/sea.ts';

const dB = (ratio) => 10 * Math.log10(ratio);
const GALE = { windSpeedMPerS: 25, currentMPerS: 0, currentTowardDeg: 0 };
const EAST = { frequencyHz: 15e6, grazingDeg: 0, rayAzimuthDeg: 90 };

it("saturates at Barrick's −17 dB, whatever the frequency", () => {
  for (const frequencyHz of [6e6, 15e6, 30e6]) {
    const { sigma0 } = seaEcho({ ...GALE, windFromDeg: 90 }, { ...EAST, frequencyHz });
    expect(Math.abs(dB(sigma0.vertical) + 17)).toBeLessThan(0.5);
  }
});

it('falls away when the wind is too light to raise the Bragg wave', () => {
  const level = (windSpeedMPerS) =>
    dB(seaEcho({ ...GALE, windSpeedMPerS }, { ...EAST, frequencyHz: 6e6 }).sigma0.vertical);
  // A 25 m wave runs at 6.24 m/s. A wind of that speed at 19.5 m leaves exp(−0.74) of the saturated spectrum.
  expect(level(6.244 / 1.026) - level(1000)).toBeCloseTo(dB(Math.exp(-0.74)), 1);
  expect(level(0)).toBe(-120);
});

it('makes the approaching line the stronger when the wind blows towards the radar', () => {
  const ratioDb = (windFromDeg) => seaEcho({ ...GALE, windFromDeg }, EAST).braggRatioDb;
  expect(ratioDb(90)).toBeCloseTo(24, 1);
  expect(ratioDb(270)).toBeCloseTo(-24, 1);
  expect(ratioDb(0)).toBeCloseTo(0, 9);
  expect(ratioDb(undefined)).toBe(0);
});

it('has the small-perturbation ratio between the polarisations', () => {
  const { sigma0 } = seaEcho(GALE, { ...EAST, grazingDeg: 30 });
  expect(sigma0.horizontal / sigma0.vertical).toBeCloseTo((0.25 / 1.75) ** 2, 9);
});

it('puts the lines at 0.102 √(f/MHz) Hz and shifts them by 2v/λ', () => {
  const echo = seaEcho({ ...GALE, currentMPerS: 1, currentTowardDeg: 270 }, EAST);
  expect(echo.braggHz).toBeCloseTo(0.102 * Math.sqrt(15), 3);
  expect(echo.currentShiftHz).toBeCloseTo(2 / 19.986, 4);
});

it('gives sea state 5 a fresh to strong breeze', () => {
  expect(windSpeedOfSeaState(5)).toBeGreaterThan(10);
  expect(windSpeedOfSeaState(5)).toBeLessThan(13.8);
});
