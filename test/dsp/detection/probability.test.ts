import { describe, expect, it } from 'vitest';
import { detectionProbability, requiredSnrDb } from '../../../src/dsp/detection/probability.ts';
import { betaCdf, gammaCdf, gammaSurvival, logGamma } from '../../../src/dsp/detection/special-functions.ts';
import { textbookFactor } from '../../../src/dsp/detection/textbook.ts';

it('special functions agree with SciPy, far into the tails', () => {
  expect(gammaCdf(200, 120) / 1.637784144906891e-11).toBeCloseTo(1, 10);
  expect(gammaSurvival(2.5, 40) / 8.391825114831597e-16).toBeCloseTo(1, 10);
  expect(betaCdf(60.5, 70, 0.2) / 7.492422502339689e-12).toBeCloseTo(1, 10);
  expect(betaCdf(3, 0.5, 0.99)).toBeCloseTo(0.81374625, 10);
  expect(logGamma(0.3)).toBeCloseTo(1.0957979948180756, 12);
});

describe('textbook factors', () => {
  it.each([1, 4, 144, 1e5])('cell averaging over %d cells', (cells) => {
    const factor = textbookFactor({ detector: 'ca', cells }, 1e-10);
    expect(factor / (cells * (1e-10 ** (-1 / cells) - 1))).toBeCloseTo(1, 6);
  });

  it('greatest-of and smallest-of follow the finite sums of Hansen and Weiss', () => {
    const n = 8;
    const ofSmallest = (t) => {
      let [sum, binomial] = [0, 1];
      for (let k = 0; k < n; k++, binomial *= (n - 1 + k) / k) sum += (2 * binomial) / (2 + t) ** (n + k);
      return sum;
    };
    const [go, so] = ['go', 'so'].map((detector) => textbookFactor({ detector, halves: [n, n] }, 1e-6) / n);
    expect(ofSmallest(so) / 1e-6).toBeCloseTo(1, 6);
    expect((2 / (1 + go) ** n - ofSmallest(go)) / 1e-6).toBeCloseTo(1, 6);
  });

  it('ordered statistic follows Rohling’s product', () => {
    const factor = textbookFactor({ detector: 'os', cells: 24, rank: 18 }, 1e-6);
    const terms = Array.from({ length: 18 }, (_, i) => (24 - i) / (24 - i + factor));
    expect(terms.reduce((a, b) => a * b) / 1e-6).toBeCloseTo(1, 6);
  });
});

describe('detectionProbability', () => {
  // SciPy's noncentral chi-square and F distributions, integrated over the target's fading.
  it.each([
    [13, 1e-6, 0, 1, 0, 0.8744407],
    [13, 1e-6, 1, 1, 0, 0.5171776],
    [13, 1e-6, 3, 1, 0, 0.6089646],
    [15, 1e-10, 0, 1, 0, 0.8915425],
    [5, 1e-6, 0, 10, 0, 0.8533167],
    [5, 1e-6, 1, 10, 0, 0.4855435],
    [5, 1e-6, 2, 10, 0, 0.733987],
    [5, 1e-6, 3, 10, 0, 0.5693747],
    [5, 1e-6, 4, 10, 0, 0.7817893],
    [15, 1e-6, 0, 1, 16, 0.8674448],
    [15, 1e-6, 1, 1, 16, 0.5174492],
    [15, 1e-6, 3, 1, 16, 0.608822],
    [8, 1e-6, 4, 4, 24, 0.6550722],
  ])('%d dB, Pfa %d, Swerling %d, %d looks, %d reference cells', (snrDb, pfa, swerling, looks, cells, pd) => {
    const detection = { pfa, swerling, looks, cfar: cells ? { detector: 'ca', cells } : undefined };
    expect(detectionProbability(snrDb, detection)).toBeCloseTo(pd, cells ? 4 : 6);
    expect(requiredSnrDb(pd, detection)).toBeCloseTo(snrDb, 2);
  });

  it.each([
    undefined,
    { detector: 'go', halves: [6, 12] },
    { detector: 'so', halves: [6, 12] },
    { detector: 'os', cells: 16, rank: 12 },
  ])('runs from Pfa to 1 with %j', (cfar) => {
    expect(detectionProbability(-Infinity, { pfa: 1e-6, cfar }) / 1e-6).toBeCloseTo(1, 2);
    expect(detectionProbability(120, { pfa: 1e-6, swerling: 1, cfar })).toBeCloseTo(1, 6);
  });
});
