import { range } from 'd3-array';
import { expect, it } from 'vitest';
import { Random } from '../../src/dsp/random.ts';
import { Moments, Ratio } from '../../src/sweep/results/statistics.ts';

function ratioOf(trials: [events: number, chances: number][]) {
  const ratio = new Ratio();
  for (const [events, chances] of trials) ratio.add(events, chances);
  return ratio;
}

// The worked examples of the score method in Newcombe (1998), Statistics in Medicine 17, 857.
it.each([
  [81, 263, 0.2553, 0.3662],
  [15, 148, 0.0624, 0.1605],
  [0, 20, 0, 0.1611],
  [1, 29, 0.0061, 0.1718],
])('gives Wilson’s interval for %i of %i', (hits, count, low, high) => {
  const { proportion } = ratioOf(range(count).map((trial) => [trial < hits ? 1 : 0, 1]));
  expect(proportion).toEqual({
    value: hits / count,
    low: expect.closeTo(low, 4),
    high: expect.closeTo(high, 4),
  });
});

it('counts chances that always go together as one', () => {
  const [single, tied] = [1, 10].map(
    (chances) => ratioOf(range(40).map((trial) => [trial < 12 ? chances : 0, chances])).proportion,
  );
  expect([tied.low, tied.high]).toEqual([expect.closeTo(single.low, 12), expect.closeTo(single.high, 12)]);
});

it('covers the true Pd about 95 % of the time where the scans of a trial are alike', () => {
  const random = new Random(1);
  const hitsAt = (pd) => range(10).filter(() => random.uniform() < pd).length;
  const covering = range(1000).filter(() => {
    const { low, high } = ratioOf(range(100).map(() => [hitsAt(random.uniform()), 10])).proportion;
    return low < 0.5 && high > 0.5;
  });
  // Four standard errors. Taking the scans as independent would cover 67 %.
  expect(Math.abs(covering.length / 1000 - 0.95)).toBeLessThan(4 * Math.sqrt((0.95 * 0.05) / 1000));
});

it('ends a rate’s interval where the count is 1.96 standard deviations away', () => {
  const { low, high } = ratioOf(range(20).map(() => [2, 5])).rate;
  for (const rate of [low, high])
    expect(Math.abs(40 - 100 * rate) / Math.sqrt(100 * rate)).toBeCloseTo(1.96, 3);
  expect(ratioOf([[0, 0]]).rate).toBeUndefined();
});

it.each([
  [2, 12.706],
  [4, 3.182],
  [11, 2.228],
  [61, 2.0],
])('gives Student’s interval for the mean of %i values', (count, quantile) => {
  const moments = new Moments();
  for (const value of range(count)) moments.add(1e9 + value);
  const standardError = Math.sqrt((count + 1) / 12);
  const { value, high } = moments.estimate;
  expect(value).toBe(1e9 + (count - 1) / 2);
  expect((high - value) / standardError / quantile).toBeCloseTo(1, 2);
});
