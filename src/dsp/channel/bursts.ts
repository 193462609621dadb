import { address, kernels } from '../kernels/engine.ts';

/** Fewer zeros than this are carried with the signal around them. */
const SHORTEST_SILENCE = 16;

/** Calls `use` on each run of complex samples between silences, cut wherever `limitAfter` says. */
export function forEachRun(
  samples: Float32Array,
  use: (run: Float32Array, offset: number) => void,
  limitAfter: (offset: number) => number = () => Number.POSITIVE_INFINITY,
): void {
  const source = address(samples);
  const length = samples.length / 2;
  let start = kernels.findSignal(source, 0, length);
  while (start < length) {
    const end = kernels.findSilence(source, start, Math.min(length, limitAfter(start)), SHORTEST_SILENCE);
    use(samples.subarray(2 * start, 2 * end), start);
    start = kernels.findSignal(source, end, length);
  }
}
