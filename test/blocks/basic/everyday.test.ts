import { sum } from 'd3-array';
import { firstValueFrom } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { blocks, Flowgraph, runBlock } from '../../../src/index.ts';
import { wholeAndInPieces } from '../../support/pieces.ts';
import {
  directConvolution,
  directDft,
  randomFloats,
  relativeError,
  tone,
  widen,
} from '../../support/signals.ts';

const RATE = { sampleRateHz: 1000 };
const complex = (data, more = {}, tags = []) => ({ description: { ...RATE, ...more }, data, tags });
const real = (data) => complex(data, { type: 'real' });
const [x, y] = [randomFloats(6002, 'x'), randomFloats(6002, 'y')];
const PULSE_TAG = { type: 'pulse', index: 1200, pulse: 3 };

const productOf = (a, b) =>
  a.map((_, i) => (i % 2 ? a[i - 1] * b[i] + a[i] * b[i - 1] : a[i] * b[i] - a[i + 1] * b[i + 1]));
const meanSquare = (data) => data.reduce((total, value) => total + value ** 2, 0) / data.length;

describe('sources', () => {
  it('signal-source gives a complex tone', async () => {
    const params = { ...RATE, frequencyHz: -123, powerDbm: 50, samples: 3001 };
    expect(
      relativeError((await wholeAndInPieces(blocks.signalSource, { params })).data, tone(3001, -0.123, 10)),
    ).toBeLessThan(1e-6);
  });

  it('signal-source gives a real tone of the power asked for', async () => {
    const params = { ...RATE, frequencyHz: 50, phaseDeg: -90, output: 'real', samples: 2000 };
    const sine = Array.from({ length: 2000 }, (_, n) => Math.SQRT2 * Math.sin(0.1 * Math.PI * n));
    expect(relativeError((await wholeAndInPieces(blocks.signalSource, { params })).data, sine)).toBeLessThan(
      1e-6,
    );
  });

  it.each([
    ['complex', 2],
    ['real', 1],
  ])('noise-source gives %s noise of −230 dBm', async (output, floats) => {
    const { data } = await wholeAndInPieces(blocks.noiseSource, {
      params: { ...RATE, output, powerDbm: -230, samples: 1e5 },
    });
    expect(Math.abs((floats * meanSquare(data)) / 1e-26 - 1)).toBeLessThan(4 * Math.sqrt(2 / data.length));
  });
});

describe('arithmetic', () => {
  it('add sums real and complex inputs, to the end of the shortest, with each tag once', async () => {
    const short = randomFloats(2500, 'z');
    const inputs = { a: complex(x, {}, [PULSE_TAG]), b: complex(y, {}, [PULSE_TAG]), d: real(short) };
    const { data, description, tags } = await wholeAndInPieces(blocks.add, { inputs });
    expect(
      relativeError(
        data,
        widen(short).map((value, i) => value + x[i] + y[i]),
      ),
    ).toBeLessThan(1e-6);
    expect([description.length, tags]).toEqual([2500, [PULSE_TAG]]);
  });

  it('add refuses streams around different frequencies', async () => {
    const inputs = { a: complex(x, { centerFrequencyHz: 6e6 }), b: complex(y, { centerFrequencyHz: 7e6 }) };
    await expect(runBlock(blocks.add, { inputs })).rejects.toThrow(/around 6 MHz to .* around 7 MHz/);
  });

  it.each([
    ['complex', complex(x), complex(y), productOf(x, y)],
    ['real', real(x), real(y), x.map((value, i) => value * y[i])],
    ['mixed', real(x.subarray(0, 3001)), complex(y), productOf(widen(x.subarray(0, 3001)), y)],
  ])('multiply takes %s streams', async (_, a, b, expected) => {
    expect(
      relativeError((await wholeAndInPieces(blocks.multiply, { inputs: { a, b } })).data, expected),
    ).toBeLessThan(1e-6);
  });

  it.each([
    [180, x.map((value) => -10 * value)],
    [90, x.map((_, i) => 10 * (i % 2 ? x[i - 1] : -x[i + 1]))],
  ])('gain scales and turns by %i°', async (phaseDeg, expected) => {
    const { data } = await wholeAndInPieces(blocks.gain, {
      params: { gainDb: 20, phaseDeg },
      inputs: { in: complex(x) },
    });
    expect(relativeError(data, expected)).toBeLessThan(1e-6);
  });

  it('frequency-shift multiplies by a tone, and as a tuner moves the centre', async () => {
    const options = {
      params: { shiftHz: 70, retune: true },
      inputs: { in: complex(x, { centerFrequencyHz: 5000 }) },
    };
    const { data, description } = await wholeAndInPieces(blocks.frequencyShift, options);
    expect(relativeError(data, productOf(x, tone(3001, 0.07)))).toBeLessThan(1e-6);
    expect(description.centerFrequencyHz).toBe(4930);
  });

  it('magnitude and db give levels, also where a float32 power would underflow', async () => {
    const inputs = { in: complex([3, -4, 0, 0, 1e-25, 0]) };
    expect([...(await wholeAndInPieces(blocks.magnitude, { inputs })).data]).toEqual([
      5,
      0,
      Math.fround(1e-25),
    ]);
    const levels = await wholeAndInPieces(blocks.decibels, { params: { floorDb: -600 }, inputs });
    expect(relativeError(levels.data, [43.9794, -600, -470])).toBeLessThan(1e-6);
    const squared = await wholeAndInPieces(blocks.magnitude, {
      params: { squared: true },
      inputs: { in: real([-10]) },
    });
    expect([
      ...(await wholeAndInPieces(blocks.decibels, { params: { unit: 'dBW' }, inputs: { in: squared } })).data,
    ]).toEqual([20]);
  });
});

describe('time', () => {
  it.each([
    [false, 1200, 0],
    [true, 3700, 2.5],
  ])('delay with latency %s leaves the tag at %i', async (latency, index, delayS) => {
    const out = await wholeAndInPieces(blocks.delay, {
      params: { samples: 2500, latency },
      inputs: { in: complex(x, {}, [PULSE_TAG]) },
    });
    expect(relativeError(out.data, [...new Float32Array(5000), ...x])).toBe(0);
    expect([out.tags[0].index, out.description.delayS, out.description.length]).toEqual([
      index,
      delayS,
      5501,
    ]);
  });

  it('head passes the first samples, or the first lists', async () => {
    expect(
      (await wholeAndInPieces(blocks.head, { params: { count: 1234 }, inputs: { in: complex(x) } })).data,
    ).toEqual(x.slice(0, 2468));
    const lists = { description: { kind: 'records', type: 'x' }, data: [[1], [2], [3]] };
    expect(
      (await runBlock(blocks.head, { params: { count: 2 }, inputs: { in: lists } })).outputs.out.records,
    ).toEqual([1, 2]);
  });
});

describe('fir', () => {
  it.each(['direct', 'fft'])(
    'by the %s method convolves, decimates, and moves tags by its delay',
    async (method) => {
      const params = { taps: [1, 2, 3, 4, 5, 6, 7, 6, 5, 4, 3, 2, 1], decimation: 3, method };
      const { data, description, tags } = await wholeAndInPieces(blocks.fir, {
        params,
        inputs: { in: complex(x, {}, [PULSE_TAG]) },
      });
      expect(description).toMatchObject({
        sampleRateHz: 1000 / 3,
        delayS: 0.006,
        length: Math.ceil(3007 / 3),
      });
      expect(
        relativeError(data, directConvolution(x, widen(params.taps), description.length, 3)),
      ).toBeLessThan(1e-6);
      expect(tags).toEqual([{ ...PULSE_TAG, index: (1200 + 6) / 3 }]);
    },
  );

  it.each(['barker13', 'chirp'])('decimates %s without moving it in range', async (code) => {
    const graph = new Flowgraph();
    graph.add('code', blocks.codeSource, { code, bandwidthHz: 1e4, pulseS: 0.0013 });
    graph.add('modulator', blocks.modulator, { samplesPerChip: 16 });
    graph.add('gate', blocks.pulseGate, { prfHz: 100, pulses: 1 });
    graph.add('late', blocks.delay, { samples: 400 });
    graph.add('filter', blocks.filter, { cutoffHz: 15_000, decimation: 4 });
    graph.add('framer', blocks.dwellFramer);
    graph.add('compress', blocks.matchedFilter);
    const chain = ['code', 'modulator', 'gate', 'late', 'filter', 'framer', 'compress'];
    for (const [i, to] of chain.slice(1).entries()) graph.connect(chain[i], to);
    const first = firstValueFrom(graph.observe('compress'));
    const { start, step } = (await graph.run()).streams['compress.out'].columns;
    const { data } = await first;
    const powers = Array.from({ length: 200 }, (_, cell) => data[2 * cell] ** 2 + data[2 * cell + 1] ** 2);
    const centroid = sum(powers, (power, cell) => power * cell) / sum(powers);
    // Left uncorrected, the slip of the replica would be 0.375 of a step.
    expect(Math.abs((start + centroid * step - (299_792.458 / 2) * (400 / 16e4)) / step)).toBeLessThan(0.05);
  });

  it('makes real samples complex with complex taps, and declares how it colours noise', async () => {
    const params = { taps: [1, 0], imaginaryTaps: [0, 1] };
    const { data, description } = await wholeAndInPieces(blocks.fir, {
      params,
      inputs: { in: real([1, 2, 3]) },
    });
    expect([...data]).toEqual([1, 0, 2, 1, 3, 2, 0, 3]);
    // y[n] = x[n] + i x[n − 1], so E[y[n + 1] y*[n]] = i of a total power of 2.
    expect(relativeError(description.correlation, [1, 0, 0, 0.5])).toBeLessThan(1e-9);
  });
});

it('spectrum averages the windowed powers of the definition, from the lowest frequency up', async () => {
  const params = { length: 15, window: 'hamming', averages: 7, rows: 2 };
  const { data, description } = await wholeAndInPieces(blocks.spectrum, {
    params,
    inputs: { in: complex(x, { centerFrequencyHz: 1e6 }) },
  });
  const weights = Array.from({ length: 15 }, (_, n) => 0.54 - 0.46 * Math.cos((2 * Math.PI * n) / 14));
  const total = weights.reduce((a, b) => a + b);
  const expected = new Float64Array(30);
  for (let frame = 0; frame < 14; frame++) {
    const bins = directDft(
      x.subarray(30 * (14 + frame), 30 * (15 + frame)).map((value, i) => (value * weights[i >> 1]) / total),
    );
    for (let k = 0; k < 15; k++) {
      expected[15 * Math.floor(frame / 7) + ((k + 7) % 15)] += (bins[2 * k] ** 2 + bins[2 * k + 1] ** 2) / 7;
    }
  }
  expect([data.length, description.columns.start]).toEqual([14, 1e6 - (7 * 1000) / 15]);
  expect(relativeError(data[1], expected)).toBeLessThan(1e-5);
});
