import { expect, it } from 'vitest';
import { filter } from '../../../src/blocks/basic/filter.ts';
import { runBlock } from '../../../src/runtime/harness.ts';
import { randomFloats, widen } from '../../support/signals.ts';
import { decibels, powerGainAt } from '../../support/spectra.ts';

const RATE_HZ = 10_000;

const run = (params, type, data, pieces?) =>
  runBlock(filter, {
    params,
    inputs: { in: { description: { sampleRateHz: RATE_HZ, type }, data } },
    pieces,
  });

const BAND = { lowHz: 1000, highHz: 2000 };

it.each([
  [{ cutoffHz: 1000 }, 'real', (f) => 1000 - Math.abs(f)],
  [{ response: 'highpass', cutoffHz: 1000, attenuationDb: 30 }, 'complex', (f) => Math.abs(f) - 1000],
  [{ response: 'bandpass', ...BAND, attenuationDb: 90 }, 'real', (f) => 500 - Math.abs(Math.abs(f) - 1500)],
  [{ response: 'bandpass', lowHz: -2000, highHz: -1000 }, 'complex', (f) => 500 - Math.abs(f + 1500)],
  [{ response: 'bandstop', ...BAND }, 'real', (f) => Math.abs(Math.abs(f) - 1500) - 500],
  [{ response: 'bandstop', ...BAND }, 'complex', (f) => Math.abs(f - 1500) - 500],
])('%o on %s samples keeps to its mask', async (params, type, insideByHz) => {
  const impulse = Float32Array.from({ length: 1000 }, (_, i) => Number(i === 0));
  const { data, description } = (await run(params, type, impulse)).outputs.out;
  const taps = type === 'real' ? widen(data) : data;
  const { attenuationDb = 60 } = params;
  for (let frequencyHz = -5000; frequencyHz < 5000; frequencyHz += 10) {
    const gain = powerGainAt(taps, frequencyHz / RATE_HZ);
    const depthHz = insideByHz(frequencyHz);
    if (depthHz <= -100) expect(decibels(gain)).toBeLessThan(-attenuationDb);
    if (depthHz === 0) expect(Math.sqrt(gain)).toBeCloseTo(0.5, 1);
    if (depthHz >= 100) expect(Math.abs(Math.sqrt(gain) - 1)).toBeLessThan(2 * 10 ** (-attenuationDb / 20));
  }
  const peakAt = taps.indexOf(Math.max(...taps)) / 2;
  expect([description.type, Math.round(description.delayS * RATE_HZ)]).toEqual([type, peakAt]);
});

it('decimates to the same bits whole and in pieces', async () => {
  const args = [{ cutoffHz: 1000, decimation: 4 }, 'complex', randomFloats(20_000)];
  const [whole, cut] = [await run(...args), await run(...args, 'random')];
  expect(cut.outputs.out.data).toEqual(whole.outputs.out.data);
  expect([whole.outputs.out.description.sampleRateHz, whole.warnings]).toEqual([2500, []]);
});

it('warns when decimation would alias', async () => {
  expect((await run({ cutoffHz: 2000, decimation: 4 }, 'real', [0])).warnings.join()).toContain('aliases');
});

it.each([
  [{ ...BAND }, 'a lowpass takes cutoffHz'],
  [{ response: 'bandpass', cutoffHz: 100, ...BAND }, 'and no cutoffHz'],
  [{ cutoffHz: 5000 }, 'cutoffHz < 5000'],
  [{ response: 'bandpass', lowHz: -1, highHz: 100 }, '0 < lowHz < highHz'],
  [{ cutoffHz: 100, transitionHz: 300 }, 'leaves nothing'],
  [{ cutoffHz: 100, transitionHz: 1e-6 }, 'the limit is'],
])('refuses %o', async (params, message) => {
  await expect(run(params, 'real', [0])).rejects.toThrow(message);
});
