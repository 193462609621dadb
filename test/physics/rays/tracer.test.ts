import { range } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  builtinIonosphere,
  chapmanLayer,
  dipoleField,
  greatCircleDistanceKm,
  griddedIonosphere,
  quasiParabolicLayer,
  tabulatedCollisions,
  tabulatedProfile,
  traceFan,
  traceRay,
  uniformField,
  withDisturbance,
} from '../../../src/physics/index.ts';
import { exactRay } from '../../support/quasi-parabolic.ts';

const LAYER = { criticalMhz: 9, peakHeightKm: 300, semiThicknessKm: 100 };
const layer = quasiParabolicLayer(LAYER);
const from = { latDeg: -42.28, lonDeg: -63.4 };
const up = { from, azimuthDeg: 0, elevationDeg: 90 };
const within = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1e6 }).map((i) => min + ((max - min) * i) / 1e6);
const MODES = ['ordinary', 'extraordinary'] as const;

describe('without a field', () => {
  it('gives the closed form of a quasi-parabolic layer, from anywhere on Earth', () => {
    const place = fc.record({
      latDeg: fc.constantFrom(-90, -42, 0, 89.9, 90),
      lonDeg: fc.constantFrom(-180, 0, 179.9, 296.6),
    });
    const property = fc.property(
      place,
      within(0, 360),
      within(1, 30),
      within(0.5, 90),
      (from, azimuthDeg, frequencyMhz, elevationDeg) => {
        const ray = traceRay(layer, { from, azimuthDeg, frequencyMhz, elevationDeg });
        const exact = exactRay(LAYER, frequencyMhz, elevationDeg);
        expect(ray.outcome).toBe(exact ? 'ground' : 'escaped');
        if (!exact) return;
        for (const [name, km] of Object.entries(exact)) expect(Math.abs(ray[name] - km)).toBeLessThan(1e-3);
        expect(ray.arrivalElevationDeg).toBeCloseTo(elevationDeg, 5);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('brings a level ray back, and repeats a hop', () => {
    for (const elevationDeg of [0, 10]) {
      const ray = traceRay(layer, { from, azimuthDeg: 98, frequencyMhz: 12, elevationDeg, hops: 8 });
      const hopKm = exactRay(LAYER, 12, elevationDeg).groundRangeKm;
      expect(ray.landings.map(({ groundRangeKm }) => Math.round(groundRangeKm / hopKm))).toEqual(range(1, 9));
      expect(ray.groundRangeKm / 8).toBeCloseTo(hopKm, elevationDeg === 0 ? 0 : 3);
    }
  });

  it('follows an escaping ray to 1000 km', () => {
    const ray = traceRay(layer, { ...up, frequencyMhz: 9000, elevationDeg: 30, keepPath: true });
    const straightKm = Math.sqrt(7371 ** 2 - 6371 ** 2 * 0.75) - 6371 / 2;
    expect(ray.outcome).toBe('escaped');
    expect(ray.groupPathKm).toBeCloseTo(straightKm, 2);
    expect(ray.path.at(-1).heightKm).toBeCloseTo(1000, 6);
  });

  it('agrees with Snell’s law by quadrature in a Chapman layer', () => {
    const chapman = chapmanLayer({ criticalMhz: 7, peakHeightKm: 280, scaleHeightKm: 50 });
    const ray = traceRay(chapman, { from, azimuthDeg: 0, frequencyMhz: 11, elevationDeg: 20 });
    const p = 6371 * Math.cos(Math.PI / 9);
    const indexSquared = (km) =>
      1 - (7 / 11) ** 2 * Math.exp((1 - (km - 280) / 50 - Math.exp((280 - km) / 50)) / 2);
    // With h = apex − t² the integrand is finite at the apex.
    const dt = Math.sqrt(ray.apexKm) / 2000;
    const phaseKm = range(0.5, 2000).reduce((sum, i) => {
      const km = ray.apexKm - (i * dt) ** 2;
      const nr2 = indexSquared(km) * (6371 + km) ** 2;
      return sum + (4 * i * dt * dt * nr2) / (6371 + km) / Math.sqrt(nr2 - p * p);
    }, 0);
    expect(Math.sqrt(indexSquared(ray.apexKm)) * (6371 + ray.apexKm)).toBeCloseTo(p, 5);
    expect(ray.phasePathKm).toBeCloseTo(phaseKm, 1);
  });

  it('reflects from a sharp edge, and refracts through one', () => {
    const slab = tabulatedProfile({ heightsKm: [100, 200], plasmaFrequenciesMhz: [3, 3] });
    expect(traceRay(slab, { ...up, frequencyMhz: 2 })).toMatchObject({
      apexKm: expect.closeTo(100, 6),
      groupPathKm: expect.closeTo(200, 6),
    });
    expect(traceRay(slab, { ...up, frequencyMhz: 5 })).toMatchObject({
      groupPathKm: expect.closeTo(1025, 6),
      phasePathKm: expect.closeTo(980, 6),
    });
  });

  it.each([1, 5, 20, 45, 90])(
    'does not step over a thin layer behind a wide gap in the rows, at %i°',
    (elevationDeg) => {
      const heightsKm = [60, 249.95, 250.05, 252, 252.1, 600];
      const mirror = tabulatedProfile({ heightsKm, plasmaFrequenciesMhz: [0, 0, 20, 20, 0, 0] });
      const elevationRad = (elevationDeg * Math.PI) / 180;
      const rangeKm = 2 * 6371 * (Math.acos((6371 * Math.cos(elevationRad)) / 6621) - elevationRad);
      const ray = traceRay(mirror, { ...up, elevationDeg, frequencyMhz: 10 });
      // The mirror is 0.1 km thick.
      expect(Math.abs(ray.groundRangeKm - rangeKm)).toBeLessThan(1);
    },
  );

  it('does not step over a layer of one row', () => {
    const heightsKm = range(60, 400);
    for (const sporadicKm of range(100, 108)) {
      const thin = tabulatedProfile({
        heightsKm,
        plasmaFrequenciesMhz: heightsKm.map((km) => (km === sporadicKm ? 6 : 0)),
      });
      expect(traceRay(thin, { ...up, frequencyMhz: 5 })).toMatchObject({
        layer: 'E',
        apexKm: expect.closeTo(sporadicKm - 0.5, 0),
      });
    }
  });

  it.each([
    [{ elevationDeg: -1 }, 'elevation'],
    [{ frequencyMhz: 6e6 }, 'frequency'],
    [{ frequencyMhz: Number.NaN }, 'frequency'],
    [{ from: { latDeg: 91, lonDeg: 0 } }, 'latitude'],
    [{ hops: 1.5 }, 'hops'],
    [{ frequencyMhz: 1, magnetoionic: { field: dipoleField(), mode: 'extraordinary' } }, 'gyrofrequency'],
  ])('refuses %o', (fault, cause) =>
    expect(() => traceRay(layer, { ...up, frequencyMhz: 5, ...fault })).toThrow(cause),
  );
});

describe('with a field', () => {
  it.each([0, 30, -60, 85, 89.9, 90])(
    'turns vertical rays at X = 1 and X = 1 − Y, at a dip of %s°',
    (dipDeg) => {
      const field = uniformField(from, 50_000, dipDeg);
      for (const frequencyMhz of [2, 5, 8.5]) {
        const [ordinary, extraordinary] = MODES.map((mode) => {
          const { apexKm } = traceRay(layer, { ...up, frequencyMhz, magnetoionic: { field, mode } });
          return (layer.profileAt(from)(apexKm) / frequencyMhz) ** 2;
        });
        expect(ordinary).toBeCloseTo(1, 6);
        expect(extraordinary).toBeCloseTo(1 - 1.3996245 / frequencyMhz, 6);
      }
    },
  );

  it('nears the field-free ray in proportion as the field vanishes', () => {
    const launch = fc.record({
      frequencyMhz: within(2, 8.5),
      elevationDeg: fc.constantFrom(10, 45, 85, 89.99, 90),
    });
    const dip = fc.constantFrom(0, 40, 80, 88, 90);
    const property = fc.property(launch, dip, fc.constantFrom(...MODES), (launch, dipDeg, mode) => {
      const free = traceRay(layer, { ...up, ...launch });
      for (const strengthNt of [500, 50, 5, 0.5, 1e-6, 0]) {
        const ray = traceRay(layer, {
          ...up,
          ...launch,
          magnetoionic: { field: uniformField(from, strengthNt, dipDeg), mode },
        });
        expect(Math.abs(ray.groupPathKm - free.groupPathKm)).toBeLessThan(0.004 * strengthNt + 1e-5);
        expect(greatCircleDistanceKm(ray.end, free.end)).toBeLessThan(0.004 * strengthNt + 1e-5);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it.each(MODES)('has a group path of d(f P)/df for the %s wave', (mode) => {
    const at = (frequencyMhz) =>
      traceRay(layer, { ...up, frequencyMhz, magnetoionic: { field: dipoleField(), mode } });
    const derivativeKm = (6.001 * at(6.001).phasePathKm - 5.999 * at(5.999).phasePathKm) / 0.002;
    expect(at(6).groupPathKm).toBeCloseTo(derivativeKm, 1);
  });
});

describe('absorption', () => {
  const collisions = tabulatedCollisions([0, 1000], [1e4, 1e4]);
  const dbPerKm = (20 * Math.LOG10E * 1e4) / 2 / 299_792.458;

  it('is ν (P′ − P) / 2c for a constant collision frequency', () => {
    const ray = traceRay(layer, { ...up, frequencyMhz: 12, elevationDeg: 25, collisions });
    expect(ray.absorptionDb).toBeCloseTo(dbPerKm * (ray.groupPathKm - ray.phasePathKm), 4);
  });

  it('goes as 1/(f ± fH)² in thin plasma along the field', () => {
    const slab = tabulatedProfile({ heightsKm: [70, 90], plasmaFrequenciesMhz: [0.1, 0.1] });
    MODES.forEach((mode, i) => {
      const magnetoionic = { field: uniformField(from, 50_000, 90), mode };
      const ray = traceRay(slab, { ...up, frequencyMhz: 5, collisions, magnetoionic });
      expect(ray.absorptionDb / ((dbPerKm * 20 * 0.1 ** 2) / (5 + (i ? -1.4 : 1.4)) ** 2)).toBeCloseTo(1, 2);
      expect(ray.deviativeAbsorptionDb / ray.absorptionDb).toBeLessThan(1e-3);
    });
  });
});

describe('with gradients', () => {
  const isCrest = ({ heightKm }, i, path) =>
    heightKm > path[i - 1]?.heightKm && heightKm >= path[i + 1]?.heightKm;
  const dawn = builtinIonosphere({ time: new Date('2010-06-15T11:30Z'), rz12: 80 });
  const wave = { origin: from, amplitude: 0.1, wavelengthKm: 300, periodS: 1200, azimuthDeg: 40 };

  it.each([
    ['at dawn', dawn, from, undefined],
    ['for the ordinary wave', dawn, from, 'ordinary'],
    ['for the extraordinary wave', dawn, from, 'extraordinary'],
    ['over the pole', dawn, { latDeg: 86, lonDeg: 20 }, undefined],
    ['across the date line', dawn, { latDeg: -30, lonDeg: 178 }, undefined],
    ['through a disturbance', withDisturbance(layer, wave), from, undefined],
  ])('returns a reversed ray to within 100 m of its start %s', (_, ionosphere, from, mode) => {
    const wave = { frequencyMhz: 3.5, magnetoionic: mode && { field: dawn.field, mode } };
    const rays = range(0, 360, 45).flatMap((azimuthDeg) =>
      traceFan(ionosphere, { ...wave, from, azimuthDeg, elevationsDeg: [12, 30, 50], keepPath: true }),
    );
    // A ray that is ducted between the E and F layers is chaotic, and no accuracy brings it back.
    const hops = rays.filter(({ path }) => path.filter(isCrest).length === 1);
    expect(hops.length).toBeGreaterThanOrEqual(22);
    for (const { end, arrivalAzimuthDeg, arrivalElevationDeg } of hops) {
      const back = { from: end, azimuthDeg: arrivalAzimuthDeg - 180, elevationDeg: arrivalElevationDeg };
      expect(greatCircleDistanceKm(traceRay(ionosphere, { ...wave, ...back }).end, from)).toBeLessThan(0.1);
    }
    expect(hops.some((ray) => Math.abs(ray.arrivalElevationDeg - ray.elevationDeg) > 0.05)).toBe(true);
  });

  it('bends a ray away from the denser side, by the gradient times the path', () => {
    // Density grows 1 % a degree northward, in a slab that a vertical ray passes through.
    const latitudesDeg = [-10, -3, 4, 10];
    const plasmaFrequenciesMhz = latitudesDeg.flatMap((latDeg) =>
      Array(4).fill(3 * Math.sqrt(1 + latDeg / 100)),
    );
    const tilted = griddedIonosphere({
      latitudesDeg,
      longitudesDeg: [-10, 10],
      heightsKm: [900, 1000],
      plasmaFrequenciesMhz,
    });
    const ray = traceRay(tilted, { ...up, from: { latDeg: 0, lonDeg: 0 }, frequencyMhz: 5 });
    const [perKmNorth, pathKm, radiansPerDeg] = [
      0.36 / 100 / ((7321 * Math.PI) / 180),
      100 / 0.8,
      Math.PI / 180,
    ];
    expect((ray.end.latDeg * radiansPerDeg * 7371) / ((-perKmNorth * pathKm ** 2) / 4)).toBeCloseTo(1, 1);
  });
});
