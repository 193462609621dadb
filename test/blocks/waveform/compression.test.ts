import { expect, it } from 'vitest';
import { Flowgraph } from '../../../src/flowgraph.ts';
import { runChain } from '../../support/chains.ts';

const C = 299_792.458;
/** A whole number of samples at two and at eight samples a chip. */
const RANGE_KM = (C * 0.006) / 2;

/** The magnitudes along range of one compressed echo. */
async function compressed(code, dopplerHz, samplesPerChip = 2) {
  const { description, data } = await runChain({
    code: { type: 'code-source', bandwidthHz: 10e3, ...code },
    modulator: { type: 'modulator', samplesPerChip },
    gate: { type: 'pulse-gate', prfHz: 40, pulses: 2 },
    upconverter: { type: 'upconverter', carrierHz: 6e6 },
    channel: { type: 'channel', targets: [{ rangeKm: RANGE_KM, dopplerHz }] },
    framer: { type: 'dwell-framer', maxRangeKm: 1500 },
    compress: { type: 'matched-filter' },
  });
  const { start, step, count } = description.columns;
  return Array.from({ length: count }, (_, n) => ({
    offsetKm: start + n * step - RANGE_KM,
    level: Math.hypot(data[2 * n], data[2 * n + 1]),
  }));
}

function peakSidelobeDb(cells) {
  const most = (some) => Math.max(...some.map(({ level }) => level));
  return 20 * Math.log10(most(cells.filter(({ offsetKm }) => Math.abs(offsetKm) > 14.9)) / most(cells));
}

it('Barker-13 has a peak sidelobe of −22.3 dB', async () => {
  expect(peakSidelobeDb(await compressed({ code: 'barker13' }, 0))).toBeCloseTo(-22.28, 2);
});

it('a Golay pair has none above −100 dB at zero Doppler', async () => {
  const level = peakSidelobeDb(await compressed({ code: 'golay16' }, 0));
  expect(level).toBeLessThan(-100);
});

it.each([0.167, 2])('and (3/16) tan(π ν P) at %f Hz', async (dopplerHz) => {
  const theoryDb = 20 * Math.log10((3 / 16) * Math.tan((Math.PI * dopplerHz) / 40));
  expect(peakSidelobeDb(await compressed({ code: 'golay16' }, dopplerHz))).toBeCloseTo(theoryDb, 1);
});

it.each([
  ['chirp', -1],
  ['chirp-down', 1],
])('a %s shows an approaching target %i × c ν T / 2B away', async (code, sign) => {
  const cells = await compressed({ code, pulseS: 0.005 }, 200, 8);
  const { offsetKm } = cells.reduce((best, cell) => (cell.level > best.level ? cell : best));
  expect(offsetKm).toBeCloseTo((sign * C * 200 * 0.005) / 2 / 10e3, 6);
});

it.each(['barker7', 'barker11', 'barker13', 'golay16', 'frank4', 'frank9', 'frank16', 'chirp'])(
  'saavedra-2020 with %s finds the ship first',
  async (code) => {
    const { detections } = await (await Flowgraph.load('saavedra-2020', { code })).run({ seed: 1 });
    const ship = detections.reduce((best, other) => (other.snrDb > best.snrDb ? other : best));
    expect(Math.abs(ship.rangeKm - 1402.5)).toBeLessThan(7.5);
    expect(Math.abs(ship.dopplerHz - 0.167)).toBeLessThan(0.07);
  },
);
