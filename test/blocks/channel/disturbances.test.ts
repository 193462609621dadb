import { describe, expect, it } from 'vitest';
import { interferer, ionosphericDoppler, radioNoise } from '../../../src/blocks/channel/index.ts';
import {
  autocorrelation,
  column,
  continuous,
  correlationAt,
  db,
  describeSamples,
  errorDb,
  expectWithin,
  KOLMOGOROV_LIMIT,
  kolmogorov,
  logNormalCdf,
  mean,
  normalCdf,
  output,
  powerOf,
  powers,
  pulseTrain,
  times,
  toneAt,
} from './support.ts';

const silence = (sampleRateHz, length) => ({
  description: describeSamples({ sampleRateHz, length }),
  data: new Float32Array(2 * length),
});
const realSilence = {
  description: describeSamples({
    type: 'real',
    sampleRateHz: 4e5,
    centerFrequencyHz: 0,
    facts: { carrierHz: 1e5 },
  }),
  data: new Float32Array(40_000),
};
const dbm = (watts) => db(watts) + 30;
const exponential = (power) => 1 - Math.exp(-power);

describe('radio-noise', () => {
  it('is white and Gaussian, with its power in the waveform’s band', async () => {
    const input = pulseTrain({ pulse: [0], sampleRateHz: 40_000, bandwidthHz: 10_000, period: 40_000 });
    const data = await output(radioNoise, { powerDbm: -250 }, input);
    expectWithin(dbm(mean(powers(data))), -250 + db(4), 0.1);
    expect(kolmogorov(powers(data), (power) => exponential(power / 4e-28))).toBeLessThan(KOLMOGOROV_LIMIT);
    expect(Math.hypot(...autocorrelation(data, 1)) / 4e-28).toBeLessThan(0.02);
  });

  it('has the same density in real samples', async () => {
    const data = await output(radioNoise, { powerDbm: 0, bandwidthHz: 2000 }, realSilence);
    expectWithin(dbm(mean(data.map((value) => value ** 2))), 20, 0.12);
  });

  it('adds to its input', async () => {
    const data = await output(radioNoise, { powerDbm: -30 }, continuous(1000, 20_000));
    expectWithin(errorDb(data, continuous(1000, 20_000).data), -60, 0.12);
  });

  it('has a log-normal level that keeps the mean power and lasts for correlationS', async () => {
    const input = silence(6400, 1_280_000);
    const steady = powers(column(await output(radioNoise, { powerDbm: 30 }, input), 0, 16));
    const data = await output(
      radioNoise,
      { powerDbm: 30, level: { spreadDb: 3, correlationS: 0.01 } },
      input,
    );
    // One seed gives the same Gaussian samples, so the ratio is the level.
    const levels = powers(column(data, 0, 16)).map((power, at) => power / steady[at]);
    expect(
      kolmogorov(
        levels.filter((_, at) => at % 12 === 0),
        logNormalCdf(3),
      ),
    ).toBeLessThan(KOLMOGOROV_LIMIT);
    expectWithin(db(mean(levels)), 0, 0.12);
    expectWithin(correlationAt(levels.map(db), 4), Math.exp(-1), 0.03);
  });

  it('has bursts of 30 to 250 µs at the rate asked for, with exponential gaps', async () => {
    const data = await output(
      radioNoise,
      { powerDbm: 30, impulses: { rateHz: 500, share: 1 } },
      silence(200_000, 1e6),
    );
    const levels = powers(data);
    const edges = [...levels.keys()].filter((at) => levels[at] > 0 !== levels[at - 1] > 0);
    const spans = edges.slice(1).map((edge, at) => (edge - edges[at]) / 200_000);
    const [bursts, gaps] = [0, 1].map((side) => spans.filter((_, at) => at % 2 === side));
    expectWithin(bursts.length, 2500, 200);
    expect(Math.min(...bursts)).toBe(30e-6);
    expectWithin(mean(bursts), 140e-6, 6e-6);
    expect(kolmogorov(gaps, (gapS) => exponential(gapS / (0.002 - 140e-6)))).toBeLessThan(KOLMOGOROV_LIMIT);
  });

  it.each([10_000, 40_000])(
    'keeps the mean power with bursts, at %i samples a second',
    async (sampleRateHz) => {
      const data = await output(
        radioNoise,
        { powerDbm: 30, impulses: { rateHz: 1000 } },
        silence(sampleRateHz, 25 * sampleRateHz),
      );
      expectWithin(db(mean(powers(data))), 0, 0.2);
    },
  );
});

describe('interferer', () => {
  it('is a tone at its offset', async () => {
    const data = await output(interferer, { powerDbm: -90, offsetHz: -1234.5 }, silence(10_000, 30_000));
    const tone = (timeS) => [Math.cos, Math.sin].map((part) => 1e-6 * part(-2 * Math.PI * 1234.5 * timeS));
    expect(errorDb(data, continuous(10_000, 30_000, tone).data)).toBeLessThan(-130);
  });

  it('lies beside the carrier in real passband', async () => {
    const data = await output(interferer, { powerDbm: 30, offsetHz: 2000 }, realSilence);
    const wanted = times(40_000, (at) => Math.SQRT2 * Math.cos((2 * Math.PI * 102_000 * at) / 4e5));
    expect(errorDb(data, wanted)).toBeLessThan(-130);
  });

  it('takes a Gaussian spectrum', async () => {
    const data = await output(
      interferer,
      { powerDbm: 30, offsetHz: 250, spreadHz: 50 },
      silence(2000, 200_000),
    );
    expectWithin(db(mean(powers(data))), 0, 0.15);
    expectWithin(autocorrelation(data, 10)[1], Math.exp(-2 * (Math.PI * 50 * 0.005) ** 2), 0.03);
  });
});

describe('ionospheric-doppler', () => {
  it('shifts', async () => {
    const data = await output(ionosphericDoppler, { shiftHz: 0.37 }, continuous(100, 10_000));
    expectWithin(toneAt(data, 0.0037)[0], 1, 1e-6);
  });

  it('spreads, with Rayleigh fading of mean power 1', async () => {
    const data = await output(ionosphericDoppler, { spreadHz: 0.5 }, continuous(10, 100_000));
    expect(kolmogorov(powers(column(data, 0, 12)), exponential)).toBeLessThan(KOLMOGOROV_LIMIT);
    for (const lag of [0, 3, 6]) {
      expectWithin(autocorrelation(data, lag)[0], Math.exp(-2 * (Math.PI * 0.05 * lag) ** 2), 0.03);
    }
  });

  it('wanders in phase alone', async () => {
    const data = await output(ionosphericDoppler, { wanderDeg: 20, wanderS: 4 }, continuous(1, 100_000));
    const phases = times(100_000, (at) => (Math.atan2(data[2 * at + 1], data[2 * at]) * 180) / Math.PI);
    expect(
      errorDb(
        powers(data),
        times(100_000, () => 1),
      ),
    ).toBeLessThan(-120);
    expect(
      kolmogorov(
        phases.filter((_, at) => at % 12 === 0),
        (deg) => normalCdf(deg / 20),
      ),
    ).toBeLessThan(KOLMOGOROV_LIMIT);
    expectWithin(correlationAt(phases, 4), Math.exp(-1), 0.03);
    expectWithin(powerOf(toneAt(data, 0)), Math.exp(-((Math.PI / 9) ** 2)), 0.005);
  });
});
