import { describe, expect, it } from 'vitest';
import { attenuation, propagationDelay, targets } from '../../../src/blocks/channel/index.ts';
import {
  autocorrelation,
  BARKER_13,
  C_KM_PER_S,
  CARRIER_HZ,
  column,
  continuous,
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
  powers,
  pulseTrain,
  rangeOf,
  run,
  times,
} from './support.ts';

/** A pulse with no power near the band's edge, so that its delayed form is known exactly. */
function bell(timeS) {
  const amplitude = Math.exp(-(((timeS - 0.003) / 0.0004) ** 2));
  return [amplitude * Math.cos(9000 * timeS), amplitude * Math.sin(9000 * timeS)];
}

/** The envelope of s(t − τ) cos(2πf(t − τ)). */
function delayed(valueAt, timeS, delayS) {
  const [re, im] = valueAt(timeS - delayS);
  const angle = -2 * Math.PI * CARRIER_HZ * delayS;
  return [re * Math.cos(angle) - im * Math.sin(angle), re * Math.sin(angle) + im * Math.cos(angle)];
}

describe('attenuation', () => {
  it('keeps an amplitude of 1e-19', async () => {
    const data = await output(
      attenuation,
      { attenuationDb: 380 },
      continuous(1000, 3, () => [1, -2]),
    );
    expect(errorDb(data, times(3, () => [1e-19, -2e-19]).flat())).toBeLessThan(-130);
  });
});

describe('propagation-delay', () => {
  it.each([0, 0.3, 7, 31.5, 40.999, 4100.25])(
    'delays by %f samples and turns the carrier',
    async (samples) => {
      const delayS = samples / 10_001;
      const data = await output(propagationDelay, { delayS }, continuous(10_001, 4300, bell));
      expect(
        errorDb(data, continuous(10_001, 4300, (timeS) => delayed(bell, timeS, delayS)).data),
      ).toBeLessThan(-80);
    },
  );

  it('holds an echo in flight for many chunks', async () => {
    const tone = (timeS) => (timeS < 0 ? [0, 0] : [Math.cos(700 * timeS), Math.sin(700 * timeS)]);
    const data = await output(propagationDelay, { rangeKm: rangeOf(4) }, continuous(8192, 200_000, tone));
    expect(errorDb(data, continuous(8192, 200_000, (timeS) => delayed(tone, timeS, 4)).data)).toBeLessThan(
      -120,
    );
  });

  it.each([{}, { delayS: 1, rangeKm: 1 }])('wants one of delayS and rangeKm: %o', async (params) => {
    await expect(run(propagationDelay, params, continuous(1000, 1))).rejects.toThrow(
      'either delayS or rangeKm',
    );
  });
});

describe('targets', () => {
  it.each([1, 2, 4])(
    'returns the power asked for at %i samples a chip, anywhere in a cell',
    async (perChip) => {
      const pulse = BARKER_13.flatMap((chip) => times(perChip, () => 1e-4 * chip));
      const input = pulseTrain({
        pulse,
        sampleRateHz: 1e4 * perChip,
        bandwidthHz: 1e4,
        period: 250 * perChip,
      });
      for (const chips of [90, 90.125, 90.25, 90.5]) {
        const data = await output(
          targets,
          { targets: [{ rangeKm: rangeOf(chips / 1e4), rcsDbsm: -200 }] },
          input,
        );
        expectWithin(db(mean(powers(data)) / mean(powers(input.data))), -200, 0.2);
      }
    },
  );

  it('gives each target its own delay and Doppler, and the delay follows the range', async () => {
    const list = [
      { rangeKm: 900, radialSpeedKmh: 3000, rcsDbsm: 0 },
      { rangeKm: 1400.7, radialSpeedKmh: -55, rcsDbsm: -6 },
    ];
    const train = (timeS) => (timeS < 0 ? [0, 0] : bell(timeS % 0.025));
    const echoes = (timeS) =>
      list
        .map(({ rangeKm, radialSpeedKmh, rcsDbsm }) => {
          // The wave that arrives at t left at t − τ, when the round trip was τ.
          const rate = (-2 * radialSpeedKmh) / 3600 / C_KM_PER_S;
          const delayS = ((2 * rangeKm) / C_KM_PER_S + rate * timeS) / (1 + rate);
          return delayed(train, timeS, delayS).map((part) => part * 10 ** (rcsDbsm / 20));
        })
        .reduce((a, b) => [a[0] + b[0], a[1] + b[1]]);
    const data = await output(targets, { targets: list }, continuous(10_000, 100_000, train));
    expect(errorDb(data, continuous(10_000, 100_000, echoes).data)).toBeLessThan(-60);
  });

  it('is there only from its first scan to its last, and says so in the truth', async () => {
    const target = { name: 'trawler', rangeKm: 600, dopplerHz: 2, firstScan: 1, lastScan: 2 };
    const { outputs } = await run(targets, { targets: [target] }, pulseTrain({ pulses: 50, scans: 4 }));
    const energies = times(4, (scan) =>
      mean(powers(outputs.out.data.subarray(1e4 * scan, 1e4 * (scan + 1)))),
    );
    expect(energies.map((energy) => Math.round(100 * energy))).toEqual([0, 1, 1, 0]);
    const kmPerS = C_KM_PER_S / CARRIER_HZ;
    expect(outputs.truth.description.length).toBe(4);
    expect(outputs.truth.buffers.map(({ records }) => records)).toEqual([
      [],
      ...[1, 2].map((scan) => [
        {
          target: 'trawler',
          scan,
          rangeKm: expect.closeTo(600 - kmPerS * 0.5 * (scan - 0.5), 9),
          dopplerHz: 2,
          radialSpeedKmh: expect.closeTo(3600 * kmPerS, 9),
        },
      ]),
      [],
    ]);
  });

  it('counts scans from the signal’s time, behind a filter’s latency', async () => {
    const input = pulseTrain({ pulse: times(100, () => 1), scans: 3 });
    const late = { ...input, description: { ...input.description, delayS: 0.0007 } };
    const data = await output(targets, { targets: [{ rangeKm: 0, firstScan: 1, lastScan: 1 }] }, late);
    expect(powers(data)).toEqual(times(300, (at) => (at >= 107 && at < 207 ? 1 : 0)));
  });
});

describe('fluctuation', () => {
  const DRAWS = 6000;
  const exponential = (power) => 1 - Math.exp(-power);
  const fourDegrees = (power) => 1 - (1 + 2 * power) * Math.exp(-2 * power);
  const besselI0 = (x) => integrate((angle) => Math.exp(x * Math.cos(angle)), 0, Math.PI, 16) / Math.PI;
  const rice = (power) =>
    integrate((p) => 5 * Math.exp(-4 - 5 * p) * besselI0(2 * Math.sqrt(20 * p)), 0, power, 30);

  async function gains(fields, pulses) {
    const input = pulseTrain({ period: 4, pulses, scans: DRAWS });
    return column(await output(targets, { targets: [{ rangeKm: rangeOf(2e-4), ...fields }] }, input), 2, 4);
  }

  it.each([
    [{ fluctuation: 'swerling1' }, 'scan', exponential],
    [{ fluctuation: 'swerling2' }, 'pulse', exponential],
    [{ fluctuation: 'swerling3' }, 'scan', fourDegrees],
    [{ fluctuation: 'swerling4' }, 'pulse', fourDegrees],
    [{ fluctuation: 'rayleigh', changesEvery: 'pulse' }, 'pulse', exponential],
    [
      { fluctuation: 'chi-square', degreesOfFreedom: 6 },
      'scan',
      (p) => 1 - (1 + 3 * p + 4.5 * p * p) * Math.exp(-3 * p),
    ],
    [{ fluctuation: 'weibull', shape: 1 }, 'scan', (power) => 1 - Math.exp(-Math.sqrt(2 * power))],
    [{ fluctuation: 'rice', steadyToRandomDb: db(4) }, 'scan', rice],
    [{ fluctuation: 'log-normal', spreadDb: 4, changesEvery: 'pulse' }, 'pulse', logNormalCdf(4)],
  ])('%o has its law, and changes each %s', async (fields, every, cdf) => {
    const levels = powers(await gains(fields, 2));
    const [first, second] = [0, 1].map((pulse) => levels.filter((_, at) => at % 2 === pulse));
    if (every === 'scan') expect(errorDb(second, first)).toBeLessThan(-120);
    const draws = every === 'scan' ? first : levels;
    expect(kolmogorov(draws, cdf)).toBeLessThan(KOLMOGOROV_LIMIT);
    expectWithin(correlationAt(draws, 1), 0, 4 / Math.sqrt(draws.length));
  });

  it('keeps the phase unless it is asked not to', async () => {
    const coherence = async (fields) =>
      autocorrelation(await gains({ fluctuation: 'swerling2', ...fields }, 1), 1)[0];
    // The squared mean of a Rayleigh amplitude of power 1 is π/4.
    expectWithin(await coherence({}), Math.PI / 4, 4 / Math.sqrt(DRAWS));
    expectWithin(await coherence({ randomPhase: true }), 0, 4 / Math.sqrt(DRAWS));
  });
});
