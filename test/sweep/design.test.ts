import { deviation, mean, range } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { Design } from '../../src/sweep/design.ts';
import { cellOf, parseVariation } from '../../src/sweep/variation.ts';

const cellsOf = (text) => parseVariation(text).values.map(cellOf);

function designOf(vary, more = {}, seed = 1) {
  const variations = Object.entries(vary).map(([name, text]) => [name, parseVariation(text)]);
  return new Design({ set: {}, trials: 1, vary: Object.fromEntries(variations), ...more }, seed);
}

const trialsOf = (design) => range(design.trialCount).map((index) => design.trial(design.numberAt(index)));

describe('the values of a variable', () => {
  it.each([
    ['1, 2.5,−3', [1, 2.5, -3]],
    ['ca,go,null,true', ['ca', 'go', 'null', 'true']],
    ['007,1111100110101111', ['007', '1111100110101111']],
    ['[1,2],{"a":1,"b":"]"},"x,y"', ['[1,2]', '{"a":1,"b":"]"}', 'x,y']],
    ['-0.3:0.3:0.1', [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]],
    ['3:1:-1,10..12', [3, 2, 1, 10, 11, 12]],
    ['0:1:0.4', [0, 0.4, 0.8]],
    ['1e-6:1e-3:x10', [1e-6, 1e-5, 1e-4, 1e-3]],
    [
      '2010-06-15T23:00Z..2010-06-16T00:00Z:30min',
      ['2010-06-15T23:00:00Z', '2010-06-15T23:30:00Z', '2010-06-16T00:00:00Z'],
    ],
    ['2010-06-15T15:00Z,../a.json', ['2010-06-15T15:00Z', '../a.json']],
  ])('reads %s', (text, cells) => expect(cellsOf(text)).toEqual(cells));

  it.each([
    ['1,,2', 'a value is missing'],
    ['1,1.0', 'given twice'],
    ['5:1', 'never reaches'],
    ['1:5:0', 'never reaches'],
    ['0:1:x10', 'never reaches'],
    ['0:0.5:20', 'first:last:step'],
    ['[1,2', 'never closed'],
    ['1:1e15', 'may have 100000 points'],
    ['unifrom(0,1)', 'Did you mean "uniform"'],
    ['uniform(2,1)', 'low < high'],
    ['loguniform(0,1)', '0 < low'],
    ['normal(0)', 'deviation'],
  ])('refuses %s', (text, message) => expect(() => parseVariation(text)).toThrow(message));
});

describe('a design', () => {
  it('combines a list with a grid, whose last variable changes fastest', () => {
    const design = designOf({ a: '1,2', b: 'x,y' }, { points: [{ p: 1 }, { q: 2 }], set: { s: 0 } });
    expect(design.names).toEqual(['p', 'q', 'a', 'b']);
    expect(trialsOf(design).map(({ settings }) => Object.values(settings).join(''))).toEqual([
      '011x',
      '011y',
      '012x',
      '012y',
      '021x',
      '021y',
      '022x',
      '022y',
    ]);
  });

  it('gives each trial its own seed, which a larger or reordered sweep keeps', () => {
    const small = trialsOf(designOf({ a: '1,2', b: '3' }, { trials: 50 }));
    const large = trialsOf(designOf({ b: '4,3.0', a: '0:2' }, { trials: 60 }));
    const keyed = (trials) =>
      trials.map(({ settings: { a, b }, trial, seed }) => `${+a} ${+b} ${trial} ${seed}`);
    expect(keyed(large)).toEqual(expect.arrayContaining(keyed(small)));
    const other = trialsOf(designOf({ a: '1,2', b: '3' }, { trials: 50 }, 2));
    expect(new Set([...large, ...other].map(({ seed }) => seed)).size).toBe(460);
  });

  it('draws for each trial by its law', () => {
    const count = 4000;
    const vary = { u: 'uniform(2,8)', n: 'normal(5,2)', l: 'loguniform(1,1e6)', c: 'choice(0,1)' };
    const trials = trialsOf(designOf(vary, { trials: count }));
    const laws = { u: [5, Math.sqrt(3)], n: [5, 2], l: [3, Math.sqrt(3)], c: [0.5, 0.5] };
    for (const [name, [wantedMean, sd]] of Object.entries(laws)) {
      const values = trials.map(({ settings }) => (name === 'l' ? Math.log10(settings.l) : +settings[name]));
      expect(Math.abs(mean(values) - wantedMean)).toBeLessThan((4 * sd) / Math.sqrt(count));
      expect(Math.abs(deviation(values) - sd)).toBeLessThan((4 * sd) / Math.sqrt(2 * count));
    }
  });

  it('makes points of the draws, the same at each place of the grid', () => {
    const drawn = trialsOf(designOf({ a: '1,2', u: 'uniform(0,1)' }, { draws: 3, trials: 2 })).map(
      ({ settings }) => settings.u,
    );
    expect(drawn).toEqual([0, 0, 2, 2, 4, 4, 0, 0, 2, 2, 4, 4].map((index) => drawn[index]));
    expect(new Set(drawn).size).toBe(3);
  });

  it('refuses a sweep that is too large, without laying it out', () => {
    expect(() => designOf({ a: '1:1e4', b: '1:1e4', c: '1:1e4' })).toThrow('may have 100000 points');
    expect(() => designOf({ a: '1:100' }, { trials: 1e6 })).toThrow('may have 10000000 trials');
  });
});
