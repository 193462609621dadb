import { describe, expect, it } from 'vitest';
import { landClutter, seaClutter } from '../../../src/blocks/channel/index.ts';
import {
  autocorrelation,
  BARKER_13,
  column,
  correlationAt,
  db,
  errorDb,
  expectWithin,
  integrate,
  KOLMOGOROV_LIMIT,
  kolmogorov,
  logNormalCdf,
  mean,
  output,
  powerOf,
  powers,
  pulseTrain,
  rangeOf,
  times,
  toneAt,
} from './support.ts';

/** √(g / πλ) at 6 MHz. */
const BRAGG_HZ = 0.24995;

/** Each cell's gain from pulse to pulse, sounded with impulses at one sample a cell. */
async function sound(block, params, { cells, pulses, prfHz }) {
  const period = cells + 2;
  const sampleRateHz = period * prfHz;
  const extent = {
    minRangeKm: rangeOf(0.5 / sampleRateHz),
    maxRangeKm: rangeOf((cells + 0.5) / sampleRateHz),
  };
  const data = await output(
    block,
    { ...extent, rcsDbsm: 0, ...params },
    pulseTrain({ sampleRateHz, period, pulses }),
  );
  return times(cells, (cell) => column(data, cell + 1, period));
}

const meanAutocorrelation = (cells, lag) => {
  const each = cells.map((gains) => autocorrelation(gains, lag));
  return [0, 1].map((part) => mean(each.map((value) => value[part])));
};
const hann = (position) => Math.sin(Math.PI * position) ** 2;
const spectrumAt = (cells, cycles, window = hann) =>
  mean(cells.map((gains) => powerOf(toneAt(gains, cycles, window))));

describe('sea-clutter', () => {
  it.each([1, 2, 2.5, 12])(
    'returns the power asked for from each cell, at %f samples a cell',
    async (perCell) => {
      const input = pulseTrain({
        pulse: [1e4],
        sampleRateHz: 100 * perCell,
        bandwidthHz: 100,
        period: 100 * perCell,
        pulses: 400,
      });
      const params = {
        minRangeKm: rangeOf(0.203),
        maxRangeKm: rangeOf(0.807),
        rcsDbsm: -200,
        braggSpreadHz: 1,
        continuumDb: -3,
      };
      const data = await output(seaClutter, params, input);
      // 24 000 independent samples or more: the deviation is 0.03 dB.
      expectWithin(db(mean(powers(data)) / mean(powers(input.data))), -200 + db(60.4), 0.12);
      const heard = powers(data.subarray(0, 200 * perCell)).flatMap((power, at) =>
        power > 0 ? [at / perCell] : [],
      );
      expectWithin(heard[0], 20.3, 0.5);
      expectWithin(heard.at(-1), 80.7, 0.5);
    },
  );

  it('has two Gaussian lines at the Bragg frequencies, moved by the current', async () => {
    const params = { braggSpreadHz: 0.03, braggRatioDb: db(3), currentKmh: 4.5, grazingDeg: 20 };
    const cells = await sound(seaClutter, params, { cells: 200, pulses: 2000, prfHz: 2 });
    const cos = Math.cos((20 * Math.PI) / 180);
    const [braggHz, currentHz] = [BRAGG_HZ * Math.sqrt(cos), 0.050035 * cos];
    for (const lag of [0, 1, 3, 8, 15, 40]) {
      const fading = Math.exp(-2 * (Math.PI * 0.03 * (lag / 2)) ** 2);
      const wanted = [Math.cos, Math.sin].map(
        (part) =>
          fading *
          (0.75 * part(Math.PI * lag * (currentHz + braggHz)) +
            0.25 * part(Math.PI * lag * (currentHz - braggHz))),
      );
      // 200 cells × 1000 s × 2√π σ gives 21 000 independent samples.
      for (const [part, value] of meanAutocorrelation(cells, lag).entries()) {
        expectWithin(value, wanted[part], 0.025);
      }
    }
  });

  it.each([
    [0, 24],
    [90, 0],
    [120, -9.3],
  ])(
    'with the wind from %i° has the approaching line %f dB above the other',
    async (windAngleDeg, ratioDb) => {
      const cells = await sound(
        seaClutter,
        { windAngleDeg, braggSpreadHz: 0 },
        { cells: 4000, pulses: 32, prfHz: 1 },
      );
      expectWithin(db(spectrumAt(cells, BRAGG_HZ) / spectrumAt(cells, -BRAGG_HZ)), ratioDb, 0.4);
    },
  );

  it('has a continuum of the power asked for, around the lines', async () => {
    const setting = { cells: 300, pulses: 600, prfHz: 4 };
    const lines = await sound(seaClutter, { continuumDb: -200 }, setting);
    const both = await sound(seaClutter, { continuumDb: -20 }, setting);
    const continuum = both.map((gains, cell) =>
      gains.map((value, at) => value * Math.sqrt(1.01) - lines[cell][at]),
    );
    expectWithin(db(meanAutocorrelation(continuum, 0)[0]), -20, 0.2);
    const level = (braggs) => db(spectrumAt(continuum, (braggs * BRAGG_HZ) / 4));
    expect(level(1.4)).toBeGreaterThan(level(0) + 10);
    expect(level(0)).toBeGreaterThan(level(4) + 30);
  });

  it('leaves no spur within 110 dB of the lines under a continuous wave', async () => {
    const input = pulseTrain({ pulse: [1], period: 1, pulses: 2 ** 18, sampleRateHz: 4000 });
    const params = { minRangeKm: 0, maxRangeKm: 1, rcsDbsm: 0, braggSpreadHz: 0.05 };
    const data = await output(seaClutter, params, input);
    // A fourth difference is a high-pass filter: it has a gain of 16 at most, and 1e-13 at the lines.
    const rough = data
      .subarray(8)
      .map((_, at) => [1, -4, 6, -4, 1].reduce((sum, weight, k) => sum + weight * data[at + 2 * k], 0));
    expect(db(mean(powers(rough)) / mean(powers(data)))).toBeLessThan(-110);
  });

  it('repeats to the bit when asked to, and otherwise changes', async () => {
    const input = pulseTrain({ pulse: BARKER_13, period: 250, pulses: 300, scans: 3 });
    const params = {
      minRangeKm: 1100,
      maxRangeKm: 1600,
      rcsDbsm: 0,
      continuumDb: -20,
      distribution: 'k',
      shape: 2,
    };
    const scansOf = (data) => times(3, (scan) => data.subarray(150_000 * scan, 150_000 * (scan + 1)));
    const same = scansOf(await output(seaClutter, { ...params, repeats: true }, input));
    expect([errorDb(same[1], same[0]), errorDb(same[2], same[0])]).toEqual([-Infinity, -Infinity]);
    const changing = scansOf(await output(seaClutter, params, input));
    expect(errorDb(changing[0], same[0])).toBe(-Infinity);
    expect(errorDb(changing[1], changing[0])).toBeGreaterThan(-3);
  });
});

describe('clutter amplitudes', () => {
  /** Exponential speckle on a texture whose logarithm has the (unscaled) density `weight`. */
  function compound(weight) {
    const total = integrate(weight, -30, 8, 120);
    return (power) =>
      1 - integrate((log) => weight(log) * Math.exp(-power / Math.exp(log)), -30, 8, 120) / total;
  }
  const kCdf = (shape) => compound((log) => Math.exp(shape * (log - Math.exp(log))));
  const sigma = (5 * Math.LN10) / 10;
  const LAWS = [
    [{ distribution: 'rayleigh' }, (power) => 1 - Math.exp(-power)],
    [{ distribution: 'k', shape: 0.5 }, (power) => 1 - Math.exp(-Math.sqrt(2 * power))],
    [{ distribution: 'k', shape: 4 }, kCdf(4)],
    // Γ(1 + 2/shape) is 2 and 3√π/4.
    [{ distribution: 'weibull', shape: 1 }, (power) => 1 - Math.exp(-Math.sqrt(2 * power))],
    [{ distribution: 'weibull', shape: 4 / 3 }, (power) => 1 - Math.exp(-((1.32934 * power) ** (2 / 3)))],
    [{ distribution: 'weibull', shape: 2 }, (power) => 1 - Math.exp(-power)],
    [{ distribution: 'log-normal', spreadDb: 3 }, logNormalCdf(3)],
    [{ distribution: 'log-normal', spreadDb: 7 }, logNormalCdf(7)],
    [
      { distribution: 'log-normal-texture', spreadDb: 5 },
      compound((log) => Math.exp(-((log / sigma + sigma / 2) ** 2) / 2)),
    ],
  ] as const;

  it.each(LAWS)('%o fits its law', async (law, cdf) => {
    const cells = await sound(seaClutter, law, { cells: 20_000, pulses: 1, prfHz: 1 });
    expect(kolmogorov(cells.map(powerOf), cdf)).toBeLessThan(KOLMOGOROV_LIMIT);
  });

  it.each([0.1, 100])('is finite with the mean power asked for, at a K shape of %f', async (shape) => {
    const cells = await sound(
      landClutter,
      { distribution: 'k', shape },
      { cells: 90_000, pulses: 1, prfHz: 1 },
    );
    expectWithin(mean(cells.map(powerOf)), 1, 4 * Math.sqrt((1 + 2 / shape) / 90_000));
  });

  it.each([
    [{ distribution: 'k', shape: 1 }, -Infinity, -60],
    [{ distribution: 'weibull', shape: 1.2 }, -Infinity, -60],
    [{ distribution: 'log-normal-texture', spreadDb: 5 }, -Infinity, -60],
    [{ distribution: 'log-normal', spreadDb: 6 }, -30, -17],
  ])('%o has between %f and %f dB of its power away from the lines', async (law, leastDb, mostDb) => {
    const cells = await sound(seaClutter, law, { cells: 40, pulses: 256, prfHz: 2 });
    const spectrum = times(256, (bin) => spectrumAt(cells, bin / 256, (position) => hann(position) ** 2));
    const away = spectrum.map((power, bin) =>
      Math.abs(Math.min(bin, 256 - bin) / 128 - BRAGG_HZ) > 0.08 ? power : 0,
    );
    expect(db(mean(away) / mean(spectrum))).toBeGreaterThan(leastDb);
    expect(db(mean(away) / mean(spectrum))).toBeLessThan(mostDb);
  });

  it('has a texture that lasts for textureS', async () => {
    const law = { distribution: 'log-normal-texture', spreadDb: 6, textureS: 10 };
    const cells = await sound(landClutter, law, { cells: 30, pulses: 4000, prfHz: 1 });
    // The speckle of still land is constant, so the level moves with the texture alone.
    const at = (lag) => mean(cells.map((gains) => correlationAt(powers(gains).map(db), lag)));
    for (const lag of [5, 10, 30]) expectWithin(at(lag), Math.exp(-((lag / 10) ** 2)), 0.04);
  });
});

describe('land-clutter', () => {
  it('stands still at 0 Hz, with independent cells of the power asked for', async () => {
    const cells = await sound(landClutter, { rcsDbsm: 7 }, { cells: 20_000, pulses: 3, prfHz: 1 });
    const rows = times(3, (pulse) => cells.flatMap((gains) => [gains[2 * pulse], gains[2 * pulse + 1]]));
    expect(errorDb(rows[2], rows[0])).toBe(-Infinity);
    expectWithin(db(mean(powers(rows[0]))), 7, 0.12);
    expect(Math.hypot(...autocorrelation(rows[0], 1)) / mean(powers(rows[0]))).toBeLessThan(0.025);
  });

  it('takes a spread', async () => {
    const cells = await sound(landClutter, { spreadHz: 0.1 }, { cells: 100, pulses: 500, prfHz: 1 });
    expectWithin(meanAutocorrelation(cells, 2)[0], Math.exp(-2 * (Math.PI * 0.2) ** 2), 0.025);
  });
});
