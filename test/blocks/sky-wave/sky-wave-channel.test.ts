import { describe, expect, it } from 'vitest';
import { skyWaveChannel } from '../../../src/blocks/sky-wave/index.ts';
import { analyseLink } from '../../../src/physics/link/link-analysis.ts';
import { clutterPowerW, seaClutterOf } from '../../../src/physics/link/sea-clutter.ts';
import { sightingOf } from '../../../src/physics/link/ship-echo.ts';
import {
  autocorrelation,
  C_KM_PER_S,
  column,
  db,
  errorDb,
  expectWithin,
  mean,
  powers,
  pulseTrain,
  rangeOf,
  run,
  times,
} from '../channel/support.ts';
import { EARTH_KM, folder, hop, mirrors, scenario, transmit, WAVELENGTH_M } from './support.ts';

const SHIPS_ONLY = { withSea: false, withNoise: false };
const CELL_KM = rangeOf(1 / 2e4);

async function receive(radar, params, options = {}) {
  const { description, data } = await transmit(radar);
  const { outputs, warnings } = await run(skyWaveChannel, params, { description, data }, options);
  return {
    data: outputs.out.data,
    truth: outputs.truth.records,
    warnings,
    survey: description.facts.scenario.survey,
  };
}

const linkOf = ({ scenario, skyAt }) =>
  analyseLink(scenario, skyAt(0), sightingOf(scenario.site, scenario.ships[0]));

/** The power, range and Doppler of a Barker-3 echo near a range, from 16 pulses of 500 samples. */
function measure(data, nearKm) {
  const cells = times(20, (at) => Math.round(nearKm / CELL_KM) - 7 + at);
  const lags = (lag) => cells.map((cell) => autocorrelation(column(data, cell, 500), lag));
  const levels = lags(0).map(([power]) => power);
  const [re, im] = [0, 1].map((part) => mean(lags(1).map((value) => value[part])));
  return {
    powerDbm: db((mean(levels) * 20) / 6) + 30,
    rangeKm: (mean(levels.map((level, at) => level * cells[at])) / mean(levels) - 2.5) * CELL_KM,
    dopplerHz: (40 * Math.atan2(im, re)) / (2 * Math.PI),
  };
}

const shipDopplerHz = ({ cosElevation }) => ((2 * 60) / 3.6 / WAVELENGTH_M) * cosElevation;

describe('sky-wave-channel', () => {
  it('gives each mode and the mixed path its own delay, Doppler and power', async () => {
    const set = { ionosphere: mirrors([100, 3], [400, 8]), groundRangeKm: 900 };
    const ionosphere = { eRiseMPerS: -5, fRiseMPerS: 20 };
    const { data, truth, survey } = await receive({ set }, { ...SHIPS_ONLY, ionosphere });
    const link = linkOf(survey);
    const paths = [...link.modes, ...link.mixedPaths];
    expect(paths.map(({ name }) => name)).toEqual(['1E low', '1F low', '1E low + 1F low']);
    const riseHz = (mode, speed) =>
      (-4 * speed * Math.sin((mode.elevationDeg * Math.PI) / 180)) / WAVELENGTH_M;
    const shiftsHz = [riseHz(link.modes[0], -5), riseHz(link.modes[1], 20)];
    shiftsHz.push(mean(shiftsHz));
    for (const [at, path] of paths.entries()) {
      const echo = measure(data, path.rangeKm);
      expectWithin(echo.powerDbm, path.echoPowerDbm, 0.1);
      expectWithin(echo.rangeKm, path.rangeKm, 0.5);
      expectWithin(echo.dopplerHz, path.dopplerHz + shiftsHz[at], 0.01);
    }
    expect(truth).toHaveLength(1);
  });

  it('agrees with the geometry of a mirror, for a ship that moves between scans', async () => {
    const { data, truth } = await receive({ scans: 3, revisitS: 3600 }, SHIPS_ONLY);
    expect(truth).toHaveLength(3);
    for (const [scan, ship] of truth.entries()) {
      const groundRangeKm = 1500 - 60 * (scan + 0.2 / 3600);
      const way = hop(groundRangeKm, 250);
      const echo = measure(data.subarray(16_000 * scan, 16_000 * (scan + 1)), way.rangeKm);
      for (const { rangeKm, dopplerHz } of [echo, ship]) {
        expectWithin(rangeKm, way.rangeKm, 0.5);
        expectWithin(dopplerHz, shipDopplerHz(way), 0.001);
      }
      expect(ship).toMatchObject({
        target: 'Ada',
        scan,
        path: '1F low',
        radialSpeedKmh: expect.closeTo(60, 6),
      });
      expectWithin(ship.lonDeg, (groundRangeKm / EARTH_KM) * (180 / Math.PI), 1e-6);
    }
  });

  it('has sea beyond the skip zone, of the power that the ray fan gives', async () => {
    const set = { code: 'barker2', ships: [], braggSpreadHz: 10, pulses: 400, prfHz: 25, powerW: 1e7 };
    const { data, survey } = await receive({ set, samplesPerChip: 1 }, { withNoise: false });
    const levels = times(400, (cell) => mean(powers(column(data, cell, 400))));
    // The steepest ray that returns meets the layer at sec i = f / fc.
    const nearest = times(3000, (km) => hop(km, 250)).find(
      ({ cosElevation }) => (cosElevation * EARTH_KM) / (EARTH_KM + 250) >= 0.8,
    );
    expectWithin(levels.findIndex((level) => level > 0) * 2 * CELL_KM, nearest.rangeKm, 20);
    const [strip] = seaClutterOf(survey.scenario, survey.skyAt(0));
    for (const first of [70, 130, 190]) {
      const span = { fromRangeKm: (first - 1) * 2 * CELL_KM, toRangeKm: (first + 39) * 2 * CELL_KM };
      // Each sample holds two cells, since the pulse is two chips long.
      expectWithin(db(mean(levels.slice(first, first + 40)) / 2), db(clutterPowerW(strip, span) / 40), 0.2);
    }
  });

  it('keeps the sea from one scan to the next, but not over a wait', async () => {
    const change = async (revisitS) => {
      const { data } = await receive({ scans: 2, revisitS, set: { ships: [] } }, { withNoise: false });
      return errorDb(data.subarray(16_000, 17_000), data.subarray(15_000, 16_000));
    };
    // Bragg lines at ±0.32 Hz turn by 0.05 rad from pulse to pulse.
    expectWithin(await change(undefined), -26, 1.5);
    expect(await change(100)).toBeGreaterThan(0);
  });

  it('adds the scenario’s noise', async () => {
    const set = { ships: [], externalFigureDb: 40, receiverFigureDb: 0, pulses: 100 };
    const { data } = await receive({ set }, { withSea: false });
    expectWithin(db(mean(powers(data))) + 30, -173.975 + 40 + db(2e4), 0.08);
  });

  it('makes a ship fluctuate from scan to scan', async () => {
    const { data } = await receive(
      { scans: 200, set: { fluctuation: 'swerling1', pulses: 1, radialSpeedKmh: 0 } },
      SHIPS_ONLY,
    );
    const levels = times(200, (scan) => mean(powers(data.subarray(1000 * scan, 1000 * (scan + 1)))));
    const under = levels.filter((level) => level < mean(levels) * Math.LN2).length;
    expectWithin(under, 100, 25);
  });

  it('gives the same bits in pieces of any size', async () => {
    const params = {
      sea: { distribution: 'k', shape: 2 },
      noise: { level: { spreadDb: 3 }, impulses: { rateHz: 20 } },
      ionosphere: { spreadHz: 0.1, wanderDeg: 10 },
    };
    const radar = { scans: 2, revisitS: 10 };
    const [whole, cut] = [await receive(radar, params), await receive(radar, params, { pieces: 'random' })];
    expect(errorDb(cut.data, whole.data)).toBe(-Infinity);
    expect(cut.truth).toEqual(whole.truth);
  });

  it('takes a scenario of its own, with the carrier and the pulses of its input', async () => {
    const input = pulseTrain({
      pulse: times(6, () => 100),
      sampleRateHz: 2e4,
      bandwidthHz: 1e4,
      period: 500,
      pulses: 16,
    });
    const { outputs } = await run(skyWaveChannel, { ...SHIPS_ONLY, scenario }, input, {
      dataDirectory: folder,
    });
    const way = hop(1500, 250);
    const echo = measure(outputs.out.data, way.rangeKm);
    expectWithin(echo.dopplerHz, ((2 * 60) / 3600 / C_KM_PER_S) * 6e6 * way.cosElevation, 0.001);
    expectWithin(
      echo.powerDbm,
      linkOf(outputs.out.description.facts.scenario.survey).modes[0].echoPowerDbm,
      0.1,
    );
  });

  it.each([
    [{ groundRangeKm: 300 }, 'it is in the skip zone', 0],
    [{ bearingDeg: 120 }, 'no ship is in the receive beam', 0],
    [{ prfHz: 100 }, 'beyond the unambiguous range of 1499 km', 1],
  ])('warns of %o', async (set, words, truths) => {
    const { warnings, truth } = await receive({ set }, SHIPS_ONLY);
    expect(warnings).toEqual([expect.stringContaining(words)]);
    expect(truth).toHaveLength(truths);
  });

  it('warns of a ship that the sea hides, and of no other', async () => {
    // Bragg waves are half a wavelength long, and travel at √(gλ/4π) / √cos ψ.
    const { cosElevation } = hop(1500, 250);
    const blindKmh = 3.6 * Math.sqrt((9.81 * WAVELENGTH_M) / (4 * Math.PI * cosElevation));
    const warningsAt = async (radialSpeedKmh) => {
      const { description } = await transmit({ set: { radialSpeedKmh, pulses: 512 }, samplesPerChip: 1 });
      const input = { description: { ...description, length: 250 }, data: new Float32Array(500) };
      return (await run(skyWaveChannel, { withNoise: false }, input)).warnings;
    };
    expect(await warningsAt(blindKmh)).toEqual([
      expect.stringContaining('sea clutter is likely to hide "Ada"'),
    ]);
    expect(await warningsAt(4 * blindKmh)).toEqual([]);
  });

  it.each([
    [{ scenario }, 'scenario does nothing after a scenario-transmitter'],
    [{ withSea: false, sea: {} }, 'sea does nothing'],
    [{ withNoise: false, noise: {} }, 'noise does nothing'],
  ])('refuses %j', async (params, words) => {
    await expect(receive({}, params)).rejects.toThrow(words);
  });

  it('refuses to run without a scenario', async () => {
    await expect(run(skyWaveChannel, {}, pulseTrain({}))).rejects.toThrow('there is no scenario');
  });
});
