import { describe, expect, it } from 'vitest';
import { mapPlot, probe } from '../../../src/blocks/io/index.ts';
import { runBlock } from '../../../src/runtime/harness.ts';

const rows = { name: 'range', unit: 'km', start: 1100, step: 10, count: 20 };
const columns = { name: 'Doppler', unit: 'Hz', start: -20, step: 0.125, count: 320, periodCells: 320 };
const description = {
  kind: 'matrix',
  layout: 'map',
  type: 'power',
  rows,
  columns,
  facts: { carrierHz: 6e6 },
};
/** Noise of −120 dBm and one echo at 1200 km. */
const mapWith = (dopplerHz, watts) =>
  new Float32Array(20 * 320).fill(1e-15).with(3200 + (dopplerHz + 20) * 8, watts);
const records = (type, data) => ({ description: { kind: 'records', type }, data });

function peakOf({ x, y, values }) {
  const cell = values.indexOf(Math.max(...values));
  return [x.start + x.step * (cell % x.count), y.start + y.step * Math.floor(cell / x.count), values[cell]];
}

describe('map-plot', () => {
  const plot = (data, params = {}, more = {}) =>
    runBlock(mapPlot, { params, inputs: { in: { description, data }, ...more } });

  it('shows the last scan in dBm, close enough to see the Bragg lines', async () => {
    const [figure] = (await plot([mapWith(1, 1), mapWith(0.25, 1e-12)])).figures;
    expect(peakOf(figure)).toEqual([0.25, 1200, -90]);
    expect(figure.x).toMatchObject({ label: 'Doppler (Hz)', start: -2.5, count: 41 });
    expect(figure.color.domain).toEqual([expect.closeTo(-123), -90]);
  });

  it.each([4, -15])('widens the view for an echo at %d Hz', async (dopplerHz) => {
    expect(peakOf((await plot([mapWith(dopplerHz, 1e-12)])).figures[0])).toEqual([dopplerHz, 1200, -90]);
  });

  it('takes a scan, limits and a colour scale', async () => {
    const params = {
      scan: 0,
      minRangeKm: 1150,
      maxRangeKm: 1250,
      minDopplerHz: 0,
      maxDb: 40,
      dynamicRangeDb: 10,
    };
    const [figure] = (await plot([mapWith(1, 1), mapWith(2, 1)], params)).figures;
    expect(peakOf(figure)).toEqual([1, 1200, 30]);
    expect(figure).toMatchObject({
      x: { start: 0, count: 160 },
      y: { start: 1150, count: 11 },
      color: { domain: [30, 40] },
    });
  });

  it("marks that scan's records only, where they alias to", async () => {
    const at = (dopplerHz) => [{ rangeKm: 1200, dopplerHz }];
    const more = {
      detections: records('detections', [at(5), at(1)]),
      truth: records('truth', [at(0), at(41), at(7)]),
    };
    const [{ series }] = (await plot([mapWith(1, 1), mapWith(1, 1)], {}, more)).figures;
    expect(series).toMatchObject([
      { name: 'Detections (1)', x: [1], y: [1200] },
      { name: 'Truth (1)', x: [1], y: [1200] },
    ]);
  });

  it('explains a scan or a view that is not there', async () => {
    expect((await plot([mapWith(0, 1)], { scan: 3 })).warnings[0]).toMatch(
      /scan 3 never arrived; the last was scan 0/,
    );
    await expect(plot([], { minRangeKm: 2000 })).rejects.toThrow(/range runs from 1100 to 1290 km/);
    await expect(plot([], { minDopplerHz: 1, maxDopplerHz: -1 })).rejects.toThrow(/must be below/);
  });
});

describe('probe', () => {
  const sampleRateHz = 8192;
  const phase = (index) => (2 * Math.PI * 1024 * index) / sampleRateHz;
  const tone = (length) => Array.from({ length }, (_, n) => [Math.cos(phase(n)), Math.sin(phase(n))]).flat();
  const look = (data, params, stream = {}, pieces = undefined, tags = []) =>
    runBlock(probe, {
      params,
      pieces,
      inputs: { in: { description: { sampleRateHz, ...stream }, data, tags } },
    });
  const topOf = ({ series: [{ x, y }] }) => [x[y.indexOf(Math.max(...y))], Math.max(...y)];

  it.each([10_000, 64])('reads a tone of 1 W in %d samples as 30 dBm', async (length) => {
    const [figure] = (await look(tone(length), { view: 'spectrum' })).figures;
    expect(figure.x.label).toBe('Frequency (kHz)');
    expect(topOf(figure)).toEqual([1.024, expect.closeTo(30, 3)]);
  });

  it('reads a real tone at its mean power', async () => {
    const data = Array.from({ length: 4096 }, (_, n) => Math.SQRT2 * Math.cos(phase(n)));
    const [figure] = (await look(data, { view: 'spectrum' }, { type: 'real' })).figures;
    expect(topOf(figure)).toEqual([1.024, expect.closeTo(30, 3)]);
  });

  it('gives the same figures in any pieces', async () => {
    const whole = await look(tone(9000), { startS: 0.1 });
    expect(whole.figures).toHaveLength(2);
    expect((await look(tone(9000), { startS: 0.1 }, {}, 'random')).figures).toEqual(whole.figures);
  });

  it('keeps a spike and a tag of a long trace at their signal times', async () => {
    const data = new Float32Array(40 * sampleRateHz).fill(0.001).with(21 * sampleRateHz, 1);
    const tags = [{ type: 'scan', scan: 1, index: 11 * sampleRateHz }];
    const params = { view: 'power', durationS: 1e6 };
    const [figure] = (await look(data, params, { type: 'real', delayS: 1 }, undefined, tags)).figures;
    expect(topOf(figure)).toEqual([expect.closeTo(20, 2), 30]);
    expect(figure.series[0].x.length).toBeLessThan(10_000);
    expect(figure.series[1]).toMatchObject({ name: 'scan tags', x: [10] });
  });

  it('does not square samples that are powers already', async () => {
    const [figure] = (await look([10], { view: 'power' }, { type: 'real', facts: { isPower: true } }))
      .figures;
    expect(figure.series[0].y).toEqual([40]);
  });

  it('shows a whole matrix, and the first records', async () => {
    const map = await runBlock(probe, { inputs: { in: { description, data: [mapWith(-20, 1)] } } });
    expect(peakOf(map.figures[0])).toEqual([-20, 1200, 30]);
    const lists = Array(150).fill([{ a: 1 }, { b: [2] }]);
    const [table] = (await runBlock(probe, { inputs: { in: records('anything', lists) } })).figures;
    expect(table).toMatchObject({ columns: ['scan', 'a', 'b'], caption: 'The first 200 of 300 records.' });
    expect(table.rows.slice(2, 4)).toEqual([
      [1, 1, ''],
      [1, '', '[2]'],
    ]);
  });

  it('refuses what does not apply, and says when it saw nothing', async () => {
    await expect(look([], { view: 'trace', bins: 64 })).rejects.toThrow(/bins does nothing/);
    await expect(look([], { scan: 1 })).rejects.toThrow(/scan does nothing/);
    expect((await look(tone(8192), { startS: 5 })).warnings).toEqual([
      expect.stringMatching(/ended after 1 s/),
    ]);
  });
});
