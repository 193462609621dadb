import { expect, it } from 'vitest';
import { Ambiguity } from '../../../src/dsp/waveform/ambiguity.ts';
import { dopplerResponse, rangeResponse } from '../../../src/dsp/waveform/waveform-quality.ts';
import { chirpWaveform, codedWaveform } from '../../support/waveforms.ts';

const ONE_PULSE = { periodS: 1, pulses: 1 };
const PAIR = { periodS: 1 / 40, pulses: 2 };
const sinc = (x) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

it('gives Barker-13 a peak sidelobe of 1/13 and the width of a triangle', () => {
  const { peakSidelobeDb, resolutionKm, rangeErrorKm } = rangeResponse(
    codedWaveform('barker13'),
    ONE_PULSE,
    0,
  );
  expect(peakSidelobeDb).toBeCloseTo(-22.279, 3);
  expect(resolutionKm).toBeCloseTo(14.9896 * (2 - Math.SQRT2), 3);
  expect(rangeErrorKm).toBeCloseTo(0, 9);
});

it('ends the main lobe after one chip where no dip marks it', () => {
  expect(rangeResponse(codedWaveform('+++'), ONE_PULSE, 0).peakSidelobeDb).toBeCloseTo(
    20 * Math.log10(2 / 3),
    6,
  );
});

it('gives a Golay pair no sidelobes at zero Doppler', () => {
  expect(rangeResponse(codedWaveform('golay16'), PAIR, 0).peakSidelobeDb).toBe(-200);
});

it.each([0.05, 0.5, 5])('lets Golay sidelobes grow as tan(π ν P), at %f Hz', (dopplerHz) => {
  // Each code of this pair alone has a largest sidelobe of 3. The turn within a pulse is second order.
  const theoryDb = 20 * Math.log10((3 / 16) * Math.tan(Math.PI * dopplerHz * PAIR.periodS));
  expect(rangeResponse(codedWaveform('golay16'), PAIR, dopplerHz).peakSidelobeDb).toBeCloseTo(theoryDb, 1);
});

it('matches the closed form for a chirp', () => {
  const [bandwidthHz, durationS, dopplerHz] = [10e3, 4e-3, 730];
  const ambiguity = new Ambiguity(chirpWaveform(bandwidthHz, durationS), ONE_PULSE, 16);
  for (const [n, value] of ambiguity.delayCut(dopplerHz).entries()) {
    const delayS = (n - ambiguity.reach) / ambiguity.sampleRateHz;
    const overlap = 1 - Math.abs(delayS) / durationS;
    expect(value).toBeCloseTo(
      Math.abs(overlap * sinc(overlap * (dopplerHz * durationS + bandwidthHz * delayS))),
      3,
    );
  }
});

it.each([1, -1])('couples range to Doppler by ∓c ν T / 2B for direction %i', (direction) => {
  const { rangeErrorKm } = rangeResponse(chirpWaveform(10e3, 0.02, direction), ONE_PULSE, 100);
  expect(rangeErrorKm / ((-direction * 299_792.458 * 100 * 0.02) / 2 / 10e3)).toBeCloseTo(1, 3);
});

it.each([
  [ONE_PULSE, 1.3e-3],
  [{ periodS: 1 / 40, pulses: 300 }, 7.5],
])('has the Doppler response of a sinc for %o', (train, lengthS) => {
  const { resolutionHz, peakSidelobeDb } = dopplerResponse(codedWaveform('barker13'), train);
  expect(resolutionHz * lengthS).toBeCloseTo(0.886, 3);
  expect(peakSidelobeDb).toBeCloseTo(-13.26, 2);
});
