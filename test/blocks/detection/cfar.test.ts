import { describe, expect, it } from 'vitest';
import { cfar, clutterMap } from '../../../src/blocks/detection/index.ts';
import { runBlock } from '../../../src/runtime/harness.ts';
import { chipTaps, describeMap, kaiserTaps, noiseInput, powerOf } from '../../support/maps.ts';

const DETECTORS = ['ca', 'go', 'so', 'os'];
const SMALL = { guardRangeCells: 2, guardDopplerCells: 2, referenceRangeCells: 4, referenceDopplerCells: 4 };
const COLOURED = { rangeTaps: chipTaps(2), dopplerTaps: kaiserTaps(31), type: 'complex' };

const run = (params, input) => runBlock(cfar, { params, inputs: { in: input } });

/** Crossings over those expected. */
async function rateRatio(params, input) {
  const { counters } = await run(params, input);
  return counters.crossings / counters.cellsTested / params.pfa;
}

// 1.2 million cells at 2e-3 give 2500 crossings in clumps of about 3, so a rate is known to 3.5 %.
const pfa = 2e-3;
const expectRateHeld = (ratio) => expect(Math.abs(ratio - 1)).toBeLessThan(0.14);

describe('in correlated noise', () => {
  const noise = noiseInput(1, 400, 24, 128, COLOURED);

  describe.each([
    ['the default window', {}],
    ['a guard inside the correlation', SMALL],
    ['a line along range', { along: 'range' }],
  ])('with %s', (_, window) => {
    it.each(DETECTORS)('%s holds its rate', async (detector) => {
      expectRateHeld(await rateRatio({ pfa, detector, ...window }, noise));
    });
  });

  it.each([{ split: 'doppler' }, { along: 'doppler' }])('halves with %j hold it too', async (params) => {
    expectRateHeld(await rateRatio({ pfa, detector: 'so', ...params }, noise));
  });

  it.each(['ca', 'go'])('%s holds it in means of two looks', async (detector) => {
    const powers = noise.data.map((map) => powerOf(map));
    const data = powers.slice(200).map((power, scan) => power.map((value, at) => value + powers[scan][at]));
    const description = { ...noise.description, type: 'power' };
    expectRateHeld(await rateRatio({ pfa: 2 * pfa, detector, looks: 2 }, { description, data }));
  });

  it('the textbook threshold misses it, with a warning', async () => {
    const params = { pfa, threshold: 'textbook', ...SMALL, guardDopplerCells: 6 };
    expect(await rateRatio(params, noise)).toBeGreaterThan(1.3);
    expect((await run(params, { ...noise, data: [] })).warnings.join()).toContain('correlated in range');
  });

  it('takes complex and power maps alike', async () => {
    const data = noise.data.slice(0, 3);
    const complex = await run({ pfa }, { ...noise, data });
    const power = await run(
      { pfa },
      { description: { ...noise.description, type: 'power' }, data: data.map((map) => powerOf(map)) },
    );
    const places = ({ outputs }) => outputs.out.records.map(({ row, column }) => [row, column]);
    expect(places(power)).toEqual(places(complex));
    expect(complex.counters).toEqual({ cellsTested: 3 * 24 * 128, crossings: places(complex).length });
    expect(complex.outputs.out.description.facts.detector).toBe('cfar');
  });

  it.each([
    { method: 'subtract-complex', sliding: true },
    { method: 'normalize', sliding: true },
    { method: 'normalize', sliding: true, rangeCells: 9 },
    { method: 'recursive' },
  ])('holds its rate after the clutter map %j', async (params) => {
    const { out } = (await runBlock(clutterMap, { params, inputs: { in: noise } })).outputs;
    for (const detector of ['ca', 'os']) expectRateHeld(await rateRatio({ pfa, detector }, out));
    expect((await run({}, { ...out, data: [] })).warnings).toEqual([]);
  });

  it('errs on the safe side where the divisor is a few correlated cells', async () => {
    const params = { method: 'normalize', sliding: true, scans: 1, rangeCells: 9 };
    const { out } = (await runBlock(clutterMap, { params, inputs: { in: noise } })).outputs;
    const ratio = await rateRatio({ pfa }, out);
    expect(ratio).toBeLessThan(1);
    expect(ratio).toBeGreaterThan(0.7);
  });

  it.each([
    ['subtract-power', 'matched', 'pfa cannot hold: "clutter-map" subtracts powers'],
    ['normalize', 'textbook', 'too low for the ratios that "clutter-map" gives'],
  ])('warns after %s with the %s threshold', async (method, threshold, message) => {
    const { out } = (
      await runBlock(clutterMap, { params: { method }, inputs: { in: { ...noise, data: [] } } })
    ).outputs;
    expect((await run({ threshold }, out)).warnings.join()).toContain(message);
  });
});

describe('in averaged spectra', () => {
  const single = noiseInput(2, 450, 32, 128);
  const data = Array.from({ length: 150 }, (_, scan) => {
    const [a, b, c] = single.data.slice(3 * scan);
    return a.map((value, at) => (value + b[at] + c[at]) / 3);
  });

  it.each(DETECTORS)('%s holds its rate when told the looks', async (detector) => {
    expectRateHeld(await rateRatio({ pfa, detector, looks: 3 }, { ...single, data }));
  });

  it('holds it after a normalising map', async () => {
    const params = { method: 'normalize', sliding: true };
    const { out } = (await runBlock(clutterMap, { params, inputs: { in: { ...single, data } } })).outputs;
    expectRateHeld(await rateRatio({ pfa, looks: 3 }, out));
  });

  it.each(['ca', 'so', 'os'])('%s gains no false alarms beside a blanked notch', async (detector) => {
    const isNotch = (at) => at % 16 < 4;
    const notched = single.data.map((map) => map.map((value, at) => (isNotch(at) ? 0 : value)));
    const ratio = (await rateRatio({ pfa, detector }, { ...single, data: notched })) / 0.75;
    expect(ratio).toBeLessThan(1.1);
    expect(ratio).toBeGreaterThan(0.7);
  });
});

describe('among targets and edges', () => {
  const level = (at) => ({
    description: describeMap(40, 32),
    data: [Float32Array.from({ length: 40 * 32 }, (_, cell) => at(cell >> 5, cell % 32))],
  });
  const rowsFound = async (detector, input) =>
    (await run({ detector }, input)).outputs.out.records.map(({ row }) => row);

  it('os finds two close targets of which ca loses one', async () => {
    const pair = level((row, column) => (column === 9 && { 20: 1e4, 24: 100 }[row]) || 1);
    expect(await rowsFound('ca', pair)).toEqual([20]);
    expect(await rowsFound('os', pair)).toEqual([20, 24]);
  });

  it('so finds a target before a clutter edge, and go ignores a spike just inside it', async () => {
    const edge = level((row, column) => (column === 9 && { 17: 40, 20: 1100 }[row]) || (row >= 20 ? 100 : 1));
    expect((await rowsFound('so', edge)).slice(0, 1)).toEqual([17]);
    expect(await rowsFound('ca', edge)).toEqual([20]);
    expect(await rowsFound('go', edge)).toEqual([]);
  });
});

describe('refuses', () => {
  it.each([
    [{ referenceDopplerCells: 9 }, [33, 16], 'the window is 19 Doppler cells wide, and the map only 16'],
    [{ along: 'range' }, [1, 16], 'no usable reference cells'],
    [{ referenceRangeCells: 0, referenceDopplerCells: 0 }, [33, 16], 'no usable reference cells'],
    [{ along: 'range', guardDopplerCells: 1 }, [33, 16], 'guardDopplerCells does nothing along range'],
    [{ detector: 'os', referenceRangeCells: 60, referenceDopplerCells: 60 }, [200, 200], 'ranks at most'],
    [{ quantile: 0.5 }, [33, 16], 'quantile does nothing for the ca detector'],
    [{ split: 'range' }, [33, 16], 'split does nothing'],
  ])('%j on %j cells', async (params, [rows, columns], message) => {
    await expect(run(params, { description: describeMap(rows, columns), data: [] })).rejects.toThrow(message);
  });
});

it('warns of a window with hardly any independent cells', async () => {
  const params = { along: 'doppler', referenceDopplerCells: 4 };
  const { warnings } = await run(params, { description: describeMap(24, 128, COLOURED), data: [] });
  expect(warnings.join()).toMatch(/must be about \d+ dB stronger/);
});
