import { describe, expect, it } from 'vitest';
import { quasiParabolicLayer } from '../../../src/physics/ionosphere/stratified.ts';
import { Column } from '../../../src/physics/link/launchers.ts';
import { Radial } from '../../../src/physics/link/radial.ts';
import { RayFan } from '../../../src/physics/link/ray-fan.ts';
import { skyOf } from '../../../src/physics/link/sky.ts';
import { findModes, modeName } from '../../../src/physics/rays/modes.ts';
import { maximumUsableFrequencyMhz } from '../../../src/physics/rays/reach.ts';
import { builtinScenario } from '../../support/scenarios.ts';

const EARTH_KM = 6371;
const RAD = Math.PI / 180;

/** Croft and Hoogasian's ground range, for a layer of 8 MHz at 300 km with a semi-thickness of 100 km. */
function closedFormRangeKm(frequencyMhz, elevationDeg) {
  const [rm, rb, ratio, beta] = [EARTH_KM + 300, EARTH_KM + 200, 8 / frequencyMhz, elevationDeg * RAD];
  const gamma = Math.acos((EARTH_KM * Math.cos(beta)) / rb);
  const k = ((ratio * rb) / 100) ** 2;
  const [a, b, c] = [1 - ratio ** 2 + k, -2 * rm * k, k * rm ** 2 - (EARTH_KM * Math.cos(beta)) ** 2];
  const log = Math.log(
    (b * b - 4 * a * c) / (4 * c * (Math.sin(gamma) + Math.sqrt(c) / rb + b / (2 * Math.sqrt(c))) ** 2),
  );
  return 2 * EARTH_KM * (gamma - beta - ((EARTH_KM * Math.cos(beta)) / (2 * Math.sqrt(c))) * log);
}

function radialThrough(layer) {
  const scenario = builtinScenario('chubut');
  return new Radial(
    { ...scenario.environmentAt(scenario.time), ionosphere: quasiParabolicLayer(layer) },
    scenario.site,
    98,
  );
}

describe('through a quasi-parabolic layer', () => {
  const LAYER = { criticalMhz: 8, peakHeightKm: 300, semiThicknessKm: 100 };

  it.each(['traced', 'estimated'])('%s rays land where the closed form says, with its slope', (rays) => {
    const modes = radialThrough(LAYER)[rays](16e6, 1600)(1600);
    expect(modes.map(({ name }) => name)).toEqual(['1F low', '1F high']);
    for (const { elevationDeg, rangeSlopeKmPerDeg } of modes) {
      const slope =
        (closedFormRangeKm(16, elevationDeg + 1e-5) - closedFormRangeKm(16, elevationDeg - 1e-5)) / 2e-5;
      expect(Math.abs((closedFormRangeKm(16, elevationDeg) - 1600) / slope)).toBeLessThan(0.02);
      expect(Math.abs(10 * Math.log10(rangeSlopeKmPerDeg / slope))).toBeLessThan(1);
    }
  });

  it('makes the high ray fade as it comes to graze the peak', () => {
    const modesTo = radialThrough(LAYER).traced(16e6);
    const [near, far] = [1600, 2000].map(modesTo).map(([low, high]) => high.focusingDb - low.focusingDb);
    expect(near).toBeLessThan(0);
    expect(far).toBeLessThan(near - 8);
  });

  it('has a skip zone, whose edge is at the MUF', () => {
    const skipKm = Math.min(
      ...Array.from({ length: 2400 }, (_, i) => closedFormRangeKm(16, i / 100)).filter(Number.isFinite),
    );
    const radial = radialThrough(LAYER);
    expect([-1, 1].map((km) => radial.traced(16e6)(skipKm + km).length)).toEqual([0, 2]);
    expect(radial.muf(skipKm).frequencyHz / 1e6).toBeCloseTo(16, 1);
    expect(radial.traced(16e6)(skipKm + 0.3)[0].focusingDb).toBe(9);
    expect(radial.aboveMufMode(20e6, skipKm).aboveMufDb).toBeCloseTo(18, 1);
  });

  it('focuses like a spherical mirror when the layer is thin', () => {
    const [mode] = radialThrough({ criticalMhz: 30, peakHeightKm: 300.05, semiThicknessKm: 0.05 }).traced(
      10e6,
    )(2000);
    const [half, ratio] = [1000 / EARTH_KM, (EARTH_KM + 300) / EARTH_KM];
    const incidence = Math.asin(Math.cos(mode.elevationDeg * RAD) / ratio);
    // The mirror equation in each plane, for a concave mirror of radius Rₑ + h at the distance P′/2 both ways.
    const bend = mode.groupPathKm / 2 / (EARTH_KM + 300);
    const gain = 1 / ((1 - bend / Math.cos(incidence)) * (1 - bend * Math.cos(incidence)));
    expect(mode.elevationDeg * RAD).toBeCloseTo(Math.PI / 2 - half - incidence, 3);
    expect(mode.focusingDb).toBeCloseTo(10 * Math.log10(gain), 1);
  });

  it('returns the rays up to the elevation at which they pass the peak', () => {
    const [lowestDeg, highestDeg] = radialThrough(LAYER).usableElevationsDeg(16e6);
    expect(lowestDeg).toBe(0);
    expect([0, 0.03].map((deg) => Number.isFinite(closedFormRangeKm(16, highestDeg + deg)))).toEqual([
      true,
      false,
    ]);
    expect(radialThrough(LAYER).usableElevationsDeg(7e6)).toEqual([0, 90]);
    expect(radialThrough(LAYER).usableElevationsDeg(30e6)).toBeUndefined();
  });

  it('answers the same whatever was asked before', () => {
    const launch = new Column(quasiParabolicLayer(LAYER).profileAt({})).launcher(12e6);
    const used = new RayFan(launch, 'stratified');
    for (const km of [3000, 900, 1490]) used.tubesTo(km);
    expect(used.tubesTo(1500)).toEqual(new RayFan(launch, 'stratified').tubesTo(1500));
  });
});

describe('through the built-in ionosphere', () => {
  it.each([
    [8, 1400],
    [11, 1300],
    [12, 1550],
    [18, 2500],
  ])('the fan at %d MHz finds the modes to %d km that homing finds', (frequencyMhz, rangeKm) => {
    const scenario = builtinScenario('ship');
    const sky = skyOf(scenario);
    const radial = sky.along(98);
    const isStrong = ({ rangeSlopeKmPerDeg }) => Math.abs(rangeSlopeKmPerDeg) < 2000;
    const homed = findModes(sky.ionosphere, {
      from: scenario.site,
      to: radial.pointAt(rangeKm),
      frequencyMhz,
    }).filter(isStrong);
    const modes = radial
      .traced(frequencyMhz * 1e6)(rangeKm)
      .filter(isStrong);
    expect(homed.length).toBeGreaterThan(0);
    expect(modes.map(({ name }) => name)).toEqual(homed.map(modeName));
    modes.forEach((mode, index) => {
      expect(Math.abs(mode.elevationDeg - homed[index].elevationDeg)).toBeLessThan(0.05);
      expect(Math.abs(mode.groupPathKm - homed[index].groupPathKm)).toBeLessThan(0.6);
      expect(Math.abs(98 - mode.driftDeg - homed[index].azimuthDeg)).toBeLessThan(0.05);
      expect(
        Math.abs(10 * Math.log10(mode.rangeSlopeKmPerDeg / homed[index].rangeSlopeKmPerDeg)),
      ).toBeLessThan(0.5);
    });
  });

  it('the fan finds the rays that land above those that a tilt sends over the horizon', () => {
    const polarDusk = { site: { latDeg: 62.956, lonDeg: -103.814 }, time: '2010-11-27T21:00Z', rz12: 65.87 };
    const [low] = skyOf(builtinScenario('ship', polarDusk)).along(9).traced(9.223e6)(1570);
    expect(low.elevationDeg).toBeCloseTo(24.04, 0);
  });

  it('the MUF from the middle of the path is within 1% of the traced one', () => {
    const scenario = builtinScenario('ship');
    const sky = skyOf(scenario);
    const tracedMhz = maximumUsableFrequencyMhz(sky.ionosphere, {
      from: scenario.site,
      to: sky.along(98).pointAt(1400),
    });
    expect(Math.abs(sky.along(98).muf(1400).frequencyHz / 1e6 / tracedMhz - 1)).toBeLessThan(0.01);
  });
});
