import { range } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadIonosphere } from '../../../src/formats/load-ionosphere.ts';
import { scale, unitVectorTo } from '../../../src/physics/geometry.ts';
import {
  builtinIonosphere,
  chapmanLayer,
  destinationPoint,
  dipoleField,
  griddedIonosphere,
  tabulatedProfile,
  withDisturbance,
} from '../../../src/physics/index.ts';
import { describeWithShared, sharedPath } from '../../support/requirements.ts';

const time = new Date('2010-06-15T15:00Z');
const site = { latDeg: -42.843, lonDeg: -54.884 };
const builtin = builtinIonosphere({ time, rz12: 16.4 });
const chapman = chapmanLayer({ criticalMhz: 7, peakHeightKm: 250, scaleHeightKm: 50 });
const wave = { origin: site, amplitude: 0.1, wavelengthKm: 400, periodS: 1200, azimuthDeg: 30 };
const within = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1e6 }).map((i) => min + ((max - min) * i) / 1e6);
const place = fc.record({ latDeg: within(-90, 90), lonDeg: within(-180, 360) });

const sample = ({ medium }, point, heightKm: number, gradient = new Float64Array(3)) =>
  medium.sample(...scale(unitVectorTo(point), 6371 + heightKm), gradient);

describe('built-in model', () => {
  it('has IRI’s E layer', () => {
    // IRI-2016's own value for this case.
    expect(builtin.parametersAt(site).foEMhz).toBeCloseTo(2.6957, 3);
  });

  it('gives a finite profile that peaks at foF2, at any place, time and activity', () => {
    const date = fc.date({ min: new Date('1900'), max: new Date('2100'), noInvalidDate: true });
    const property = fc.property(place, date, within(0, 250), (point, time, rz12) => {
      const model = builtinIonosphere({ time, rz12 });
      const [{ foF2Mhz, hmF2Km, foEMhz, m3000F2 }, profile] = [
        model.parametersAt(point),
        model.profileAt(point),
      ];
      expect(m3000F2).toBeGreaterThan(0);
      expect(profile(hmF2Km)).toBeCloseTo(foF2Mhz, 9);
      expect(Math.max(...range(0, 1000, 3).map(profile))).toBeLessThan(Math.max(foF2Mhz, foEMhz) + 1e-9);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('is the same at 296.6° as at −63.4°, and on both sides of the date line', () => {
    for (const [east, west] of [
      [296.6, -63.4],
      [180, -180],
    ]) {
      const [a, b] = [east, west].map((lonDeg) => builtin.parametersAt({ latDeg: -42, lonDeg }));
      expect(a.foF2Mhz).toBeCloseTo(b.foF2Mhz, 9);
      expect(a.b0Km).toBeCloseTo(b.b0Km, 9);
    }
  });

  it('takes measured values, keeps its gradients, and says so', () => {
    const measured = builtinIonosphere({
      time,
      rz12: 16.4,
      measured: { point: site, foF2Mhz: 8, hmF2Km: 260 },
    });
    const far = destinationPoint(site, 0, 1500);
    const ratio = (model) => model.parametersAt(far).foF2Mhz / model.parametersAt(site).foF2Mhz;
    expect(measured.profileAt(site)(260)).toBeCloseTo(8, 9);
    expect(ratio(measured)).toBeCloseTo(ratio(builtin), 9);
    expect(measured.provenance.description).toContain('measured foF2 8 MHz');
  });

  it('has a dipole whose dip follows tan I = 2 tan φ', () => {
    const { dipDeg, strengthNt } = dipoleField().at({ latDeg: 35, lonDeg: -72.2 }, 0);
    expect(Math.tan((dipDeg * Math.PI) / 180)).toBeCloseTo(2, 9);
    expect(strengthNt).toBeCloseTo(30_000 * Math.sqrt(2.5), 6);
  });
});

describe('media', () => {
  it.each([
    ['the model', builtin],
    ['a disturbed layer', withDisturbance(chapman, wave)],
  ])('give the gradient of their own values in %s', (_, { medium }) => {
    const property = fc.property(place, within(100.1, 400.1), (point, heightKm) => {
      fc.pre(Math.abs(point.latDeg) < 89.99);
      const position = scale(unitVectorTo(point), 6371 + heightKm);
      const gradient = new Float64Array(3);
      const moved = (axis, km) =>
        medium.sample(...position.map((x, i) => x + (i === axis ? km : 0)), gradient);
      const slopes = [0, 1, 2].map((axis) => (moved(axis, 1e-5) - moved(axis, -1e-5)) / 2e-5);
      medium.sample(...position, gradient);
      for (const axis of [0, 1, 2]) expect(gradient[axis]).toBeCloseTo(slopes[axis], 4);
    });
    fc.assert(property, { seed: 1 });
  });

  it('follow the model between their nodes', () => {
    for (const heightKm of [95.5, 107.3, 161, 203.7, 410]) {
      expect(Math.sqrt(sample(builtin, site, heightKm))).toBeCloseTo(builtin.profileAt(site)(heightKm), 2);
    }
  });

  it('have no seam at the date line or at a pole', () => {
    const at = (latDeg, lonDeg) => sample(builtin, { latDeg, lonDeg }, 250);
    expect(at(11, 179.99999)).toBeCloseTo(at(11, -179.99999), 4);
    for (const lonDeg of [0, 77, -130]) expect(at(89.99999, lonDeg)).toBeCloseTo(at(90, 0), 3);
  });

  it('never overshoot a table', () => {
    const profile = tabulatedProfile({
      heightsKm: [80, 90, 91, 120, 300],
      plasmaFrequenciesMhz: [0, 0, 4, 4, 5],
    }).profileAt(site);
    const values = range(80, 300, 0.1).map(profile);
    expect(values.every((mhz, i) => i === 0 || mhz >= values[i - 1] - 1e-12)).toBe(true);
    expect([profile(85), profile(301)]).toEqual([0, 0]);
    expect(profile(105)).toBeCloseTo(4, 12);
  });

  it('close a grid of the whole Earth', () => {
    const longitudesDeg = range(0, 360, 10);
    const exact = (lonDeg) => 5 + Math.sin((lonDeg * Math.PI) / 180);
    const row = longitudesDeg.flatMap((lonDeg) => [exact(lonDeg), exact(lonDeg)]);
    const grid = griddedIonosphere({
      latitudesDeg: [-60, 60],
      longitudesDeg,
      heightsKm: [100, 300],
      plasmaFrequenciesMhz: [...row, ...row],
    });
    for (const lonDeg of [-7, 353, 2, 177]) {
      expect(grid.profileAt({ latDeg: 0, lonDeg })(200)).toBeCloseTo(exact(lonDeg), 3);
    }
  });

  it('carry a disturbance’s crest a wavelength in a period', () => {
    const change = (elapsedS, rangeKm) =>
      (withDisturbance(chapman, { ...wave, elapsedS }).profileAt(destinationPoint(site, 30, rangeKm))(250) /
        7) **
        2 -
      1;
    expect([change(0, 0), change(0, 200), change(300, 100)]).toEqual(
      [0.1, -0.1, 0.1].map((share) => expect.closeTo(share, 9)),
    );
  });
});

describeWithShared('IGRF', () => {
  it('has no curl and no divergence, and is finite on the axis', () => {
    const { field } = loadIonosphere({ time, data: sharedPath('data') });
    const slope = (component, axis) => {
      const moved = (km) =>
        field.vectorNt([3000, -4000, 4400].map((x, i) => x + (i === axis ? km : 0)))[component];
      return (moved(0.01) - moved(-0.01)) / 0.02;
    };
    expect(slope(0, 0) + slope(1, 1) + slope(2, 2)).toBeCloseTo(0, 6);
    for (const [a, b] of [
      [0, 1],
      [1, 2],
      [2, 0],
    ])
      expect(slope(a, b)).toBeCloseTo(slope(b, a), 6);
    expect(field.vectorNt([0, 0, 6671])).toEqual(
      field.vectorNt([0, 1e-4, 6671]).map((nt) => expect.closeTo(nt, 1)),
    );
  });
});
