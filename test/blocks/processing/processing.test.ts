import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { blocks, runBlock } from '../../../src/index.ts';
import { wholeAndInPieces } from '../../support/pieces.ts';
import { checkProperty, directDft, randomFloats, relativeError, tone, widen } from '../../support/signals.ts';

const RATE_HZ = 20_000;
const CELL_KM = 299_792.458 / 2 / RATE_HZ;
const BARKER = [1, 1, 1, 1, 1, -1, -1, 1, 1, -1, 1, -1, 1];
const GOLAY = ['1101111010001011', '1101111001110100'].map((bits) =>
  [...bits].map((bit) => 2 * Number(bit) - 1),
);

const waveformOf = (pulses, bandwidthHz = RATE_HZ) => ({
  name: 'the code',
  bandwidthHz,
  durationS: pulses[0].length / 2 / RATE_HZ,
  render: () => pulses,
});

const CHIRP = waveformOf(
  [
    Float64Array.from({ length: 400 }, (_, i) =>
      Math[i % 2 ? 'sin' : 'cos'](((Math.PI * 0.5) / 200) * ((i >> 1) - 99.5) ** 2),
    ),
  ],
  RATE_HZ / 2,
);

const dwellsOf = (rows, columns, data, facts = {}) => ({
  description: {
    kind: 'matrix',
    layout: 'dwell',
    type: 'complex',
    rows: { name: 'time', unit: 's', start: 0, step: 0.025, count: rows },
    columns: { name: 'range', unit: 'km', start: 0, step: CELL_KM, count: columns },
    facts,
  },
  data,
});

const through = async (block, input, params = {}) => {
  const { outputs, warnings } = await runBlock(block, { params, inputs: { in: input } });
  return { ...outputs.out, warnings };
};

const amplitudes = (data) =>
  Array.from({ length: data.length / 2 }, (_, n) => Math.hypot(data[2 * n], data[2 * n + 1]));

/** Rows that each hold one pulse of the cycle, `delay` samples in and turned by `cyclesPerPulse`. */
function echoes(waveform, rows, columns, delay, cyclesPerPulse = 0) {
  const [pulses, turns, data] = [
    waveform.render(),
    tone(rows, cyclesPerPulse),
    new Float32Array(2 * rows * columns),
  ];
  for (let row = 0; row < rows; row++) {
    const [pulse, re, im] = [pulses[row % pulses.length], turns[2 * row], turns[2 * row + 1]];
    data.set(
      pulse.map((value, i) => value * re + (i % 2 ? pulse[i - 1] : -pulse[i + 1]) * im),
      2 * (row * columns + delay),
    );
  }
  return dwellsOf(rows, columns, [data], { waveform });
}

/** E[x(i + lag) x*(i)] / E|x|², with `stride` cells from one i to the next. */
function measuredCorrelation(data, lag, stride) {
  let [re, im, power] = [0, 0, 0];
  for (let i = 0, j = 2 * lag * stride; j < data.length; i += 2, j += 2) {
    re += data[j] * data[i] + data[j + 1] * data[i + 1];
    im += data[j + 1] * data[i] - data[j] * data[i + 1];
    power += data[i] ** 2 + data[i + 1] ** 2;
  }
  return [re / power, im / power];
}

describe('dwell-framer', () => {
  const stream = (data, period, pulsesPerScan, more = {}) => ({
    description: {
      sampleRateHz: RATE_HZ,
      ...more,
      facts: { timing: { periodS: period / RATE_HZ, pulsesPerScan }, ...more.facts },
    },
    data,
  });

  it('refuses a stream that is tuned away from its carrier', async () => {
    const tuning = { centerFrequencyHz: 5_997_000, facts: { carrierHz: 6e6 } };
    await expect(through(blocks.dwellFramer, stream(randomFloats(400), 100, 2, tuning))).rejects.toThrow(
      /carrier is 3 kHz from the centre.*"receiver"/s,
    );
  });

  it('cuts any range window, a pulse length longer, after any latency', async () => {
    const numbers = [
      fc.integer({ min: 30, max: 200 }),
      fc.integer({ min: 1, max: 5 }),
      fc.nat(20),
      fc.nat(40),
      fc.nat(300),
    ];
    const property = fc.asyncProperty(...numbers, async (period, pulses, nearest, cut, latency) => {
      const farthest = Math.max(nearest + 1, period - 1 - cut);
      const x = randomFloats(2 * (latency + 2 * pulses * period));
      const input = stream(x, period, pulses, {
        delayS: latency / RATE_HZ,
        facts: { waveform: waveformOf([widen(BARKER)]) },
      });
      const params = { minRangeKm: (nearest + 0.01) * CELL_KM, maxRangeKm: (farthest - 0.01) * CELL_KM };
      const { data, description } = await wholeAndInPieces(blocks.dwellFramer, {
        params,
        inputs: { in: input },
      });
      const columns = farthest - nearest + 1 + 12;
      const rows = Array.from({ length: 2 * pulses }, (_, row) =>
        Array.from({ length: 2 * columns }, (_, i) => x[2 * (latency + row * period + nearest) + i] ?? 0),
      );
      expect(data.flatMap((dwell) => [...dwell])).toEqual(rows.flat());
      expect(description.columns.start).toBeCloseTo(nearest * CELL_KM, 9);
    });
    await checkProperty(property, 25);
  });

  it('puts a fraction of a sample of latency into the range axis', async () => {
    const { description } = await through(
      blocks.dwellFramer,
      stream(randomFloats(400), 50, 2, { delayS: 3.25 / RATE_HZ }),
    );
    expect(description.columns.start).toBeCloseTo(-0.25 * CELL_KM, 9);
  });

  it('starts each row at its exact time where the period is no whole number of samples', async () => {
    const inputs = { in: stream(tone(1000, 0.2), 66.7, 10) };
    const [dwell] = (
      await wholeAndInPieces(blocks.dwellFramer, { params: { minRangeKm: 20.5 * CELL_KM }, inputs })
    ).data;
    const expected = Array.from({ length: 2 * 10 * 46 }, (_, i) => {
      const time = Math.floor(i / 92) * 66.7 + 20 + ((i >> 1) % 46);
      return Math[i % 2 ? 'sin' : 'cos'](2 * Math.PI * 0.2 * time);
    });
    // A Kaiser window of β = 6 leaves a ripple of about −63 dB.
    expect(relativeError(dwell, expected)).toBeLessThan(1e-3);
  });

  it('hands a gap to its row, and speaks of pulses that it drops or lacks', async () => {
    const input = {
      ...stream(randomFloats(2 * 550), 50, 4),
      tags: [{ type: 'gap', index: 310, durationS: 1 }],
    };
    const { buffers, warnings } = await through(blocks.dwellFramer, input);
    expect(buffers.map(({ index, tags }) => [index, tags])).toEqual([
      [0, []],
      [1, [{ type: 'gap', index: 2, durationS: 1 }]],
    ]);
    expect(warnings).toEqual([expect.stringContaining('the last 3 pulses')]);
    await expect(through(blocks.dwellFramer, stream(input.data, 50, 12))).rejects.toThrow(
      'holds 11 pulses, and a dwell needs 12',
    );
    await expect(through(blocks.dwellFramer, input, { maxRangeKm: 400 })).rejects.toThrow(
      'beyond the unambiguous range of 375 km',
    );
  });
});

describe('matched-filter', () => {
  const sidelobeDb = (data, clear) => {
    const levels = amplitudes(data);
    const peak = levels.indexOf(Math.max(...levels));
    return (
      20 * Math.log10(Math.max(...levels.filter((_, cell) => Math.abs(cell - peak) > clear)) / levels[peak])
    );
  };

  it('equals the correlation sum, for any shape of dwell and pulse', async () => {
    const sizes = [
      fc.integer({ min: 1, max: 6 }),
      fc.integer({ min: 1, max: 700 }),
      fc.integer({ min: 1, max: 70 }),
    ];
    const property = fc.asyncProperty(...sizes, async (rows, cells, taps) => {
      const [pulse, columns] = [Float64Array.from(randomFloats(2 * taps, 'pulse')), cells + taps - 1];
      const x = randomFloats(2 * rows * columns);
      const energy = pulse.reduce((total, value) => total + value ** 2, 0);
      const expected = new Float64Array(2 * rows * cells);
      for (let cell = 0; cell < rows * cells; cell++) {
        for (
          let k = 0, at = 2 * (Math.floor(cell / cells) * columns + (cell % cells));
          k < 2 * taps;
          k += 2
        ) {
          expected[2 * cell] += (x[at + k] * pulse[k] + x[at + k + 1] * pulse[k + 1]) / energy;
          expected[2 * cell + 1] += (x[at + k + 1] * pulse[k] - x[at + k] * pulse[k + 1]) / energy;
        }
      }
      const { data } = await through(
        blocks.matchedFilter,
        dwellsOf(rows, columns, [x], { waveform: waveformOf([pulse]) }),
      );
      expect(relativeError(data[0], expected)).toBeLessThan(1e-5);
    });
    await checkProperty(property, 25);
  });

  it('leaves Barker-13 sidelobes of 1/13, and an inverse filter takes them under −45 dB at the same range', async () => {
    const input = echoes(waveformOf([widen(BARKER)]), 1, 200, 90);
    expect(sidelobeDb((await through(blocks.matchedFilter, input)).data[0], 0)).toBeCloseTo(-22.28, 2);
    const { data } = await through(blocks.matchedFilter, input, { weighting: 'inverse' });
    expect(sidelobeDb(data[0], 0)).toBeLessThan(-45);
    expect(amplitudes(data[0])[90]).toBeCloseTo(1, 5);
  });

  it.each([0, 3, 27])(
    'keeps the whole range window with an inverse filter, and an echo in cell %i of 28',
    async (cell) => {
      const input = echoes(waveformOf([widen(BARKER)]), 2, 40, cell);
      const { data, description } = await through(blocks.matchedFilter, input, { weighting: 'inverse' });
      expect(description.columns).toMatchObject({ start: 0, count: 28 });
      const errors = amplitudes(data[0]).map((level, n) => Math.abs(level - Number(n % 28 === cell)));
      expect(20 * Math.log10(Math.max(...errors))).toBeLessThan(-45);
    },
  );

  it('cancels the sidelobes of a Golay pair, less well by tan(π f T) with Doppler', async () => {
    const golay = waveformOf(GOLAY.map(widen));
    const compress = (cyclesPerPulse) =>
      through(blocks.matchedFilter, echoes(golay, 2, 80, 30, cyclesPerPulse));
    const still = await compress(0);
    expect(still.description.rows).toMatchObject({ count: 1, step: 0.05 });
    expect(sidelobeDb(still.data[0], 0)).toBeLessThan(-100);
    const single = Math.max(
      ...GOLAY[0].map(
        (_, lag) =>
          lag && Math.abs(GOLAY[0].reduce((sum, chip, n) => sum + chip * (GOLAY[0][n + lag] ?? 0), 0)),
      ),
    );
    for (const cycles of [0.001, 0.05]) {
      expect(sidelobeDb((await compress(cycles)).data[0], 0)).toBeCloseTo(
        20 * Math.log10((single / 16) * Math.tan(Math.PI * cycles)),
        1,
      );
    }
  });

  it('lowers the sidelobes of a chirp with a window, and warns that one spoils a code', async () => {
    const input = echoes(CHIRP, 1, 700, 250);
    expect(sidelobeDb((await through(blocks.matchedFilter, input)).data[0], 2)).toBeCloseTo(-13.5, 0);
    const weighted = await through(blocks.matchedFilter, input, { weighting: 'hamming' });
    // Hamming's −42.7 dB, and the Fresnel ripple of a time-bandwidth product of 100.
    expect([sidelobeDb(weighted.data[0], 4) < -38, weighted.warnings]).toEqual([true, []]);
    const code = await through(blocks.matchedFilter, echoes(waveformOf([widen(BARKER)]), 1, 50, 9), {
      weighting: 'hamming',
    });
    expect(code.warnings).toEqual([expect.stringContaining('raises the sidelobes')]);
  });

  it('declares the correlation that it gives to noise', async () => {
    const waveform = waveformOf([Float64Array.of(1, 0, 0, 1, 0, 1, -1, 0)]);
    const { data, description } = await through(
      blocks.matchedFilter,
      dwellsOf(1, 100_003, [randomFloats(200_006)], { waveform }),
    );
    for (const lag of [1, 2, 3, 4]) {
      for (const [part, value] of measuredCorrelation(data[0], lag, 1).entries()) {
        expect(Math.abs(value - (description.columns.correlation[2 * lag + part] ?? 0))).toBeLessThan(
          4 * Math.sqrt(2 / 1e5),
        );
      }
    }
  });
});

describe('window and doppler-fft', () => {
  it('warns of a code that no matched filter has compressed', async () => {
    const input = echoes(waveformOf([widen(BARKER)]), 4, 40, 3);
    const [raw, compressed] = [input, await through(blocks.matchedFilter, input)];
    expect(JSON.stringify((await through(blocks.dopplerFft, raw)).warnings)).toContain('smeared over 97 km');
    expect((await through(blocks.dopplerFft, compressed)).warnings).toEqual([]);
  });

  const mapOf = async (input, window, params) =>
    through(blocks.dopplerFft, await through(blocks.window, input, window), params);

  it.each([
    [14, undefined],
    [14, 33],
  ])('give the transform of each range of %i weighted pulses, at length %s', async (pulses, length) => {
    const [x, bins] = [randomFloats(2 * pulses * 9), length ?? pulses];
    const hann = (n) => Math.sin((Math.PI * n) / (pulses - 1)) ** 2 / ((pulses - 1) / 2);
    const expected = Array.from({ length: 9 }, (_, cell) => {
      const spectrum = [
        ...directDft(
          Array.from({ length: 2 * pulses }, (_, i) => hann(i >> 1) * x[2 * (9 * (i >> 1) + cell) + (i % 2)]),
          bins,
        ),
      ];
      return [...spectrum.slice(2 * Math.ceil(bins / 2)), ...spectrum.slice(0, 2 * Math.ceil(bins / 2))];
    });
    const { data } = await mapOf(dwellsOf(pulses, 9, [x]), { window: 'hann' }, { length });
    expect(relativeError(data[0], expected.flat())).toBeLessThan(1e-5);
  });

  it('put an approaching echo of −230 dBm at positive Doppler, at its own level', async () => {
    const { data, description } = await mapOf(
      dwellsOf(300, 1, [tone(300, 2.4 / 40, 1e-13)]),
      { kaiserBeta: 31 },
      { output: 'power' },
    );
    const peak = data[0].indexOf(Math.max(...data[0]));
    expect(description.columns.start + peak * description.columns.step).toBeCloseTo(2.4, 9);
    expect(data[0][peak] / 1e-26).toBeCloseTo(1, 4);
  });

  it('declare the correlation of the noise, and a spread that covers a tone anywhere in a cell', async () => {
    const { data, description } = await mapOf(dwellsOf(512, 400, [randomFloats(2 * 512 * 400)]), {
      kaiserBeta: 7,
    });
    for (const lag of [1, 2, 3]) {
      for (const [part, value] of measuredCorrelation(data[0], lag, 1).entries()) {
        expect(Math.abs(value - description.columns.correlation[2 * lag + part])).toBeLessThan(
          4 * Math.sqrt(3 / (512 * 400)) + lag / 512,
        );
      }
    }
    for (const offset of [0.1, 0.3, 0.45]) {
      const levels = amplitudes(
        (await mapOf(dwellsOf(512, 1, [tone(512, offset / 512)]), { kaiserBeta: 7 })).data[0],
      );
      const excess = levels.map(
        (level, cell) => level / levels[256] / description.columns.spread[Math.abs(cell - 256)],
      );
      expect(Math.max(...excess)).toBeLessThan(1.05);
    }
  });

  it('refuse a parameter that would do nothing or lose pulses', async () => {
    const input = dwellsOf(8, 1, [tone(8, 0)]);
    await expect(through(blocks.window, input, { window: 'hann', kaiserBeta: 3 })).rejects.toThrow(
      'kaiserBeta does nothing',
    );
    await expect(through(blocks.dopplerFft, input, { length: 4 })).rejects.toThrow(
      'would drop some of the 8 pulses',
    );
  });
});
