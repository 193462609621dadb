import { expect, it } from 'vitest';
import { GaussianNoise } from '../../src/dsp/gaussian-noise.ts';
import { Random } from '../../src/dsp/random.ts';
import { withArena } from '../support/arena.ts';

const COUNT = 1 << 22;

function draw(key, count, piece = count) {
  return withArena((arena) => {
    const noise = new GaussianNoise(new Random(key), arena);
    const values = arena.float32(count);
    for (let at = 0; at < count; at += piece) noise.fill(values.subarray(at, at + piece), 1);
    return values.slice();
  });
}

const values = draw(1, COUNT);

// Q(x), from Abramowitz and Stegun, table 26.1.
it.each([
  [0, 0.5],
  [0.5, 0.308537539],
  [1, 0.158655254],
  [2, 0.022750132],
  [3, 1.349898e-3],
  [4, 3.16712e-5],
])('exceeds ±%d as often as a Gaussian, within 4 binomial deviations', (level, probability) => {
  for (const sign of [1, -1]) {
    const count = values.reduce((total, value) => total + Number(sign * value > level), 0);
    expect(Math.abs(count - COUNT * probability)).toBeLessThan(
      4 * Math.sqrt(COUNT * probability * (1 - probability)),
    );
  }
});

it.each([1, 2, 4, 8])('has no correlation at lag %i, in value or in power', (lag) => {
  let [linear, square] = [0, 0];
  for (let i = lag; i < COUNT; i++) {
    linear += values[i] * values[i - lag];
    square += ((values[i] ** 2 - 1) * (values[i - lag] ** 2 - 1)) / 2;
  }
  expect(Math.abs(linear)).toBeLessThan(4 * Math.sqrt(COUNT));
  expect(Math.abs(square)).toBeLessThan(4 * Math.sqrt(COUNT));
});

it('depends on the key and not on the size of the pieces', () => {
  expect(draw(1, 5000, 37)).toEqual(values.slice(0, 5000));
  expect(draw(11, 8)).not.toEqual(values.slice(0, 8));
});
