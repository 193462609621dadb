import type { Observable } from 'rxjs';
import type { DataBuffer, RecordsBuffer, StreamDescription } from '../streams.ts';
import type { Slot } from './buffer-pool.ts';

/** A buffer on its way, with the pooled array behind it. */
export type Packet =
  | { readonly buffer: DataBuffer; readonly slot: Slot }
  | { readonly buffer: RecordsBuffer; readonly slot?: undefined };

/** Lists are small, and those that bypass other threads must wait for all the scans that are there. */
const CAPACITIES = { samples: 2, matrix: 1, records: 64 };

/** How far a queue may grow to get past a stall. */
const MOST_QUEUED_BYTES = 64 * 2 ** 20;
const MOST_QUEUED_BUFFERS = 2 ** 18;
const ALWAYS_ALLOWED_BUFFERS = 8;
const TAKEN_BEFORE_COMPACTING = 32;

/** The bounded queue at the receiving end of a connection. It is what gives RxJS back-pressure. */
export class Edge {
  #packets: Packet[] = [];
  #first = 0;
  #capacity: number;
  #isComplete = false;
  /** The consumer wants no more. */
  isClosed = false;

  constructor(
    readonly name: string,
    readonly description: StreamDescription,
    readonly isPassive: boolean,
    stream: Observable<Packet>,
  ) {
    this.#capacity = CAPACITIES[description.kind];
    stream.subscribe({
      next: (packet) => {
        if (this.isClosed) return;
        if (packet.slot) packet.slot.holders++;
        this.#packets.push(packet);
      },
      complete: () => {
        this.#isComplete = true;
      },
    });
  }

  get size(): number {
    return this.#packets.length - this.#first;
  }

  get isFull(): boolean {
    return this.size >= this.#capacity;
  }

  get hasEnded(): boolean {
    return this.size === 0 && (this.#isComplete || this.isClosed);
  }

  get head(): Packet {
    return this.#packets[this.#first];
  }

  /** The caller takes over the hold on the packet's array. */
  take(): Packet {
    const packet = this.#packets[this.#first++];
    if (this.#first >= TAKEN_BEFORE_COMPACTING && this.#first >= this.size) {
      this.#packets = this.#packets.slice(this.#first);
      this.#first = 0;
    }
    return packet;
  }

  /** Takes the first `length` samples of the head, and leaves the rest of it queued. */
  takeSamples(length: number): Packet {
    const { buffer, slot } = this.head;
    if (!slot || buffer.length === length) return this.take();
    slot.holders++;
    this.#packets[this.#first] = { buffer: sliceSamples(buffer, length, buffer.length), slot };
    return { buffer: sliceSamples(buffer, 0, length), slot };
  }

  /** Makes room in a full queue, as in Parks's (1995) bounded scheduling. False at the limit. */
  grow(): boolean {
    const slots = new Set(this.#packets.slice(this.#first).map(({ slot }) => slot));
    const bytes = [...slots].reduce((total, slot) => total + (slot?.bytes ?? 0), 0);
    const isLarge = bytes >= MOST_QUEUED_BYTES || this.size >= MOST_QUEUED_BUFFERS;
    if (isLarge && this.size >= ALWAYS_ALLOWED_BUFFERS) return false;
    this.#capacity = Math.ceil(1.25 * this.size);
    return true;
  }

  close(): void {
    this.isClosed = true;
    this.discard();
  }

  discard(): void {
    while (this.size > 0) this.take().slot?.release();
  }
}

/** A view of samples `from` up to `to`, with their tags. */
export function sliceSamples(
  { index, length, data, tags }: DataBuffer,
  from: number,
  to: number,
): DataBuffer {
  const floats = data.length / length;
  return {
    index: index + from,
    length: to - from,
    data: data.subarray(floats * from, floats * to),
    tags:
      tags.length === 0 ? tags : tags.filter((tag) => tag.index >= index + from && tag.index < index + to),
  };
}
