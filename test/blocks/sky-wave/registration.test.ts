import { describe, expect, it } from 'vitest';
import { registration } from '../../../src/blocks/sky-wave/index.ts';
import { groundPositionsOf } from '../../../src/physics/link/registration.ts';
import { runBlock } from '../../../src/runtime/harness.ts';
import { expectWithin } from '../channel/support.ts';
import { EARTH_KM, folder, hop, mirrors, transmit, WAVELENGTH_M } from './support.ts';

/** What a ship at 36 km/h gives by way of two mirrors, out by one and back by the other. */
function echoOf(groundRangeKm, heightsKm, snrDb = 30) {
  const [out, back] = heightsKm.map((heightKm) => hop(groundRangeKm, heightKm));
  const dopplerHz = (10 * (out.cosElevation + back.cosElevation)) / WAVELENGTH_M;
  return {
    block: 'cfar',
    scan: 0,
    rangeKm: (out.rangeKm + back.rangeKm) / 2,
    dopplerHz,
    radialSpeedKmh: null,
    snrDb,
  };
}

async function register(detections, params = {}, set = {}) {
  const { facts } = (await transmit({ set: { pulses: 400, ...set } }, { limit: 1 })).description;
  const { outputs, counters } = await runBlock(registration, {
    params,
    inputs: { in: { description: { kind: 'records', type: 'detections', facts }, data: [detections] } },
    dataDirectory: folder,
  });
  return { records: outputs.out.records, counters };
}

describe('registration', () => {
  it('puts a detection on the ground, with its speed along it', async () => {
    const [ship] = (await register([echoOf(1234, [250, 250])])).records;
    expectWithin(ship.groundRangeKm, 1234, 0.3);
    expectWithin(ship.lonDeg, (1234 / EARTH_KM) * (180 / Math.PI), 0.003);
    expectWithin(ship.latDeg, 0, 1e-4);
    expectWithin(ship.radialSpeedKmh, 36, 0.02);
    expect(ship).toMatchObject({ path: '1F low', ghost: false, ionosphere: 'profile' });
  });

  it('errs as geometry says when it believes in a higher layer', async () => {
    const echo = echoOf(1500, [250, 250]);
    const [ship] = (await register([echo], { ionosphere: mirrors([300, 6]) })).records;
    expect(ship.groundRangeKm).toBeLessThan(1470);
    expectWithin(hop(ship.groundRangeKm, 300).rangeKm, echo.rangeKm, 0.3);
  });

  it('unfolds an echo whose own range lies in the skip zone', async () => {
    const echo = echoOf(1700, [250, 250]);
    const [ship] = (await register([{ ...echo, rangeKm: echo.rangeKm - 1498.96 }], {}, { prfHz: 100 }))
      .records;
    expectWithin(ship.groundRangeKm, 1700, 0.3);
  });

  it('leaves a detection unplaced where no ray has its range', async () => {
    const { records, counters } = await register([{ ...echoOf(0, [250, 250]), dopplerHz: 1 }]);
    expect(records).toMatchObject([
      { groundRangeKm: null, latDeg: null, lonDeg: null, path: null, ghost: false },
    ]);
    expectWithin(records[0].radialSpeedKmh, 1.8 * WAVELENGTH_M, 1e-9);
    expect(counters.unplaced).toBe(1);
  });

  describe('under two layers', () => {
    const set = { ionosphere: mirrors([100, 2], [300, 6]) };
    const ghosts = [echoOf(2000, [100, 100], 22), echoOf(2000, [100, 300], 30), echoOf(2000, [300, 300], 25)];
    const other = { ...echoOf(2000, [300, 300], 20), dopplerHz: -1 };

    it('finds the one ship behind three echoes, whichever is strongest, and leaves another ship alone', async () => {
      const { records, counters } = await register([...ghosts, other], {}, set);
      expect(records.map(({ ghost }) => ghost)).toEqual([true, false, true, false]);
      expect(records.slice(0, 3).map(({ path }) => path)).toEqual(['1E low', '1E low + 1F low', '1F low']);
      for (const { groundRangeKm } of records.slice(0, 3)) expectWithin(groundRangeKm, 2000, 1);
      expect(counters.ghosts).toBe(2);
    });

    it('drops ghosts when asked to', async () => {
      const { records } = await register([...ghosts, other], { ghosts: 'drop' }, set);
      expect(records.map(({ snrDb }) => snrDb)).toEqual([30, 20]);
    });
  });

  describe('at the end of a skip zone', () => {
    const set = { ionosphere: { rz12: 50 }, time: '2020-03-20T12:00Z', frequencyHz: 20e6 };

    async function skipZone() {
      const { scenario, skyAt } = (await transmit({ set }, { limit: 1 })).description.facts.scenario.survey;
      const modesTo = skyAt(0).along(90).traced(20e6);
      let skipKm = 500;
      while (modesTo(skipKm).length === 0) skipKm++;
      return { scenario, sky: skyAt(0), skipKm, edgeKm: modesTo(skipKm)[0].groupPathKm };
    }

    it('knows that an echo may come from the first kilometre that rays reach', async () => {
      const { scenario, sky, skipKm, edgeKm } = await skipZone();
      const errorsKm = groundPositionsOf(scenario, sky, edgeKm).map(
        ({ groundRangeKm }) => groundRangeKm - skipKm,
      );
      expect(Math.min(...errorsKm.map(Math.abs))).toBeLessThan(1);
    });

    it('drops detections of the focused sea when asked to, unless they far outshine it', async () => {
      const { edgeKm } = await skipZone();
      // The Bragg lines lie near ±0.45 Hz, and there is no sea at 5 Hz.
      const [sea, beyond, fast] = [
        { rangeKm: edgeKm, dopplerHz: 0.45 },
        { rangeKm: edgeKm + 150, dopplerHz: 0.45 },
        { rangeKm: edgeKm, dopplerHz: 5 },
      ].map((cell) => ({ ...echoOf(0, [0, 0], 25), ...cell }));
      const { records, counters } = await register([sea, beyond, fast], { edges: 'drop' }, set);
      expect(records).toMatchObject([beyond, fast].map(({ rangeKm, dopplerHz }) => ({ rangeKm, dopplerHz })));
      expect(counters.atEdges).toBe(1);
    });
  });

  it('refuses detections that have no scenario', async () => {
    const inputs = { in: { description: { kind: 'records', type: 'detections' }, data: [] } };
    await expect(runBlock(registration, { inputs })).rejects.toThrow('does not come from a scenario');
  });
});
