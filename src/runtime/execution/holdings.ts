import type { DataBuffer } from '../streams.ts';
import type { BufferPool, Slot } from './buffer-pool.ts';

function slotOf(data: Float32Array, slots: readonly Slot[]): Slot | undefined {
  for (let i = 0; i < slots.length; i++) if (slots[i].contains(data)) return slots[i];
  return undefined;
}

/** The pooled arrays that one block holds, so that its author never has to free any. */
export class Holdings {
  readonly #pool: BufferPool;
  /** Allocated and not yet sent. */
  readonly #allocated: Slot[] = [];
  /** Sent just now. They stay valid until every port of the same emission has had them. */
  readonly #sent: Slot[] = [];
  readonly #inputs: Slot[] = [];

  constructor(pool: BufferPool) {
    this.#pool = pool;
  }

  allocate(floats: number): Float32Array {
    const slot = this.#pool.take(floats);
    this.#allocated.push(slot);
    return slot.view(floats);
  }

  reuse({ data }: DataBuffer): Float32Array {
    return slotOf(data, this.#inputs)?.holders === 1 ? data : this.allocate(data.length);
  }

  holdInput(slot: Slot | undefined): void {
    if (slot) this.#inputs.push(slot);
  }

  releaseInputs(): void {
    while (this.#inputs.length > 0) this.#inputs.pop()?.release();
  }

  /** The pooled form of an array about to be sent. Any other array is copied, and so stays the block's own. */
  forSending(data: Float32Array): { data: Float32Array; slot: Slot } {
    const allocated = slotOf(data, this.#allocated);
    if (allocated) {
      this.#allocated[this.#allocated.indexOf(allocated)] = this.#allocated[this.#allocated.length - 1];
      this.#allocated.pop();
      this.#sent.push(allocated);
    }
    const slot = allocated ?? slotOf(data, this.#sent) ?? slotOf(data, this.#inputs);
    if (slot) return { data, slot };
    const copy = this.allocate(data.length);
    copy.set(data);
    return this.forSending(copy);
  }

  releaseSent(): void {
    while (this.#sent.length > 0) this.#sent.pop()?.release();
  }
}
