import { kernelMemory } from '../../dsp/kernels/engine.ts';
import { freeRegion, type Region, reserveRegion } from '../../dsp/kernels/heap.ts';

/** One reusable array, and a count of the blocks and queues that hold it. */
export class Slot {
  readonly bytes: number;
  holders = 0;
  readonly #address: number;
  readonly #idle: Slot[];
  /** Making a view costs as much as a small block's work, and the next is mostly as long as the last. */
  #view: Float32Array;

  constructor(region: Region, floats: number, idle: Slot[]) {
    this.bytes = 4 * floats;
    this.#address = region.address;
    this.#idle = idle;
    this.#view = new Float32Array(kernelMemory, region.address, floats);
  }

  view(floats: number): Float32Array {
    if (this.#view.length !== floats) this.#view = new Float32Array(kernelMemory, this.#address, floats);
    return this.#view;
  }

  contains(view: Float32Array): boolean {
    if (view === this.#view) return true;
    const offset = view.byteOffset - this.#address;
    return offset >= 0 && offset + view.byteLength <= this.bytes && view.buffer === kernelMemory;
  }

  release(): void {
    if (--this.holders === 0) this.#idle.push(this);
  }
}

/** Sizes come in four steps an octave, so that arrays of about one size can stand in for each other. */
function sizeClassOf(floats: number): number {
  const step = Math.max(16, (2 ** 29) >> Math.clz32(floats));
  return Math.max(1, Math.ceil(floats / step)) * step;
}

/** The sample buffers of one run. The one released last is taken first, while it is still in the cache. */
export class BufferPool {
  readonly #idleBySize = new Map<number, Slot[]>();
  readonly #regions: Region[] = [];

  take(floats: number): Slot {
    const size = sizeClassOf(floats);
    let idle = this.#idleBySize.get(size);
    if (!idle) {
      idle = [];
      this.#idleBySize.set(size, idle);
    }
    const slot = idle.pop() ?? this.#newSlot(size, idle);
    slot.holders = 1;
    return slot;
  }

  close(): void {
    for (const region of this.#regions.splice(0)) freeRegion(region);
  }

  #newSlot(size: number, idle: Slot[]): Slot {
    const region = reserveRegion(4 * size);
    this.#regions.push(region);
    return new Slot(region, size, idle);
  }
}
