import { KERNELS_BASE64, type Kernels } from './generated.ts';

const PAGE_BYTES = 65_536;
const MOST_PAGES = 32_767; // just under 2 GiB, so that every address is a positive int32
const FEWEST_PAGES = 1024;

const memory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES });
const binary = Buffer.from(KERNELS_BASE64, 'base64');

/** The one memory of this thread that kernels can address, once the heap has reserved it. */
export let kernelMemory: ArrayBuffer;

/**
 * Growing a WebAssembly memory detaches every view of it, so the whole address range is reserved at once. The
 * system backs only the pages that are touched. It waits for its first use, as it sets off a garbage collection.
 */
export function reserveMemory(pages = MOST_PAGES): ArrayBuffer {
  try {
    memory.grow(pages - 1);
    kernelMemory = memory.buffer;
    return kernelMemory;
  } catch (error) {
    if (pages <= FEWEST_PAGES) throw error;
    return reserveMemory(pages >> 1);
  }
}

/** The kernels' own constants lie below this address. */
export const FIRST_FREE_ADDRESS = PAGE_BYTES;

/** The SIMD kernels. They take the {@link address} of each array. */
export const kernels = new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory } })
  .exports as unknown as Kernels;

export function address(array: ArrayBufferView): number {
  if (array.buffer !== kernelMemory) {
    throw new TypeError('a SIMD kernel needs an array from an Arena or from an output port’s allocate()');
  }
  return array.byteOffset;
}
