import { expect, it } from 'vitest';
import { readCsv } from '../../src/formats/csv-reader.ts';
import {
  aboveMufLossDb,
  nonDeviativeAbsorptionDb,
  penetrationRangeKm,
} from '../../src/physics/absorption.ts';
import { describeWithShared, sharedPath } from '../support/requirements.ts';

it('gives the 29.3142 dB of the ITU program for the published path', () => {
  const points = [
    {
      latDeg: -42.803,
      foEMhz: 2.6918,
      dipDeg: -45.369,
      solarZenithDeg: 66.9637,
      noonSolarZenithDeg: 66.1511,
    },
    {
      latDeg: -42.8704,
      foEMhz: 2.6995,
      dipDeg: -46.263,
      solarZenithDeg: 66.7269,
      noonSolarZenithDeg: 66.2183,
    },
  ];
  const longitudinalGyroMhz = 0.6719 * Math.sin((45.809 * Math.PI) / 180);
  const hop = { frequencyHz: 6e6, elevationDeg: 5.699, month: 6, rz12: 16, longitudinalGyroMhz, points };
  expect(nonDeviativeAbsorptionDb(hop)).toBeCloseTo(29.3142, 2);
});

it('meets 90 km overhead for a vertical ray, and at the horizon distance for a level one', () => {
  expect(penetrationRangeKm(90)).toBeCloseTo(0, 6);
  expect(penetrationRangeKm(0)).toBeCloseTo(6371 * Math.acos(6371 / 6461), 6);
});

it('adds a loss only above the MUF, up to its ceiling', () => {
  expect(aboveMufLossDb(9e6, 10e6, 'F')).toBe(0);
  expect(aboveMufLossDb(12.5e6, 10e6, 'F')).toBe(18);
  expect(aboveMufLossDb(15e6, 10e6, 'E')).toBe(32.5);
  expect([aboveMufLossDb(30e6, 3e6, 'E'), aboveMufLossDb(30e6, 3e6, 'F')]).toEqual([81, 62]);
});

describeWithShared('against the ITU program', () => {
  it('matches within 0.002 dB from its own sun, field and foE', () => {
    const ofPoints = ['p1', 'p2'].flatMap((point) =>
      ['lat_deg', 'foE_mhz', 'dip_deg', 'zenith_deg', 'noon_zenith_deg'].map((name) => `${point}_${name}`),
    );
    const { rows } = readCsv(sharedPath('reference/p533-absorption.csv'), {
      required: [
        'month',
        'r12',
        'freq_mhz',
        'elevation_deg',
        'mid_gyro_mhz',
        'mid_dip_deg',
        'li_db',
        ...ofPoints,
      ],
    });
    const errors = rows.map((row) => {
      const lossDb = nonDeviativeAbsorptionDb({
        frequencyHz: row.number('freq_mhz') * 1e6,
        elevationDeg: row.number('elevation_deg'),
        month: row.number('month'),
        rz12: row.number('r12'),
        longitudinalGyroMhz:
          row.number('mid_gyro_mhz') * Math.sin((row.number('mid_dip_deg') * Math.PI) / 180),
        points: ['p1', 'p2'].map((point) => ({
          latDeg: row.number(`${point}_lat_deg`),
          foEMhz: row.number(`${point}_foE_mhz`),
          dipDeg: row.number(`${point}_dip_deg`),
          solarZenithDeg: row.number(`${point}_zenith_deg`),
          noonSolarZenithDeg: row.number(`${point}_noon_zenith_deg`),
        })),
      });
      return Math.abs(lossDb - row.number('li_db'));
    });
    expect(errors.length).toBeGreaterThan(100);
    expect(Math.max(...errors)).toBeLessThan(0.002);
  });
});
