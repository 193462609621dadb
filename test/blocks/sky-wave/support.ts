import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { range } from 'd3-array';
import { afterAll } from 'vitest';
import { scenarioTransmitter } from '../../../src/blocks/sky-wave/index.ts';
import { runBlock } from '../../../src/runtime/harness.ts';

export const EARTH_KM = 6371;
export const FREQUENCY_HZ = 10e6;
export const WAVELENGTH_M = 29.9792458;

/** It holds no coefficient files, so the built-in models are used whatever is installed. */
export const folder = mkdtempSync(join(tmpdir(), 'sky-wave-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** A profile of thin, sharp layers, each [heightKm, plasmaMhz], which reflect as mirrors do. */
export function mirrors(...layers) {
  const plasmaAt = (atKm) => layers.find(([heightKm]) => atKm > heightKm && atKm < heightKm + 2)?.[1] ?? 0;
  const [lowestKm, highestKm] = [layers[0][0] - 1.05, layers.at(-1)[0] + 3];
  const rows = range(lowestKm, highestKm, 0.1).map((atKm) => `${atKm.toFixed(2)},${plasmaAt(atKm)}`);
  const path = join(folder, `mirrors-${layers.flat().join('-')}.csv`);
  writeFileSync(path, ['height_km,plasma_freq_mhz', ...rows].join('\n'));
  return { profile: path, rz12: 50 };
}

/** One hop off a mirror, by the law of cosines. */
export function hop(groundRangeKm, heightKm) {
  const [angle, top] = [groundRangeKm / 2 / EARTH_KM, EARTH_KM + heightKm];
  const legKm = Math.sqrt(EARTH_KM ** 2 + top ** 2 - 2 * EARTH_KM * top * Math.cos(angle));
  return { rangeKm: 2 * legKm, cosElevation: (top * Math.sin(angle)) / legKm };
}

/** On the equator and looking east, so that ground range is longitude. */
export const scenario = join(folder, 'scenario.json');
writeFileSync(
  scenario,
  JSON.stringify({
    version: 1,
    site: { latDeg: 0, lonDeg: 0 },
    time: '2020-03-20T00:00Z',
    ionosphere: mirrors([250, 6]),
    transmitter: { frequencyHz: FREQUENCY_HZ, powerW: 1e4 },
    antennas: { azimuthDeg: 90, transmit: { gainDb: 20, azimuthBeamwidthDeg: 4 } },
    waveform: { code: 'barker3', bandwidthHz: 1e4, prfHz: 40, pulses: 16 },
    ships: [{ name: 'Ada', rcsDbsm: 40, groundRangeKm: 1500, radialSpeedKmh: 60 }],
  }),
);

export async function transmit(params = {}, options = {}) {
  const result = await runBlock(scenarioTransmitter, {
    params: { scenario, ...params },
    dataDirectory: folder,
    ...options,
  });
  return result.outputs.out;
}
