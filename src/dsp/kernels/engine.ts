import { KERNELS_BASE64, type Kernels } from './generated.ts';

const PAGE_BYTES = 65_536;
const MOST_PAGES = 32_767; // just under 2 GiB, so that every address is a positive int32
const FEWEST_PAGES = 1024;

/**
 * Growing a WebAssembly memory detaches every view of it, so the whole address range is reserved at
 * once. The operating system backs a page only when it is first touched.
 */
function reserveMemory(pages: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (error) {
    if (pages <= FEWEST_PAGES) throw error;
    return reserveMemory(pages >> 1);
  }
}

const memory = reserveMemory(MOST_PAGES);
const binary = Uint8Array.from(atob(KERNELS_BASE64), (character) => character.charCodeAt(0));

/** The one memory of this thread that kernels can address. */
export const kernelMemory: ArrayBuffer = memory.buffer;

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
