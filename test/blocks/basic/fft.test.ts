import { expect, it } from 'vitest';
import { blocks, runBlock } from '../../../src/index.ts';
import { directDft, randomFloats, relativeError } from '../../support/signals.ts';

const description = { sampleRateHz: 1000, centerFrequencyHz: 5000 };

it.each([5, 256])('fft transforms frames of %i, however they are cut, and drops the rest', async (length) => {
  const data = randomFloats(2 * (7 * length + 3));
  for (const pieces of ['random', 3 * length, 100 * length] as const) {
    const { out } = (
      await runBlock(blocks.fft, {
        params: { length, rows: 3 },
        inputs: { in: { description, data } },
        pieces,
      })
    ).outputs;
    const expected = Array.from({ length: 6 }, (_, frame) => {
      const bins = [...directDft(data.subarray(2 * length * frame, 2 * length * (frame + 1)))];
      return [...bins.splice(2 * Math.ceil(length / 2)), ...bins];
    });
    expect(out.data).toHaveLength(2);
    expect(relativeError([...out.data[0], ...out.data[1]], expected.flat())).toBeLessThan(1e-6);
    const { start, step } = out.description.columns;
    expect([start + step * (length >> 1), step]).toEqual([5000, 1000 / length]);
  }
});

it('copy changes nothing, and null-source gives zeros', async () => {
  const [data, tags] = [randomFloats(2000), [{ type: 'scan', index: 700, scan: 1 }] as const];
  const copied = await runBlock(blocks.copy, {
    inputs: { in: { description, data, tags } },
    pieces: 'random',
  });
  expect([copied.outputs.out.data, copied.outputs.out.tags]).toEqual([data, tags]);
  const silence = await runBlock(blocks.nullSource, {
    params: { sampleRateHz: 1, samples: 500 },
    pieces: 64,
  });
  expect(silence.outputs.out.data).toEqual(new Float32Array(1000));
});
