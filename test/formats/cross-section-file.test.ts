import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { VESSELS } from '../../scripts/vessels/models.ts';
import { necDeck, wiresOf } from '../../scripts/vessels/wire-grid.ts';
import {
  parseCrossSectionCsv,
  readCrossSectionFile,
  readVessel,
} from '../../src/formats/cross-section-file.ts';
import { parseNecOutput } from '../../src/formats/nec-output.ts';
import { aspectDeg, crossSectionLookUp } from '../../src/physics/cross-section.ts';
import { scratchFolder } from '../support/cli.ts';
import { canRun, describeIf } from '../support/requirements.ts';

const dB = (ratio) => 10 * Math.log10(ratio);
const csv = (...rows) => crossSectionLookUp(parseCrossSectionCsv(rows.join('\n'), 'rcs.csv'));
const look = (frequencyMhz, zenithDeg, aspectDeg) => ({
  frequencyHz: frequencyMhz * 1e6,
  zenithDeg,
  aspectDeg,
});

it('sees the bow of a ship that heads for the radar, and its starboard side when it crosses to the right', () => {
  expect([aspectDeg(90, 270), aspectDeg(90, 180), aspectDeg(90, 90), aspectDeg(90, 0)]).toEqual([
    0, 90, 180, 270,
  ]);
});

describe('a CSV table', () => {
  it('is interpolated in dB over frequency and held beyond its ends', () => {
    const at = csv('freq_mhz,rcs_dbsm', '10,30', '5,20');
    expect([7.5, 2, 30].map((mhz) => dB(at(look(mhz, 70, 33)).vertical))).toEqual(
      [25, 20, 30].map((db) => expect.closeTo(db, 9)),
    );
    expect(at(look(7, 70, 33)).horizontal).toBe(0);
  });

  it('is interpolated in m² over angles, with one table a polarisation', () => {
    const at = csv('Pol;Freq (MHz);Theta;dBsm', 'VV;6;80;10', 'VV;6;90;20', 'H;6;80;0', 'H;6;90;-999,99');
    expect(at(look(6, 85, 0)).vertical).toBeCloseTo(55, 9);
    expect(at(look(6, 85, 0)).horizontal).toBeCloseTo(0.5, 6);
  });

  it('serves both sides from one, and wraps at the bow when it has both', () => {
    const oneSide = csv('freq_mhz,aspect_deg,rcs_dbsm', '6,0,0', '6,90,20', '6,180,10');
    expect(oneSide(look(6, 90, 270)).vertical).toBeCloseTo(100, 9);
    expect(oneSide(look(6, 90, 315)).vertical).toBeCloseTo(50.5, 9);
    const both = csv('freq_mhz,aspect_deg,rcs_dbsm', '6,0,0', '6,90,20', '6,180,10', '6,-90,30', '6,360,0');
    expect(both(look(6, 90, 315)).vertical).toBeCloseTo(500.5, 9);
  });

  it.each([
    [
      ['freq_mhz,aspect_deg,rcs_dbsm', '6,0,1', '6,90,2', '7,0,3'],
      /no vertical value at 7 MHz, zenith 90°, aspect 90°/,
    ],
    [['freq_mhz,rcs_dbsm', '6,1', '6,2'], /rcs.csv:3: .* already has another value, on line 2/],
    [['freq_mhz,rcs_dbsm', '6e6,1'], /rcs.csv:2: column freq_mhz: it must be at most 1000/],
    [['freq_mhz,rcs_dbsm,pol', '6,1,VH'], /rcs.csv:2: column polarisation: "VH" is unknown/],
    [['freq_mhz,rcs_dbsm'], /no values/],
  ])('refuses %j', (rows, message) => {
    expect(() => csv(...rows)).toThrow(message);
  });
});

describe('a listing in the layout of the Fortran NEC-2', () => {
  const listing = (...rows) =>
    [
      '      FREQUENCY= 2.9980E+01 MHZ',
      '   - - - EXCITATION - - -',
      '    PLANE WAVE    THETA=  80.00 DEG,  PHI=  30.00 DEG,  ETA=   0.00 DEG,  TYPE -LINEAR=  AXIAL RATIO= 0.000',
      '   - - - RADIATION PATTERNS - - -',
      ...rows,
    ].join('\n');
  const BISTATIC = '   80.00    40.00      9.00 -999.99    9.00    0.00000     0.00  LINEAR';

  it('gives the row that looks back, with the aspect turned to starboard', () => {
    const table = parseNecOutput(listing(BISTATIC, '   80.00    30.00     -3.00-999.99   -3.00'), 'a.out');
    expect(table).toEqual({
      vertical: { frequenciesHz: [29.98e6], zenithsDeg: [80], aspectsDeg: [330], dbsm: [17] },
    });
  });

  it('says how to get backscatter when it has none', () => {
    expect(() => parseNecOutput(listing(BISTATIC), 'a.out')).toThrow(
      /a.out: it holds no backscatter.*RP card/,
    );
  });
});

describeIf(canRun('nec2c', '-v'), 'nec2c', 'with nec2c', () => {
  function solve(wires, illumination) {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'a.nec'), necDeck(wires, illumination));
    execFileSync('nec2c', ['-i', 'a.nec', '-o', 'a.out'], { cwd });
    return crossSectionLookUp(readCrossSectionFile(join(cwd, 'a.out')));
  }

  it('finds G²λ²/π for a resonant monopole', () => {
    const monopole = [{ from: [0, 0, 0], to: [0, 0, 7.5], segments: 11, radiusM: 0.01 }];
    const at = solve(monopole, { frequencyMhz: 9.58, zenithsDeg: [90], azimuthsDeg: [0] });
    expect(dB(at(look(9.58, 90, 0)).vertical)).toBeCloseTo(dB((3.28 * (299.8 / 9.58)) ** 2 / Math.PI), 1);
  });

  it('reproduces the shipped fishing vessel, on the side that was not computed', () => {
    const at = solve(wiresOf(VESSELS.fishing), { frequencyMhz: 12, zenithsDeg: [70], azimuthsDeg: [50] });
    const [solved, shipped] = [at, crossSectionLookUp(readVessel('fishing'))].map((table) =>
      table(look(12, 70, 310)),
    );
    expect(Math.abs(dB(solved.vertical / shipped.vertical))).toBeLessThan(0.06);
    expect(Math.abs(dB(solved.horizontal / shipped.horizontal))).toBeLessThan(0.06);
  });
});
