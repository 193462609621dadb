import { cross, least, min, range } from 'd3-array';
import { describe, expect, it } from 'vitest';
import {
  builtinIonosphere,
  destinationPoint,
  findModes,
  greatCircleDistanceKm,
  griddedIonosphere,
  maximumUsableFrequencyMhz,
  obliqueIonogram,
  quasiParabolicLayer,
  skipDistanceKm,
  traceFan,
  traceRay,
  transmissionCurveFactor,
  uniformField,
  usableElevationsDeg,
  verticalIonogram,
  withDisturbance,
} from '../../../src/physics/index.ts';
import { bradleyDudeneyHeightKm, shimazakiHeightKm } from '../../../src/physics/ionosphere/peak-height.ts';
import { modeName } from '../../../src/physics/rays/modes.ts';
import { exactRay } from '../../support/quasi-parabolic.ts';

const LAYER = { criticalMhz: 9, peakHeightKm: 300, semiThicknessKm: 100 };
const layer = quasiParabolicLayer(LAYER);
const from = { latDeg: -42.28, lonDeg: -63.4 };
const at = (rangeKm: number) => destinationPoint(from, 98, rangeKm);
const exactKm = (frequencyMhz: number, elevationDeg: number) =>
  exactRay(LAYER, frequencyMhz, elevationDeg)?.groundRangeKm;
const exactSkipKm = (frequencyMhz: number) => min(range(0, 90, 0.01), (deg) => exactKm(frequencyMhz, deg));

describe('in a quasi-parabolic layer', () => {
  it('finds the low and the high ray of one and two hops, with their slopes', () => {
    const modes = findModes(layer, { from, to: at(2200), frequencyMhz: 15, maxHops: 2 });
    expect(modes.map(modeName)).toEqual(['1F low', '2F low', '2F high', '1F high']);
    for (const { hops, elevationDeg, rangeSlopeKmPerDeg, branch } of modes) {
      const stepDeg = 1e-7;
      const slope =
        (hops * (exactKm(15, elevationDeg + stepDeg) - exactKm(15, elevationDeg - stepDeg))) / (2 * stepDeg);
      expect(Math.abs(hops * exactKm(15, elevationDeg) - 2200)).toBeLessThan(branch === 'low' ? 0.01 : 1);
      expect(rangeSlopeKmPerDeg / slope).toBeCloseTo(1, 1);
    }
  });

  it('gives the skip distance and the MUF of the closed form', () => {
    const skipKm = exactSkipKm(18);
    expect(skipDistanceKm(layer, { from, azimuthDeg: 0, frequencyMhz: 18 })).toBeCloseTo(skipKm, 1);
    expect(maximumUsableFrequencyMhz(layer, { from, to: at(skipKm) })).toBeCloseTo(18, 2);
    expect(maximumUsableFrequencyMhz(layer, { from, to: at(2 * skipKm), hops: 2 })).toBeCloseTo(18, 2);
    expect(maximumUsableFrequencyMhz(layer, { from, to: from })).toBeCloseTo(9, 2);
    expect(maximumUsableFrequencyMhz(layer, { from, to: at(12_000) })).toBeUndefined();
    expect(maximumUsableFrequencyMhz(layer, { from, to: at(1000), layer: 'E' })).toBeUndefined();
  });

  it('tells the two rays apart just outside the skip zone, and finds none inside it', () => {
    const link = { from, frequenciesMhz: [18] };
    expect(obliqueIonogram(layer, { ...link, to: at(exactSkipKm(18) + 0.3) })).toHaveLength(2);
    expect(obliqueIonogram(layer, { ...link, to: at(exactSkipKm(18) - 0.3) })).toHaveLength(0);
  });

  it('gives the usable elevations', () => {
    const beam = { from, azimuthDeg: 0 };
    const [lowestDeg, highestDeg] = usableElevationsDeg(layer, { ...beam, frequencyMhz: 18 });
    expect([lowestDeg, exactKm(18, highestDeg) > 0, exactKm(18, highestDeg + 0.002)]).toEqual([
      0,
      true,
      undefined,
    ]);
    expect(usableElevationsDeg(layer, { ...beam, frequencyMhz: 5 })).toEqual([0, 90]);
    expect(skipDistanceKm(layer, { ...beam, frequencyMhz: 5 })).toBe(0);
    expect(usableElevationsDeg(layer, { ...beam, frequencyMhz: 50 })).toBeUndefined();
    expect(skipDistanceKm(layer, { ...beam, frequencyMhz: 50 })).toBeUndefined();
  });

  it('gives the virtual heights of the closed form', () => {
    const echoes = verticalIonogram(layer, { from, frequenciesMhz: [2, 6, 8.9, 9.1] });
    expect(echoes).toHaveLength(3);
    for (const { frequencyMhz, virtualHeightKm } of echoes) {
      expect(virtualHeightKm).toBeCloseTo(exactRay(LAYER, frequencyMhz, 90).groupPathKm / 2, 3);
    }
  });
});

describe('in three dimensions', () => {
  const noon = builtinIonosphere({ time: new Date('2010-06-15T15:00Z'), rz12: 16 });

  it('finds the low and high rays of E and F, and each lands on the target', () => {
    const modes = findModes(noon, { from, to: at(1400), frequencyMhz: 11.8 });
    expect(modes.map(modeName).slice(0, 3)).toEqual(['1E low', '1E high', '1F low']);
    for (const { azimuthDeg, elevationDeg } of modes.slice(0, 3)) {
      const { end } = traceRay(noon, { from, frequencyMhz: 11.8, azimuthDeg, elevationDeg });
      expect(greatCircleDistanceKm(end, at(1400))).toBeLessThan(0.5);
    }
    expect(Math.abs(modes[2].azimuthDeg - 98)).toBeGreaterThan(0.05);
  });

  it.each([undefined, 'ordinary', 'extraordinary'] as const)(
    'finds the same modes both ways (%s)',
    (mode) => {
      const wave = { frequencyMhz: 13, magnetoionic: mode && { field: noon.field, mode } };
      const [out, back] = [
        findModes(noon, { ...wave, from, to: at(1400) }),
        findModes(noon, { ...wave, from: at(1400), to: from }),
      ];
      expect(out.map(modeName)).toEqual(['1F low', '1F high']);
      out.forEach((ray, i) => {
        expect(Math.abs(back[i].groupPathKm - ray.groupPathKm)).toBeLessThan(0.5);
        expect(back[i].elevationDeg).toBeCloseTo(ray.arrivalElevationDeg, 1);
      });
    },
  );

  it('homes rays that a disturbance pushes far off the great circle', () => {
    const wave = { origin: from, amplitude: 0.15, wavelengthKm: 300, periodS: 1200, azimuthDeg: 20 };
    const disturbed = withDisturbance(layer, wave);
    for (const elevationDeg of [25, 35, 45]) {
      const ray = traceRay(disturbed, { from, frequencyMhz: 10, azimuthDeg: 98, elevationDeg });
      const modes = findModes(disturbed, { from, to: ray.end, frequencyMhz: 10 });
      expect(modes).toContainEqual(
        expect.objectContaining({
          elevationDeg: expect.closeTo(elevationDeg, 2),
          azimuthDeg: expect.closeTo(98, 2),
        }),
      );
    }
  });

  /** The quasi-parabolic layer east of 0° N, 0° E, with its plasma frequency scaled by place. */
  function shapedLayer(scaleAt: (latDeg: number, lonDeg: number) => number) {
    const axes = { latitudesDeg: [-5, 0, 5], longitudesDeg: range(-2, 60), heightsKm: range(200, 400, 5) };
    const plasmaFrequenciesMhz = cross(axes.latitudesDeg, axes.longitudesDeg, axes.heightsKm).map(
      ([latDeg, lonDeg, km]) => scaleAt(latDeg, lonDeg) * layer.profileAt(from)(km),
    );
    return griddedIonosphere({ ...axes, plasmaFrequenciesMhz });
  }
  const eastward = { from: { latDeg: 0, lonDeg: 0 }, azimuthDeg: 90, frequencyMhz: 14 };

  it('reaches the edge of the skip zone under a sideways tilt', () => {
    const tilted = shapedLayer((latDeg) => 1 + latDeg / 25);
    const fan = traceFan(tilted, { ...eastward, elevationsDeg: range(25, 35, 0.25) });
    const nearest = least(fan, (ray) => (ray.outcome === 'ground' ? ray.groundRangeKm : Infinity));
    const ray = traceRay(tilted, { ...eastward, elevationDeg: nearest.elevationDeg - 0.5 });
    const link = { ...eastward, to: ray.end };
    expect(findModes(tilted, link).map(modeName)).toEqual(['1F low', '1F high']);
    expect(findModes(tilted, link)[0].elevationDeg).toBeCloseTo(ray.elevationDeg, 1);
    expect(maximumUsableFrequencyMhz(tilted, link)).toBeGreaterThan(14);
  });

  it.each([
    [1, 9],
    [2, 22],
  ])('finds a steep mode of %s hops when flat rays escape where the layer ends', (hops, edgeDeg) => {
    const patch = shapedLayer((_, lonDeg) => (lonDeg < edgeDeg ? 1 : 0));
    const link = { ...eastward, to: destinationPoint(eastward.from, 90, hops * exactKm(14, 20)) };
    expect(traceRay(patch, { ...eastward, elevationDeg: 3, hops }).outcome).toBe('escaped');
    expect(findModes(patch, { ...link, maxHops: hops })).toContainEqual(
      expect.objectContaining({ hops, elevationDeg: expect.closeTo(20, 1) }),
    );
    expect(maximumUsableFrequencyMhz(patch, { ...link, hops })).toBeGreaterThan(14);
  });

  it('finds the echo from overhead under a tilted layer', () => {
    const [echo, ...others] = findModes(noon, { from, to: from, frequencyMhz: 5 });
    expect(others).toEqual([]);
    expect(echo.missKm).toBeLessThan(0.1);
    expect(echo.elevationDeg).toBeLessThan(89.9);
  });
});

describe('M(3000)F2 by the transmission curve', () => {
  const secant = (km: number) =>
    Math.hypot(1, Math.sin(1500 / 6371) / (km / 6371 + 1 - Math.cos(1500 / 6371)));
  const factorOf = (virtualHeightKm: (mhz: number) => number) =>
    Math.max(...range(7, 8.9, 0.01).map((mhz) => (1.115 * mhz * secant(virtualHeightKm(mhz))) / 9));

  it('is the closed form’s without a field, and gives back the peak’s height', () => {
    const { m3000F2 } = transmissionCurveFactor(layer, from);
    expect(m3000F2).toBeCloseTo(
      factorOf((mhz) => exactRay(LAYER, mhz, 90).groupPathKm / 2),
      4,
    );
    expect(Math.abs(shimazakiHeightKm(m3000F2) - 300)).toBeLessThan(10);
  });

  it('is lowered by a longitudinal field, as Elias et al. 2017 found', () => {
    // Along the field n² = 1 − X/(1 + Y), up to X = 1; the virtual height is d(f ∫n dh)/df.
    const phaseHeightKm = (mhz: number) => {
      const stepKm = (exactRay(LAYER, mhz, 90).apexKm - 200) / 500;
      const index = (km) => Math.sqrt(1 - (layer.profileAt(from)(km) / mhz) ** 2 / (1 + 1.39962 / mhz));
      return range(0.5, 500).reduce((sum, i) => sum + stepKm * index(200 + i * stepKm), 200);
    };
    const expected = factorOf(
      (mhz) =>
        ((mhz + 0.001) * phaseHeightKm(mhz + 0.001) - (mhz - 0.001) * phaseHeightKm(mhz - 0.001)) / 0.002,
    );
    const { m3000F2 } = transmissionCurveFactor(layer, from, uniformField(from, 50_000, 90));
    expect(m3000F2).toBeCloseTo(expected, 3);
    expect(m3000F2).toBeLessThan(transmissionCurveFactor(layer, from).m3000F2 - 0.05);
  });

  it('gives the heights that Elias et al. print', () => {
    expect(shimazakiHeightKm(28.6 / 9)).toBeCloseTo(292.9, 1);
    expect(shimazakiHeightKm(27.9 / 9)).toBeCloseTo(304.6, 1);
    expect(bradleyDudeneyHeightKm(3, { foF2Mhz: 9.6, foEMhz: 3 })).toBeCloseTo(1490 / 3.1 - 176, 9);
  });
});
