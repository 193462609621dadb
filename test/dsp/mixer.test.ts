import { expect, it } from 'vitest';
import { Mixer } from '../../src/dsp/mixer.ts';
import { withArena } from '../support/arena.ts';
import { randomFloats, relativeError, tone } from '../support/signals.ts';

it.each([0, 1001, 10 ** 9 + 7])('has the exact phase from sample %i on', (first) => {
  // 1234567/10⁷ cycles a sample: the true phase follows from integer arithmetic.
  const expected = Array.from({ length: 9001 }, (_, n) => {
    const phase = 2 * Math.PI * (Number((BigInt(first + n) * 1234567n) % 10_000_000n) / 1e7) + 0.3;
    return [2 * Math.cos(phase), 2 * Math.sin(phase)];
  }).flat();
  withArena((arena) => {
    const data = arena.float32From(tone(9001, 0));
    new Mixer(0.1234567, arena, 0.3).mix(data, data, first, 2);
    expect(relativeError(data, expected)).toBeLessThan(1e-6);
  });
});

it.each([1, 3, 6, 4095])('gives the same bits in pieces of %i as whole', (piece) => {
  withArena((arena) => {
    const [mixer, source] = [new Mixer(-0.3141, arena), arena.float32From(randomFloats(2 * 9001))];
    const [whole, pieces] = [arena.float32(source.length), arena.float32(source.length)];
    mixer.mix(whole, source, 0);
    for (let at = 0; at < source.length; at += 2 * piece) {
      mixer.mix(pieces.subarray(at), source.subarray(at, at + 2 * piece), at / 2);
    }
    expect(relativeError(pieces, whole)).toBe(0);
  });
});
