import { describe, expect, it } from 'vitest';
import { windowWeights } from '../../../src/dsp/windows.ts';
import { readCsv } from '../../../src/formats/csv-reader.ts';
import { DataFolder } from '../../../src/formats/data-folder.ts';
import { loadIonosphere } from '../../../src/formats/load-ionosphere.ts';
import { bearingDeg } from '../../../src/physics/geometry.ts';
import { quasiParabolicLayer } from '../../../src/physics/ionosphere/stratified.ts';
import { analyseLink } from '../../../src/physics/link/link-analysis.ts';
import { ProcessingGain } from '../../../src/physics/link/processing-gain.ts';
import { Radial } from '../../../src/physics/link/radial.ts';
import { groundPositionsOf } from '../../../src/physics/link/registration.ts';
import { clutterPowerW, seaClutterOf } from '../../../src/physics/link/sea-clutter.ts';
import { echoPathsOf, sightingOf } from '../../../src/physics/link/ship-echo.ts';
import { noiseOf, skyOf } from '../../../src/physics/link/sky.ts';
import { describeWithShared, sharedPath } from '../../support/requirements.ts';
import { builtinScenario, writeScenario } from '../../support/scenarios.ts';

const dB = (ratio) => 10 * Math.log10(ratio);
const RAD = Math.PI / 180;

function setUp(scenario) {
  return { scenario, sky: skyOf(scenario), sighting: sightingOf(scenario.site, scenario.ships[0]) };
}

function linkOf(name, set) {
  const { scenario, sky, sighting } = setUp(builtinScenario(name, set));
  return analyseLink(scenario, sky, sighting);
}

describe('under a thin mirror at 300 km', () => {
  function underMirror(set) {
    const scenario = builtinScenario(writeScenario({}), set);
    const ionosphere = quasiParabolicLayer({ criticalMhz: 30, peakHeightKm: 300.05, semiThicknessKm: 0.05 });
    return setUp({ ...scenario, environmentAt: (time) => ({ ...scenario.environmentAt(time), ionosphere }) });
  }
  const slantKm = (groundKm) =>
    2 * Math.sqrt(6371 ** 2 + 6671 ** 2 - 2 * 6371 * 6671 * Math.cos(groundKm / 2 / 6371));
  const ionosphereDb = (mode) => 2 * (mode.focusingDb - mode.absorptionDb - mode.deviativeDb);

  it('the echo obeys the radar equation', () => {
    const { scenario, sky, sighting } = underMirror({ systemDb: 2, radialSpeedKmh: 36 });
    const [path, ...others] = echoPathsOf(scenario, sky, sighting);
    const wavelengthM = 299.792458 / 15;
    const freeSpaceW =
      (1e5 * 100 * 100 * wavelengthM ** 2 * 1000) / ((4 * Math.PI) ** 3 * (1000 * slantKm(1500)) ** 4);
    expect(others).toEqual([]);
    expect(path.rangeKm).toBeCloseTo(slantKm(1500), 0);
    expect(dB(path.powerW)).toBeCloseTo(dB(freeSpaceW * (3 / 8)) - 2 + ionosphereDb(path.modes[0]), 2);
    // The Doppler is the rate at which the path shortens.
    expect(path.dopplerHz).toBeCloseTo((2 * 10 * (slantKm(1500.5) - slantKm(1499.5))) / wavelengthM, 3);
  });

  it('a cell of sea echoes like a ship of σ₀ times its area', () => {
    const { scenario, sky, sighting } = underMirror({
      sigma0Db: -20,
      continuumDb: -200,
      'transmit.shape': 'sector',
    });
    const [path] = echoPathsOf(scenario, sky, sighting);
    const [strip] = seaClutterOf(scenario, sky);
    const cellW = clutterPowerW(strip, { fromRangeKm: path.rangeKm - 7.5, toRangeKm: path.rangeKm + 7.5 });
    const areaM2 =
      (1e6 * 15 * 5 * RAD * 6371 * Math.sin(1500 / 6371)) / Math.cos(path.modes[0].grazingDeg * RAD);
    expect(dB(cellW / path.powerW)).toBeCloseTo(dB((0.01 * areaM2) / 1000), 1);
  });

  it('a ship at the edge of the beam loses 6 dB', () => {
    const powerW = (bearingDeg) => {
      const { scenario, sky, sighting } = underMirror({ bearingDeg });
      const [path] = echoPathsOf(scenario, sky, sighting);
      return dB(path.powerW) - ionosphereDb(path.modes[0]);
    };
    expect(powerW(92.5) - powerW(90)).toBeCloseTo(-6.02, 2);
  });
});

describe('the ship scenario', () => {
  it('has no sea inside the skip zone, and no gap beyond it', () => {
    const { scenario, sky } = setUp(builtinScenario('ship'));
    const strips = seaClutterOf(scenario, sky, { fromRangeKm: 500, toRangeKm: 1800 });
    const low = strips.find(({ name }) => name === '1F low');
    const cellDb = (km) => dB(clutterPowerW(low, { fromRangeKm: km, toRangeKm: km + 2 }));
    expect(Math.min(...strips.map(({ fromRangeKm }) => fromRangeKm))).toBeGreaterThan(1350);
    for (let km = 1450; km < 1790; km += 2) expect(Math.abs(cellDb(km + 2) - cellDb(km))).toBeLessThan(0.3);
  });

  it('places each path back on the ship, and reads a ghost as too far', () => {
    const { scenario, sky, sighting } = setUp(builtinScenario('ship'));
    const paths = echoPathsOf(scenario, sky, sighting);
    expect(paths.map(({ name }) => name)).toEqual(['1F low', '1F high', '1F low + 1F high']);
    expect(paths[2].rangeKm).toBeCloseTo((paths[0].rangeKm + paths[1].rangeKm) / 2, 9);
    for (const { name, rangeKm } of paths) {
      expect(
        groundPositionsOf(scenario, sky, rangeKm).find((place) => place.name === name).groundRangeKm,
      ).toBeCloseTo(1400, 1);
    }
    expect(groundPositionsOf(scenario, sky, paths[2].rangeKm)[0].groundRangeKm).toBeGreaterThan(1430);
  });

  it.each([1300, 1425, 1550])('leaves 10 dB to spare at %d km', (groundRangeKm) => {
    const { modes, requiredSnrDb } = linkOf('ship', { groundRangeKm, channelsHz: [13e6] });
    expect(modes[0].sinrDb - requiredSnrDb).toBeGreaterThan(10);
    expect(modes[0].atBlindSpeed).toBe(false);
  });

  it('is blind at the speed of the Bragg wave, which a current moves', () => {
    const at = (set) => linkOf('ship', { channelsHz: [13e6], ...set });
    const current = { currentMPerS: 2, currentTowardDeg: 266.5 };
    // √(gλ/4π cos ψ) for λ = 23.06 m and ψ = 15.5°.
    expect(at({ radialSpeedKmh: 15.56 })).toMatchObject({
      detectable: false,
      modes: [{ atBlindSpeed: true }, {}],
    });
    expect(at({ radialSpeedKmh: 15.56, ...current }).modes[0].atBlindSpeed).toBe(false);
    expect(at({ radialSpeedKmh: -15.56 + 7.2, ...current }).modes[0].atBlindSpeed).toBe(true);
  });

  it('gives for its best channel what that frequency gives, and no other channel does better', () => {
    const channelsHz = [9e6, 11e6, 13e6, 14e6, 20e6];
    const { best } = linkOf('ship', { channelsHz });
    const sinrsDb = channelsHz.map((frequencyHz) =>
      Math.max(
        ...linkOf('ship', { frequencyHz, channelsHz: [frequencyHz] }).modes.map(({ sinrDb }) => sinrDb),
      ),
    );
    expect(best.sinrDb).toBe(Math.max(...sinrsDb));
    expect(best.frequencyHz).toBe(channelsHz[sinrsDb.indexOf(best.sinrDb)]);
  });

  it('has just the SNR that it needs at its LUF', () => {
    const { lufHz, requiredSnrDb } = linkOf('ship');
    const { modes } = linkOf('ship', { frequencyHz: lufHz });
    expect(Math.abs(Math.max(...modes.map(({ snrDb }) => snrDb)) - requiredSnrDb)).toBeLessThan(1);
  });

  it('adds the noise of the receiver to that outside', () => {
    const { scenario, sky } = setUp(builtinScenario('ship', { externalFigureDb: 20, receiverFigureDb: 20 }));
    expect(noiseOf(scenario, sky).figureDb).toBeCloseTo(dB(199), 9);
  });
});

describe('processing', () => {
  const gainOf = (set, fluctuation = 'none') =>
    new ProcessingGain(builtinScenario(writeScenario({}), set), fluctuation);

  it('gains BT × N, less the noise bandwidth of the window', () => {
    expect(gainOf({ window: 'rectangular' }).gainDb).toBeCloseTo(dB(13 * 512), 9);
    expect(gainOf({ window: 'hann', lossDb: 1 }).gainDb).toBeCloseTo(dB((13 * 511) / 1.5) - 1, 6);
    expect(gainOf({ window: 'rectangular' }, 'swerling2').gainDb).toBeCloseTo(dB(13 * 512) - 1.049, 3);
  });

  it('needs the SNR of the closed form for Swerling 1', () => {
    expect(gainOf({ requiredPd: 0.9 }, 'swerling1').requiredSnrDb).toBeCloseTo(
      dB(Math.log(1e-6) / Math.log(0.9) - 1),
      3,
    );
  });

  it('gathers ⅔ of a cell of sea with a Golay pair, and a whole one with a chirp', () => {
    expect(gainOf({ code: 'golay16' }).clutterDepthKm / 14.99).toBeCloseTo(2 / 3, 1);
    expect(gainOf({ code: 'chirp', pulseS: 0.01 }).clutterDepthKm / 14.99).toBeCloseTo(1, 1);
  });

  it.each([0, 0.11, 0.5, 40.11])('lets in as much of a line %d Hz away as a direct sum does', (offsetHz) => {
    const weights = [...windowWeights({ window: 'kaiser' }, 512)];
    const sumAt = (hz, part) =>
      weights.reduce((sum, weight, n) => sum + weight * part((2 * Math.PI * hz * n) / 40), 0);
    const response = (hz) => (sumAt(hz, Math.cos) ** 2 + sumAt(hz, Math.sin) ** 2) / sumAt(0, Math.cos) ** 2;
    const sigmas = Array.from({ length: 121 }, (_, i) => (i - 60) / 10);
    const direct = sigmas.reduce(
      (sum, z) =>
        sum + (0.1 * Math.exp(-(z * z) / 2) * response(offsetHz + 0.02 * z)) / Math.sqrt(2 * Math.PI),
      0,
    );
    expect(dB(gainOf({}).leakage(offsetHz, 0.02))).toBeCloseTo(dB(direct), 3);
  });
});

describeWithShared('from places and dates alone', () => {
  it('absorption is within 0.5 dB of the ITU program', () => {
    const { rows } = readCsv(sharedPath('reference/p533-absorption.csv'), {
      required:
        'year month hour_ut r12 freq_mhz tx_lat_deg tx_lon_deg rx_lat_deg rx_lon_deg distance_km elevation_deg li_db'.split(
          ' ',
        ),
    });
    const data = new DataFolder(sharedPath('data'));
    const errors = rows.map((row) => {
      const time = new Date(Date.UTC(row.number('year'), row.number('month') - 1, 15, row.number('hour_ut')));
      const [from, to] = ['tx', 'rx'].map((end) => ({
        latDeg: row.number(`${end}_lat_deg`),
        lonDeg: row.number(`${end}_lon_deg`),
      }));
      const climatology = loadIonosphere({ time, rz12: row.number('r12'), data });
      const elevationDeg = row.number('elevation_deg');
      const hop = { elevationDeg, grazingDeg: elevationDeg, groundRangeKm: row.number('distance_km') };
      const radial = new Radial({ ionosphere: climatology, climatology }, from, bearingDeg(from, to));
      return Math.abs(radial.absorptionDb(1e6 * row.number('freq_mhz'), hop) - row.number('li_db'));
    });
    expect(errors.length).toBeGreaterThan(100);
    expect(Math.max(...errors)).toBeLessThan(0.5);
  });
});
