import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Fft } from '../../src/dsp/fft/fft.ts';
import { fft64 } from '../../src/dsp/fft/fft64.ts';
import { withArena } from '../support/arena.ts';
import { checkProperty, directDft, randomFloats, relativeError } from '../support/signals.ts';

function transformRows(x, length) {
  return withArena((arena) => {
    const target = arena.float32(x.length);
    new Fft(length, arena).transformRows(target, arena.float32From(x));
    return target.slice();
  });
}

describe('Fft', () => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 15, 25, 30, 97, 128, 243, 256, 264, 300, 331, 360, 625, 1000])(
    'matches the definition at length %i',
    (length) => {
      const x = randomFloats(2 * length, length);
      expect(relativeError(transformRows(x, length), directDft(x))).toBeLessThan(1e-6);
    },
  );

  it('matches fft.js on each of six long rows', () => {
    const length = 16_384;
    const x = randomFloats(12 * length);
    const rowOf = (array, row) => array.subarray(2 * length * row, 2 * length * (row + 1));
    const spectra = transformRows(x, length);
    for (let row = 0; row < 6; row++) {
      expect(relativeError(rowOf(spectra, row), fft64(rowOf(x, row), length))).toBeLessThan(1e-6);
    }
  });

  it.each([255, 256, 264, 1024])('centres rows of %i, as complex values and as powers', (length) => {
    const x = randomFloats(2 * length, length);
    const spectrum = directDft(x);
    const bins = Array.from({ length }, (_, bin) => (bin + Math.ceil(length / 2)) % length);
    const centred = bins.map((k) => [spectrum[2 * k], spectrum[2 * k + 1]]);
    for (const power of [false, true]) {
      const expected = centred.flatMap(([re, im]) => (power ? [re ** 2 + im ** 2] : [re, im]));
      withArena((arena) => {
        const target = arena.float32(expected.length);
        new Fft(length, arena, { power, centered: true }).transformRows(target, arena.float32From(x));
        expect(relativeError(target, expected)).toBeLessThan(2e-6);
      });
    }
  });

  it('turns the columns of any matrix into padded, centred rows, and writes nothing past them', () => {
    const sizes = [fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 70 }), fc.nat(9)];
    const property = fc.property(...sizes, fc.boolean(), (rows, columns, padding, power) => {
      const length = rows + padding;
      const x = randomFloats(2 * rows * columns);
      const expected = Array.from({ length: columns }, (_, c) => {
        const column = Array.from(
          { length: 2 * rows },
          (_, i) => 0.5 * x[2 * ((i >> 1) * columns + c) + (i % 2)],
        );
        const spectrum = directDft(column, length);
        return Array.from({ length }, (_, bin) => {
          const k = (bin - Math.floor(length / 2) + length) % length;
          return power
            ? [spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2]
            : [spectrum[2 * k], spectrum[2 * k + 1]];
        });
      }).flat(2);
      withArena((arena) => {
        const target = arena.float32(expected.length + 8);
        new Fft(length, arena, { power, centered: true }).transformColumns(
          target,
          arena.float32From(x),
          columns,
          0.5,
        );
        expect(relativeError(target.subarray(0, -8), expected)).toBeLessThan(2e-6);
        expect([...target.subarray(-8)]).toEqual(Array(8).fill(0));
      });
    });
    checkProperty(property);
  });
});
