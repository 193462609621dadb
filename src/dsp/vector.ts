/** Element-wise SIMD maths on arrays in kernel memory. `target` may be one of the sources. */
import { address, kernels } from './kernels/engine.ts';

/** The address of an array that must hold at least `floats` values. */
export function checkRoom(array: Float32Array, floats: number): number {
  if (array.length < floats) throw new RangeError(`an array of ${array.length} values needs ${floats}`);
  return address(array);
}

export function scale(target: Float32Array, source: Float32Array, factor: number): void {
  kernels.scale(checkRoom(target, source.length), address(source), source.length, factor);
}

/** target = base + factor × source */
export function addScaled(target: Float32Array, base: Float32Array, source: Float32Array, factor = 1): void {
  const floats = source.length;
  kernels.addScaled(checkRoom(target, floats), checkRoom(base, floats), address(source), floats, factor);
}

export function multiplyReal(target: Float32Array, a: Float32Array, b: Float32Array): void {
  kernels.multiplyReal(checkRoom(target, a.length), address(a), checkRoom(b, a.length), a.length);
}

export function multiplyComplex(target: Float32Array, a: Float32Array, b: Float32Array): void {
  kernels.multiplyComplex(checkRoom(target, a.length), address(a), checkRoom(b, a.length), a.length / 2);
}

/** One |z|² in `target` for each complex value of `source`. */
export function squaredMagnitude(target: Float32Array, source: Float32Array): void {
  kernels.squaredMagnitude(checkRoom(target, source.length / 2), address(source), source.length / 2);
}

/** The index of the first NaN or infinity, or −1. */
export function findNonFinite(source: Float32Array): number {
  return kernels.findNonFinite(address(source), source.length);
}

/** Gives each real sample an imaginary part of zero. `target` may not be `source`. */
export function realToComplex(target: Float32Array, source: Float32Array): void {
  kernels.realToComplex(checkRoom(target, 2 * source.length), address(source), source.length);
}

export function realPart(target: Float32Array, source: Float32Array): void {
  kernels.pickSamples(checkRoom(target, source.length / 2), address(source), 8, source.length / 2, false);
}

/** NaN if any value is. */
export function largestAbsolute(source: Float32Array): number {
  return kernels.largestAbsolute(address(source), source.length);
}
