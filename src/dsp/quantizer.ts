import { address, kernels } from './kernels/engine.ts';
import { checkRoom } from './vector.ts';

/** Rounds to the 2^bits levels of two's complement over ±`fullScale`, and returns how many values it clipped. */
export function quantize(
  target: Float32Array,
  source: Float32Array,
  bits: number,
  fullScale: number,
): number {
  const half = 2 ** (bits - 1);
  const to = checkRoom(target, source.length);
  return kernels.quantize(to, address(source), source.length, fullScale / half, -half, half - 1);
}
