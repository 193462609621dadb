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

it('has Gaussian tails down to a probability of 1e-7, within 4 Poisson deviations', () => {
  const [count, piece] = [2 ** 30, 2 ** 13];
  const beyond: number[] = [];
  withArena((arena) => {
    const [noise, floats] = [new GaussianNoise(new Random('tails'), arena), arena.float32(piece)];
    for (let drawn = 0; drawn < count; drawn += piece) {
      noise.fill(floats, 1);
      for (let i = 0; i < piece; i++) if (floats[i] * floats[i] > 16) beyond.push(Math.abs(floats[i]));
    }
  });
  // The levels that a Gaussian exceeds with these probabilities, on each side.
  for (const [level, probability] of [
    [4.264891, 1e-5],
    [4.753424, 1e-6],
    [5.199338, 1e-7],
  ]) {
    const expected = 2 * count * probability;
    const seen = beyond.filter((value) => value > level).length;
    expect(Math.abs(seen - expected)).toBeLessThan(4 * Math.sqrt(expected));
  }
});
