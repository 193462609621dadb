import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Flowgraph } from '../../src/index.ts';
import { checkProperty } from '../support/signals.ts';

const run = async (variables = {}, options = {}) =>
  (await Flowgraph.load('saavedra-2020', variables)).run({ seed: 1, ...options });

/** 2v/λ at 6 MHz. */
const dopplerHzOf = (speedKmh) => (2 * (speedKmh / 3.6)) / (299.792458 / 6);

function expectShip({ rangeKm, dopplerHz, scan }, trueRangeKm, speedKmh) {
  expect(scan).toBe(4);
  expect(Math.abs(rangeKm - trueRangeKm)).toBeLessThan(5);
  expect(Math.abs(dopplerHz - dopplerHzOf(speedKmh))).toBeLessThan(0.07);
}

it.each([1, 2, 3])('finds the ship, and nothing else, at about 30 dB with seed %i', async (seed) => {
  const { detections, warnings } = await run({}, { seed });
  expect([detections.length, warnings]).toEqual([1, []]);
  expectShip(detections[0], 1400, 15);
  expect(Math.abs(detections[0].snrDb - 30)).toBeLessThan(2.5);
});

it('follows the ship in range and speed', async () => {
  const place = [fc.integer({ min: 1150, max: 1550 }), fc.integer({ min: -200, max: 200 }), fc.nat()];
  const property = fc.asyncProperty(...place, async (targetRangeKm, targetSpeedKmh, seed) => {
    const { detections } = await run({ targetRangeKm, targetSpeedKmh }, { seed });
    expect(detections).toHaveLength(1);
    expectShip(detections[0], targetRangeKm, targetSpeedKmh);
  });
  await checkProperty(property, 12);
});

it('reports a ship just inside the unambiguous speed with its own sign', async () => {
  expectShip((await run({ targetSpeedKmh: 1795 })).detections[0], 1398, 1795);
});

it.each([900, 1900])('says that a ship at %i km is outside the map', async (targetRangeKm) => {
  const { detections, warnings } = await run({ targetRangeKm });
  expect([detections, warnings[0].message]).toEqual([[], expect.stringContaining('outside the map')]);
});

it('finds nothing under the printed noise', async () => {
  expect((await run({ noisePowerDbm: -118 })).detections).toEqual([]);
});

it.each(['barker7', 'barker11', 'barker13', 'golay16', 'frank4', 'frank9', 'frank16', 'chirp'])(
  'with %s, a ship 30 dB stronger is still one detection',
  async (code) => {
    expectShip((await run({ code })).detections[0], 1400, 15);
    const { detections } = await run({ code, echoPowerDbm: -203, targetRangeKm: 1333, targetSpeedKmh: -190 });
    expect(detections).toHaveLength(1);
    expectShip(detections[0], 1333, -190);
  },
);

it('gives the same bits at any buffer size', async () => {
  const [first, ...others] = await Promise.all(
    [4096, 37, 500, 100_003].map((bufferSamples) => run({}, { bufferSamples })),
  );
  for (const { detections, counters } of others) {
    expect([detections, counters]).toEqual([first.detections, first.counters]);
  }
});

it('speaks in radar terms of a pulse longer than its period, and of a ship beyond the unambiguous range', async () => {
  await expect(run({ 'gate.prfHz': 1000 })).rejects.toThrow(/saavedra-2020.json:\d+.*pulse.*period/);
  const { warnings } = await run({ targetRangeKm: 5000 });
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining('unambiguous range')]);
});
