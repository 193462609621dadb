import { kernelMemory } from './engine.ts';
import { freeRegion, type Region, reserveRegion } from './heap.ts';

/** Zeroed arrays that SIMD kernels can address. They all live until `release`. */
export class Arena {
  readonly #regions: Region[] = [];

  float32(length: number): Float32Array {
    const start = this.#reserve(4 * length);
    return new Float32Array(kernelMemory, start, length).fill(0);
  }

  float64(length: number): Float64Array {
    const start = this.#reserve(8 * length);
    return new Float64Array(kernelMemory, start, length).fill(0);
  }

  int32(length: number): Int32Array {
    const start = this.#reserve(4 * length);
    return new Int32Array(kernelMemory, start, length).fill(0);
  }

  float32From(values: ArrayLike<number>): Float32Array {
    const array = this.float32(values.length);
    array.set(values);
    return array;
  }

  release(): void {
    for (const region of this.#regions.splice(0)) freeRegion(region);
  }

  #reserve(bytes: number): number {
    const region = reserveRegion(bytes);
    this.#regions.push(region);
    return region.address;
  }
}
