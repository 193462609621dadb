import { expect, it } from 'vitest';
import { Mixer } from '../../src/dsp/mixer.ts';
import { withArena } from '../support/arena.ts';
import { relativeError, tone } from '../support/signals.ts';

it.each([0, 1001, 10 ** 9 + 7])('has the exact phase from sample %i on', (first) => {
  // 1234567/10⁷ cycles a sample: the true phase follows from integer arithmetic.
  const expected = Array.from({ length: 3001 }, (_, n) => {
    const phase = 2 * Math.PI * (Number((BigInt(first + n) * 1234567n) % 10_000_000n) / 1e7) + 0.3;
    return [2 * Math.cos(phase), 2 * Math.sin(phase)];
  }).flat();
  withArena((arena) => {
    const data = arena.float32From(tone(3001, 0));
    new Mixer(0.1234567, arena, 0.3).mix(data, data, first, 2);
    expect(relativeError(data, expected)).toBeLessThan(1e-6);
  });
});
