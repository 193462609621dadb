import { describe, expect, it } from 'vitest';
import * as blocks from '../../../src/blocks/channel/index.ts';
import { Random } from '../../../src/dsp/random.ts';
import {
  BARKER_13,
  column,
  continuous,
  db,
  describeSamples,
  errorDb,
  expectWithin,
  mean,
  output,
  powerOf,
  powers,
  pulseTrain,
  rangeOf,
  run,
  times,
  toneAt,
} from './support.ts';

const { channel } = blocks;
const barker = pulseTrain({ pulse: BARKER_13, period: 250, pulses: 20, scans: 3 });
const extent = { minRangeKm: 1100, maxRangeKm: 1600, rcsDbsm: 0 };
const echoes = {
  targets: [
    { rangeKm: 1400, radialSpeedKmh: 150, fluctuation: 'swerling2' },
    { rangeKm: 1410, radialSpeedKmh: -900, firstScan: 1 },
  ],
  sea: { ...extent, continuumDb: -20, distribution: 'weibull', shape: 1.5 },
  land: { ...extent, spreadHz: 0.01 },
  ionosphere: { shiftHz: 0.2, spreadHz: 0.1, wanderDeg: 30 },
};
const noise = { powerDbm: 0, level: { spreadDb: 3, correlationS: 0.1 }, impulses: { rateHz: 100 } };
const station = { powerDbm: 0, offsetHz: 100, spreadHz: 5 };

/** The same signal as √2 Re(x e^(jωt)). */
function toPassband({ description, data }, carrierHz) {
  const cycles = carrierHz / description.sampleRateHz;
  const real = times(data.length / 2, (at) => {
    const angle = 2 * Math.PI * cycles * at;
    return Math.SQRT2 * (data[2 * at] * Math.cos(angle) - data[2 * at + 1] * Math.sin(angle));
  });
  const facts = { ...description.facts, carrierHz };
  return {
    description: { ...description, type: 'real', centerFrequencyHz: 0, facts },
    data: Float32Array.from(real),
  };
}

describe('every channel block', () => {
  const CASES = [
    ['channel', { ...echoes, noise, interferers: [station] }],
    ['attenuation', { attenuationDb: 3 }],
    ['propagation-delay', { delayS: 0.00123 }],
    ['targets', { targets: echoes.targets }],
    ['sea-clutter', echoes.sea],
    ['land-clutter', echoes.land],
    ['ionospheric-doppler', echoes.ionosphere],
    ['radio-noise', noise],
    ['interferer', station],
  ] as const;

  it.each(CASES)('%s gives the same bits in pieces of any size, complex or real', async (name, params) => {
    const block = Object.values(blocks).find(({ type }) => type === name);
    for (const input of [barker, toPassband(barker, 2500)]) {
      const whole = await output(block, params, input);
      expect(whole.length).toBe(input.data.length);
      expect(errorDb(await output(block, params, input, { pieces: 'random' }), whole)).toBe(-Infinity);
    }
  });
});

describe('channel', () => {
  it('is linear', async () => {
    const random = new Random(2);
    const other = { ...barker, data: barker.data.map((_, at) => (at % 9000 < 3000 ? random.normal() : 0)) };
    const sum = { ...barker, data: barker.data.map((value, at) => value + other.data[at]) };
    const [a, b, both] = await Promise.all(
      [barker, other, sum].map((input) => output(channel, echoes, input)),
    );
    expect(
      errorDb(
        both,
        a.map((value, at) => value + b[at]),
      ),
    ).toBeLessThan(-80);
  });

  it.each([1, 2, 4])(
    'gains code length × pulses in SNR, at %i samples a chip and −233 dBm',
    async (perChip) => {
      const [period, pulses] = [250 * perChip, 200];
      const code = BARKER_13.flatMap((chip) => times(perChip, () => chip));
      const input = pulseTrain({
        pulse: code.map((chip) => 1e4 * chip),
        sampleRateHz: 1e4 * perChip,
        bandwidthHz: 1e4,
        period,
        pulses,
      });
      const compress = (data) =>
        times(data.length / perChip - 26, (at) =>
          code.reduce((sum, chip, k) => sum + chip * data[2 * ((at >> 1) * perChip + k) + (at & 1)], 0),
        );
      const target = { rangeKm: rangeOf(0.009), dopplerHz: 1, rcsDbsm: 27 };
      const echo = compress(await output(channel, { attenuationDb: 370, targets: [target] }, input));
      const floor = compress(await output(channel, { noise: { powerDbm: -230 } }, input));
      const peak = powerOf(toneAt(column(echo, 90, 250), 1 / 40));
      expectWithin(db(peak / code.length ** 2) + 30, -233, 0.01);
      expectWithin(db(peak / (mean(powers(floor)) / pulses)), -3 + db(13 * pulses), 0.1);
    },
  );

  it.each([0.25, 0.1, 0.46])(
    'gives the same echoes in real passband, at a carrier of %f of the rate',
    async (part) => {
      const [sampleRateHz, carrierHz] = [4e5, 4e5 * part];
      const pulse = times(1600, (at) => Math.exp(-(((at - 800) / 150) ** 2)));
      const train = pulseTrain({
        pulse,
        sampleRateHz,
        bandwidthHz: 2000,
        period: 10_000,
        pulses: 4,
        scans: 2,
      });
      const facts = { ...train.description.facts, carrierHz };
      const envelope = {
        ...train,
        description: { ...train.description, centerFrequencyHz: carrierHz, facts },
      };
      const wanted = toPassband({ ...envelope, data: await output(channel, echoes, envelope) }, carrierHz);
      expect(
        errorDb(await output(channel, echoes, toPassband(envelope, carrierHz)), wanted.data),
      ).toBeLessThan(-70);
    },
  );

  it('tells the Doppler at which an echo arrives, and the target’s own speed', async () => {
    const params = { targets: [{ rangeKm: 1400, radialSpeedKmh: 15 }], ionosphere: { shiftHz: 1 } };
    const { outputs } = await run(channel, params, barker);
    const [truth] = outputs.truth.records;
    expect(truth).toMatchObject({
      target: 'target 1',
      radialSpeedKmh: 15,
      dopplerHz: expect.closeTo(1.1668, 4),
    });
    const gains = column(outputs.out.data, 95, 250);
    expectWithin(powerOf(toneAt(gains, truth.dopplerHz / 40)) / mean(powers(gains)), 1, 1e-5);
  });

  it.each([
    [{ rangeKm: 4000 }, 'rangeKm', 'beyond the unambiguous range of 3747 km, and will appear at 252.6 km'],
    [{ rangeKm: 100 }, 'rangeKm', 'inside the minimum range of 194.9 km'],
    [{ rangeKm: 3700 }, 'rangeKm', 'eclipsed'],
    [{ rangeKm: 195, radialSpeedKmh: 1000 }, 'rangeKm', 'in the end, target 1 at 194.6 km is inside'],
    [{ rangeKm: 0.1, radialSpeedKmh: 720 }, 'rangeKm', 'reaches the radar after 0.5 s, and has no echo'],
    [{ rangeKm: 1400, radialSpeedKmh: 2000 }, 'radialSpeedKmh', 'unambiguous Doppler of ±20 Hz (1799 km/h)'],
    [{ rangeKm: 1400, dopplerHz: -30 }, 'dopplerHz', 'will appear at 10 Hz'],
    [{ rangeKm: 1400, firstScan: 3 }, 'firstScan', 'never appears'],
  ])('warns of %o', async (target, param, words) => {
    const warnings = [];
    const params = { targets: [{ rcsDbsm: 0, fluctuation: 'none', ...target }], interferers: [] };
    await channel.describe({
      params,
      inputs: { in: barker.description },
      warn: (message, advice) => warnings.push([message, advice.param]),
    });
    expect(warnings).toEqual([[expect.stringContaining(words), `targets.0.${param}`]]);
  });

  it('warns of clutter that folds, and of nothing in an ordinary scene', async () => {
    expect((await run(channel, echoes, barker)).warnings).toEqual([]);
    const { warnings } = await run(channel, { sea: { ...extent, maxRangeKm: 4000 } }, barker);
    expect(JSON.stringify(warnings)).toContain('the clutter at 4000 km is beyond the unambiguous range');
  });

  const ship = (fields) => ({ targets: [{ rangeKm: 1400, ...fields }] });
  const baseband = { ...barker, description: describeSamples({ sampleRateHz: 1e4, centerFrequencyHz: 0 }) };

  it.each([
    [ship({ radialSpeedKmh: 1, dopplerHz: 1 }), 'a speed or a Doppler, not both'],
    [ship({ firstScan: 2, lastScan: 1 }), 'comes before firstScan'],
    [ship({ shape: 2 }), 'shape does nothing when fluctuation is none'],
    [ship({ fluctuation: 'swerling1', changesEvery: 'pulse' }), 'changesEvery does nothing'],
    [ship({ fluctuation: 'rice' }), 'needs steadyToRandomDb'],
    [ship({ rangeKm: 1e12 }), 'km at most'],
    [{ targets: times(2, () => ({ name: 'a', rangeKm: 1400 })) }, 'two targets are named "a"'],
    [{ sea: { ...extent, maxRangeKm: 1000 } }, 'must end beyond 1100 km'],
    [{ sea: { ...extent, maxRangeKm: 1e7 } }, 'scatterers'],
    [{ sea: { ...extent, windAngleDeg: 0, braggRatioDb: 3 } }, 'braggRatioDb does nothing'],
    [{ sea: { ...extent, distribution: 'k' } }, 'needs shape'],
    [{ land: { ...extent, distribution: 'weibull', shape: 3 } }, 'from 0.5 to 2'],
    [{ land: { ...extent, textureS: 3 } }, 'textureS does nothing when distribution is rayleigh'],
    [{ ionosphere: { wanderS: 3 } }, 'wanderS does nothing'],
    [{ noise: { powerDbm: 0, impulses: { rateHz: 9000 } } }, 'more than half'],
    [{ noise: { powerDbm: 0, impulses: { rateHz: 9, longestS: 1e-6 } } }, 'cannot be shorter'],
    [{ interferers: [{ powerDbm: 0, offsetHz: 6000 }] }, 'holds only -5000 to 5000 Hz'],
    [{ interferers: [{ powerDbm: 0, spreadHz: 2000 }] }, 'past the edge'],
  ])('refuses %j', async (params, words) => {
    await expect(run(channel, params, barker)).rejects.toThrow(words);
  });

  it.each([
    [{ sea: extent }, baseband, 'the Bragg frequency depends on the carrier'],
    [ship({ radialSpeedKmh: 5 }), baseband, 'depends on the carrier'],
    [{ sea: { ...extent, repeats: true } }, continuous(1e4, 10), 'needs pulses and scans'],
    [ship({ fluctuation: 'swerling1' }), continuous(1e4, 10), 'needs pulses and scans'],
    [{}, toPassband(barker, 0), 'real samples must be passband'],
    [{}, toPassband(barker, 5000), 'too near an edge'],
  ])('refuses %j on an input that cannot carry it', async (params, input, words) => {
    await expect(run(channel, params, input)).rejects.toThrow(words);
  });
});
