import { expect, it } from 'vitest';
import { clutterMap } from '../../../src/blocks/detection/index.ts';
import { runBlock } from '../../../src/runtime/harness.ts';
import { describeMap } from '../../support/maps.ts';

async function clean(params, type, data, rows = 1) {
  const description = describeMap(rows, data[0].length / rows / (type === 'complex' ? 2 : 1), { type });
  const { out } = (await runBlock(clutterMap, { params, inputs: { in: { description, data } } })).outputs;
  return {
    type: out.description.type,
    scans: out.buffers.map(({ index }) => index),
    data: out.data.map((map) => [...map]),
  };
}

const POWERS = [
  [2, 8, 0],
  [6, 8, 0],
  [12, 4, 0],
  [18, 3, 0],
];

it.each([
  [
    { method: 'subtract-power' },
    [
      [8, 0, 0],
      [14, 0, 0],
    ],
  ],
  [
    { method: 'subtract-power', sliding: true },
    [
      [8, 0, 0],
      [9, 0, 0],
    ],
  ],
  [
    { method: 'normalize' },
    [
      [3, 0.5, 0],
      [4.5, 0.375, 0],
    ],
  ],
  [
    { method: 'normalize', sliding: true },
    [
      [3, 0.5, 0],
      [2, 0.5, 0],
    ],
  ],
  [
    { method: 'recursive', weight: 0.25 },
    [
      [3, 0.5, 0],
      [3, Math.fround(3 / 7), 0],
    ],
  ],
])('%j after two scans', async (params, data) => {
  expect(await clean({ scans: 2, ...params }, 'power', POWERS)).toEqual({
    type: 'power',
    scans: [2, 3],
    data,
  });
});

it('subtracts the complex mean of four scans from the fifth', async () => {
  const result = await clean({}, 'complex', [
    [1, -2],
    [3, -2],
    [1, 0],
    [3, 0],
    [7, 7],
  ]);
  expect(result).toEqual({ type: 'complex', scans: [4], data: [[5, 8]] });
});

it('turns complex maps into power for the other methods', async () => {
  const result = await clean({ method: 'normalize', scans: 1 }, 'complex', [
    [1, 2],
    [3, -4],
  ]);
  expect(result).toEqual({ type: 'power', scans: [1], data: [[5]] });
});

it.each([
  [3, [12, 12, 6, 4, 4]],
  [99, [5, 5, 5, 5, 5]],
])('averages the %d nearest ranges', async (rangeCells, expected) => {
  const { data } = await clean(
    { method: 'normalize', scans: 1, rangeCells },
    'power',
    [[1, 2, 3, 7, 8], Array(5).fill(rangeCells === 3 ? 24 : 21)],
    5,
  );
  for (const [row, value] of expected.entries()) expect(data[0][row]).toBeCloseTo(value, 5);
});

it('stays finite where it has learnt nothing but zeros', async () => {
  const { data } = await clean({ method: 'normalize', scans: 1 }, 'power', [
    [0, 0],
    [0, 1e-27],
  ]);
  expect(data).toEqual([[0, Math.fround(1e20)]]);
});

it('warns when the run ends before it has learnt', async () => {
  const input = { description: describeMap(1, 3), data: POWERS };
  const { warnings } = await runBlock(clutterMap, { params: { method: 'normalize' }, inputs: { in: input } });
  expect(warnings.join()).toContain('needs 5 scans to give a map, and 4 came');
});

it.each([
  [{}, 'subtract-complex needs complex maps'],
  [{ method: 'normalize', weight: 0.1 }, 'weight does nothing'],
  [{ method: 'recursive', sliding: true }, 'sliding does nothing'],
  [{ method: 'subtract-power', rangeCells: 3 }, 'rangeCells does nothing'],
])('refuses %j', async (params, message) => {
  await expect(clean(params, 'power', POWERS)).rejects.toThrow(message);
});
