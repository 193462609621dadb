import { maxIndex, sum } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { frameOf } from '../../../src/workbench/server/runs/frames.ts';
import { Scoresheet } from '../../../src/workbench/server/runs/scoresheet.ts';
import { Taps } from '../../../src/workbench/server/runs/taps.ts';

const RATE_HZ = 64_000;
const samples = (fields = {}) => ({
  kind: 'samples',
  type: 'real',
  sampleRateHz: RATE_HZ,
  centerFrequencyHz: 0,
  delayS: 0,
  facts: {},
  ...fields,
});
const pulsed = (period: number, fields = {}) =>
  samples({ facts: { timing: { periodS: period / RATE_HZ, pulsesPerScan: 8 } }, ...fields });
const axis = (name: string, count: number) => ({ name, unit: 'u', start: 0, step: 1, count });
const maps = (rows: number, columns: number) => ({
  kind: 'matrix',
  layout: 'map',
  type: 'power',
  rows: axis('range', rows),
  columns: axis('Doppler', columns),
  facts: {},
});

/** Sends `valueAt` each index through one array that is used again, as the pool's are. */
function tapped(stream, count: number, valueAt, piece = 4096) {
  const taps = new Taps({ out: stream });
  const floats = stream.type === 'complex' ? 2 : 1;
  const pooled = new Float32Array(floats * piece);
  for (let index = 0; index < count; index += piece) {
    const length = Math.min(piece, count - index);
    for (let at = 0; at < floats * length; at++)
      pooled[at] = valueAt(index + Math.floor(at / floats), at % floats);
    taps.push('out', { index, length, data: pooled.subarray(0, floats * length), tags: [] });
  }
  const { snapshot } = taps.look({ port: 'out', withHistory: true });
  const frame = (view: string) =>
    frameOf(stream, snapshot, { port: 'out', view }, new Scoresheet({ streams: {}, detectors: [] }));
  return { snapshot, frame };
}

describe('what is kept of samples', () => {
  it.each([777, 4096, 200_000])('is the latest, and snippets of the whole, with buffers of %i', (piece) => {
    const { index, data, history } = tapped(samples({ length: 1e6 }), 1e6, (at) => at, piece).snapshot;
    expect(index + data.length).toBe(1e6);
    expect(data.length).toBe(2 ** 17);
    expect(data.findIndex((value, at) => value !== index + at)).toBe(-1);
    expect(history.data.length).toBe(256 * 1024);
    expect(history.data.findIndex((value, at) => value !== (at >> 10) * history.stride + (at % 1024))).toBe(
      -1,
    );
  });

  it('scrolls, and does not grow, where the stream is endless', () => {
    const { history } = tapped(samples(), 3e6 + 3700, (at) => at).snapshot;
    expect(history.data.length).toBe(256 * 1024);
    expect(history.index).toBe(6400 * (469 - 255));
    expect(
      history.data.findIndex((value, at) => value !== history.index + (at >> 10) * 6400 + (at % 1024)),
    ).toBe(-1);
  });
});

describe('a pulsed signal', () => {
  it.each([1000, 300_000, 700_000])(
    'is first shown from a pulse’s start, with a period of %i samples',
    (period) => {
      const stream = pulsed(period, { delayS: 30 / RATE_HZ });
      const { figure, home } = tapped(stream, 2_345_678, (at) =>
        Number(at >= 30 && (at - 30) % period < 13),
      ).frame('time');
      const [{ x, y }] = figure.series;
      const zero = x.indexOf(0);
      expect([...y.subarray(zero, zero + 14)]).toEqual([...Array(13).fill(1), 0]);
      expect(sum(y.filter((_, at) => x[at] >= 0 && x[at] < home.x[1]))).toBe(13);
      expect(home.x[1]).toBeLessThan(x[zero + 30]);
    },
  );

  it('has a spectrum that adds up to its mean power, however short the pulse', () => {
    const { figure } = tapped(pulsed(2048), 200_000, (at) => Number(at % 2048 < 4)).frame('spectrum');
    const noiseBandwidthBins = 2.0044;
    const watts = sum(figure.series[0].y, (dbm) => 10 ** (dbm / 10 - 3)) / noiseBandwidthBins;
    expect(watts / (4 / 2048)).toBeCloseTo(1, 1);
  });

  it('is in every row of the long waterfall, wherever it lies in the period', () => {
    const { figure } = tapped(pulsed(5000, { length: 1e6 }), 1e6, (at) => Number(at % 5000 === 3000)).frame(
      'history',
    );
    const firstColumn = figure.values.filter((_, at) => at % figure.x.count === 0);
    expect(firstColumn.length).toBeGreaterThan(190);
    // An impulse in the middle of a Blackman-Harris window, whose mean is 0.35875.
    for (const dbm of firstColumn) expect(dbm).toBeCloseTo(30 - 20 * Math.log10(0.35875 * 1024), 1);
  });
});

describe('a tone of 1 W', () => {
  const phase = (at: number) => (2 * Math.PI * 4000 * at) / RATE_HZ;
  it.each([
    ['real', 4, (at) => Math.SQRT2 * Math.cos(phase(at))],
    ['complex', -4, (at, part) => (part ? -Math.sin(phase(at)) : Math.cos(phase(at)))],
  ])('reads 30 dBm at its frequency when %s', (type, kHz, valueAt) => {
    const { frame } = tapped(samples({ type }), 200_000, valueAt);
    const [{ x, y }] = frame('spectrum').figure.series;
    expect(x[maxIndex(y)]).toBe(kHz);
    expect(y[maxIndex(y)]).toBeCloseTo(30, 2);
    for (const { figure } of [frame('waterfall'), frame('history')]) {
      const peak = maxIndex(figure.values);
      expect(figure.x.start + (peak % figure.x.count) * figure.x.step).toBe(kHz);
      expect(figure.values[peak]).toBeCloseTo(30, 2);
    }
  });
});

it.each([1, 3, 9, 100, 1500])('gives every view of a stream of only %i samples', (count) => {
  const { frame } = tapped(samples({ length: count }), count, (at) => 1 + at);
  for (const view of ['time', 'power', 'spectrum', 'waterfall', 'history']) {
    const { figure } = frame(view);
    expect((figure.values ?? figure.series[0].y).some(Number.isFinite)).toBe(true);
  }
});

it('shows all of a trace whose last samples are only a lull', () => {
  const { figure, home } = tapped(samples(), 50_000, (at) => Number(at === 100)).frame('time');
  expect(home.x).toEqual([0, figure.series[0].x.at(-1)]);
});

it('keeps the latest maps within its memory, and none that is too large', () => {
  const taps = new Taps({ out: maps(2048, 2048), huge: maps(8192, 8192) });
  const data = new Float32Array(2048 * 2048);
  for (let index = 0; index < 8; index++) taps.push('out', { index, data: data.fill(index) });
  const { scans, matrices } = taps.look({ port: 'out', scan: 6 }).snapshot;
  expect(scans).toEqual([5, 6, 7]);
  expect([...matrices].map(([scan, cells]) => [scan, cells[5]])).toEqual([[6, 6]]);
  expect(taps.unkept).toEqual(['huge']);
});

it('keeps the latest records, also those that cannot be copied whole', () => {
  const taps = new Taps({ out: { kind: 'records', type: 'mine', facts: {} } });
  for (let index = 0; index < 3000; index++) taps.push('out', { index, records: [{ index, method() {} }] });
  const { lists, total } = taps.look({ port: 'out' }).snapshot;
  expect([total, lists.length]).toEqual([3000, 1000]);
  expect(lists.at(-1)).toEqual({ index: 2999, records: [{ index: 2999 }] });
  expect(taps.look({ port: 'out', seen: 3000 })).toEqual({ stamp: 3000 });
});
