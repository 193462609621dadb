import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FirFilter } from '../../src/dsp/fir.ts';
import { withArena } from '../support/arena.ts';
import { checkProperty, directConvolution, randomFloats, relativeError, widen } from '../support/signals.ts';

function filterInPieces(spec, x, pieceSamples, tail) {
  return withArena((arena) => {
    const filter = new FirFilter(spec, arena);
    const [inputFloats, outputFloats] = [spec.complexInput ? 2 : 1, filter.complexOutput ? 2 : 1];
    const target = arena.float32(outputFloats * filter.outputRoom(x.length / inputFloats + tail));
    let written = 0;
    for (let at = 0; at < x.length; at += inputFloats * pieceSamples) {
      written += filter.process(
        target.subarray(outputFloats * written),
        x.subarray(at, at + inputFloats * pieceSamples),
      );
    }
    written += filter.flush(target.subarray(outputFloats * written), tail);
    const y = target.slice(0, outputFloats * written);
    return filter.complexOutput ? y : widen(y);
  });
}

it('equals the convolution sum for every kind of input, taps and method, however it is cut', () => {
  const cases = fc.record({
    length: fc.integer({ min: 1, max: 150 }),
    complexInput: fc.boolean(),
    complexTaps: fc.boolean(),
    decimation: fc.constantFrom(1, 1, 2, 7, 3000),
    method: fc.constantFrom('direct', 'fft', 'auto'),
    pieceSamples: fc.integer({ min: 1, max: 900 }),
    tail: fc.nat(200),
  });
  const property = fc.property(cases, ({ length, pieceSamples, tail, ...options }) => {
    const samples = 17_001;
    const taps = randomFloats(length * (options.complexTaps ? 2 : 1), 'taps');
    const x = randomFloats(samples * (options.complexInput ? 2 : 1));
    const whole = filterInPieces({ taps, ...options }, x, samples, tail);
    const expected = directConvolution(
      options.complexInput ? x : widen(x),
      options.complexTaps ? taps : widen(taps),
      Math.ceil((samples + tail) / options.decimation),
      options.decimation,
    );
    expect(relativeError(whole, expected)).toBeLessThan(1e-5);
    expect(relativeError(filterInPieces({ taps, ...options }, x, pieceSamples, tail), whole)).toBe(0);
  });
  checkProperty(property, 50);
});

it.each([256, 600])(
  'equals the convolution sum with %i taps, whose transforms outgrow the cache',
  (length) => {
    const [taps, x] = [randomFloats(2 * length, 'taps'), randomFloats(2 * 9000)];
    const y = filterInPieces({ taps, complexTaps: true, complexInput: true }, x, 5000, 0);
    expect(relativeError(y, directConvolution(x, taps, 9000))).toBeLessThan(1e-6);
  },
);
