import { describe, expect, it } from 'vitest';
import { readCsv } from '../../src/formats/csv-reader.ts';
import { ituFileName, parseItuCoefficients } from '../../src/formats/itu-coefficients.ts';
import { readText } from '../../src/formats/text.ts';
import { MAN_MADE_CATEGORIES, noiseDensityWPerHz, radioNoise } from '../../src/physics/noise.ts';
import { describeWithShared, sharedPath } from '../support/requirements.ts';

const CHUBUT = { month: 6, hourUt: 15, latDeg: -42.28, lonDeg: -63.4, frequencyHz: 6e6, manMade: 'rural' };

const mapsOf = (month) =>
  parseItuCoefficients(readText(sharedPath(`data/itu/${ituFileName(month)}`)), 'maps', month);

describe('without coefficient files', () => {
  it('is within 0.5 dB of the ITU program where man-made noise rules', () => {
    const { model, total } = radioNoise(CHUBUT);
    expect(model).toBe('builtin');
    expect(Math.abs(total.medianDb - 45.961)).toBeLessThan(0.5);
  });

  it('is finite at the poles and on the date line, and the same at 296.6° as at −63.4°', () => {
    for (const place of [{ latDeg: 90 }, { latDeg: -90 }, { lonDeg: 180 }, { frequencyHz: 0.3e6 }]) {
      expect(Object.values(radioNoise({ ...CHUBUT, ...place }).total).every(Number.isFinite)).toBe(true);
    }
    expect(radioNoise({ ...CHUBUT, lonDeg: 296.6 }).total.medianDb).toBeCloseTo(
      radioNoise(CHUBUT).total.medianDb,
      9,
    );
  });

  it('puts kT₀ at −204 dBW/Hz', () => {
    expect(10 * Math.log10(noiseDensityWPerHz(0))).toBeCloseTo(-203.975, 3);
  });
});

describeWithShared('against the ITU program', () => {
  const SOURCES = { atmospheric: 'atmospheric', manmade: 'manMade', galactic: 'galactic', total: 'total' };
  const PARTS = { fa: 'medianDb', du: 'upperDecileDb', dl: 'lowerDecileDb' };
  const outputs = Object.keys(SOURCES).flatMap((source) =>
    Object.keys(PARTS).map((part) => `${source}_${part}_db`),
  );
  const cases = () =>
    readCsv(sharedPath('reference/p372-noise.csv'), {
      required: ['month', 'hour_ut', 'lat_deg', 'lon_deg', 'freq_mhz', 'manmade_category', ...outputs],
    }).rows.map((row) => ({
      row,
      at: {
        month: row.number('month'),
        hourUt: row.number('hour_ut'),
        latDeg: row.number('lat_deg'),
        lonDeg: row.number('lon_deg'),
        frequencyHz: row.number('freq_mhz') * 1e6,
        manMade: row.choice('manmade_category', MAN_MADE_CATEGORIES),
      },
    }));

  it('matches every column within 0.001 dB', () => {
    const maps = Array.from({ length: 12 }, (_, index) => mapsOf(index + 1));
    const errors = cases().flatMap(({ row, at }) => {
      const noise = radioNoise(at, maps[at.month - 1]);
      return outputs.map((column) => {
        const [source, part] = column.split('_');
        return Math.abs(noise[SOURCES[source]][PARTS[part]] - row.number(column));
      });
    });
    expect(errors).toHaveLength(230 * 12);
    expect(Math.max(...errors)).toBeLessThan(0.001);
  });

  it('has a built-in atmospheric fit with about 6 dB of RMS error', () => {
    const squares = cases().map(
      ({ row, at }) => (radioNoise(at).atmospheric.medianDb - row.number('atmospheric_fa_db')) ** 2,
    );
    expect(Math.sqrt(squares.reduce((a, b) => a + b) / squares.length)).toBeLessThan(6.5);
  });

  it('moves smoothly through the hours, midnight included', () => {
    const maps = mapsOf(6);
    const at = (hourUt) => radioNoise({ ...CHUBUT, hourUt }, maps).atmospheric.medianDb;
    expect(at(3.9999)).toBeCloseTo(at(4), 2);
    expect(at(23.9999)).toBeCloseTo(at(0), 2);
  });
});
