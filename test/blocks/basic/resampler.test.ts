import fc from 'fast-check';
import { expect, it } from 'vitest';
import { resampler } from '../../../src/blocks/basic/resampler.ts';
import { runBlock } from '../../../src/runtime/harness.ts';
import { randomFloats, relativeError, tone } from '../../support/signals.ts';
import { correlationError, decibels, meanPower, middle, realTone } from '../../support/spectra.ts';

async function resample(params, data, description = {}, pieces?) {
  const inputs = { in: { description: { sampleRateHz: 48e3, ...description }, data } };
  return (await runBlock(resampler, { params, inputs, pieces })).outputs.out;
}

it.each([
  [{ sampleRateHz: 44.1e3 }, 'complex'],
  [{ interpolation: 7 }, 'complex'],
  [{ decimation: 5 }, 'real'],
  [{ interpolation: 6, decimation: 4 }, 'real'],
])('with %o gives the same %s tone at the times that it declares', async (params, type) => {
  const [frequencyHz, delayS] = [1234, 1.7e-4];
  const input = type === 'real' ? realTone(4000, frequencyHz / 48e3, 0.5) : tone(4000, frequencyHz / 48e3);
  const { data, description } = await resample(params, input, { type, delayS });
  const floats = type === 'real' ? 1 : 2;
  const expected = data.map((_, i) => {
    const timeS = Math.floor(i / floats) / description.sampleRateHz - description.delayS + delayS;
    return (i % floats ? Math.sin : Math.cos)(2 * Math.PI * frequencyHz * timeS);
  });
  expect(relativeError(middle(data), middle(expected))).toBeLessThan(2e-4);
  expect(description.length).toBe(data.length / floats);
  const delaySamples = description.delayS * description.sampleRateHz;
  expect(delaySamples).toBeCloseTo(Math.round(delaySamples), 6);
});

it.each([40, 80, 110])('rejects what would alias by %i dB', async (attenuationDb) => {
  for (const frequencyHz of [6000, 6050, 6100, 7000, 23_000]) {
    const { data } = await resample({ decimation: 4, attenuationDb }, tone(4000, frequencyHz / 48e3));
    expect(decibels(meanPower(middle(data)))).toBeLessThan(-attenuationDb);
  }
});

it('gives the same bits whole and in pieces', async () => {
  const factor = fc.integer({ min: 1, max: 12 });
  const property = fc.asyncProperty(
    factor,
    factor,
    fc.constantFrom('real', 'complex'),
    async (up, down, type) => {
      const args = [{ interpolation: up, decimation: down }, randomFloats(18_000), { type }];
      const [whole, cut] = [await resample(...args), await resample(...args, 'random')];
      expect(relativeError(cut.data, whole.data)).toBe(0);
    },
  );
  await fc.assert(property, { seed: 2020, numRuns: 12 });
});

it('declares the correlation that noise gets from two stages', async () => {
  const first = await resample({ interpolation: 3, bandwidthHz: 20e3 }, randomFloats(2 * 40_000));
  const second = await resample({ sampleRateHz: 32e3 }, first.data, first.description);
  // About 18 000 independent samples give each lag a standard error of 0.0075.
  for (const { data, description } of [first, second]) {
    expect(correlationError(data, description.correlation)).toBeLessThan(0.025);
  }
  expect(second.description.correlation[2]).toBeGreaterThan(0.3);
});

it('passes samples untouched at the same rate', async () => {
  const data = randomFloats(100);
  expect(await resample({ sampleRateHz: 48e3 }, data)).toMatchObject({ data, description: { delayS: 0 } });
});

it.each([
  [{}, 'not given'],
  [{ sampleRateHz: 8000, decimation: 6 }, 'given twice'],
  [{ sampleRateHz: 48e3 * Math.SQRT2 }, 'S/s would do'],
  [{ sampleRateHz: 0.01 }, 'two steps'],
  [{ decimation: 2, bandwidthHz: 0.001 }, 'taps'],
  [{ decimation: 2, bandwidthHz: 24e3 }, 'no room'],
])('refuses %o', async (params, message) => {
  await expect(resample(params, [0, 0])).rejects.toThrow(message);
});
