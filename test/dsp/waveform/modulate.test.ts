import { expect, it } from 'vitest';
import { correlationAt, decibels, powerGainAt } from '../../support/spectra.ts';
import { chirpWaveform, codedWaveform } from '../../support/waveforms.ts';

const realParts = (pulse) => Array.from(pulse.filter((_, i) => i % 2 === 0));

it('holds each chip, and averages the samples that straddle two', () => {
  expect(realParts(codedWaveform('+-+').render(20e3)[0])).toEqual([1, 1, -1, -1, 1, 1]);
  expect(realParts(codedWaveform('+-+').render(25e3)[0])).toEqual([1, 1, 0, -1, -1, 1, 1, 0.5]);
});

it.each([1, -1])('a chirp of direction %i occupies B, evenly', (direction) => {
  const [pulse] = chirpWaveform(20e3, 0.01, direction).render(80e3);
  const energyWithin = (halfWidthHz) => {
    let total = 0;
    for (let f = -halfWidthHz + 25; f < halfWidthHz; f += 50) total += powerGainAt(pulse, f / 80e3);
    return (total * 50) / 80e3 / (pulse.length / 2);
  };
  expect(energyWithin(5e3)).toBeCloseTo(0.5, 2);
  expect(energyWithin(10e3)).toBeGreaterThan(0.98);
  const [re, im] = correlationAt(pulse.subarray(0, 4), 1);
  expect((Math.atan2(im, re) * 80e3) / (2 * Math.PI) / 10e3).toBeCloseTo(-direction, 2);
});

it.each(['half-sine', 'raised-cosine', 'root-raised-cosine'])(
  'a %s chip has the energy of a plain one',
  (shape) => {
    expect(correlationAt(codedWaveform('+', { shape }).render(80e3)[0], 0)[0] / 8).toBeCloseTo(1, 3);
  },
);

it.each([
  ['raised-cosine', -6.02],
  ['root-raised-cosine', -3.01],
])('a %s has its textbook spectrum', (shape, edgeDb) => {
  const [chip] = codedWaveform('+', { shape, rolloff: 0.5 }).render(80e3);
  const levelDb = (hertz) => decibels(powerGainAt(chip, hertz / 80e3) / powerGainAt(chip, 0));
  expect(levelDb(2000)).toBeCloseTo(0, 1);
  expect(levelDb(5000)).toBeCloseTo(edgeDb, 1);
  expect(levelDb(9000)).toBeLessThan(-35);
});

it('raised-cosine chips do not disturb each other at their centres', () => {
  const samples = realParts(codedWaveform('++-+', { shape: 'raised-cosine' }).render(20e3)[0]);
  const centres = [8, 10, 12, 14].map((n) => Number((samples[n] / samples[8]).toFixed(9)));
  expect(centres).toEqual([1, 1, -1, 1]);
});
