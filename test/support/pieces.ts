import { expect } from 'vitest';
import { runBlock } from '../../src/runtime/harness.ts';
import { relativeError } from './signals.ts';

/** Runs a block whole and in random-sized pieces, insists on equal bits and tags, and gives its `out`. */
export async function wholeAndInPieces(block, options) {
  const [whole, cut] = [
    await runBlock(block, options),
    await runBlock(block, { ...options, pieces: 'random' }),
  ];
  const [expected, actual] = [whole, cut].map(({ outputs }) => [outputs.out.data].flat());
  expect(actual.map((data, i) => relativeError(data, expected[i]))).toEqual(expected.map(() => 0));
  expect(cut.outputs.out.tags).toEqual(whole.outputs.out.tags);
  return { ...whole.outputs.out, warnings: whole.warnings };
}
