import { param } from '../../runtime/params.ts';
import type { DataBuffer } from '../../runtime/streams.ts';

export const shownScanParam = param.integer({
  description: 'The scan to show, from 0. The last by default.',
  minimum: 0,
  optional: true,
});

/** Keeps a copy of one matrix of a stream: that of the `wanted` scan, or else the last. */
export class KeptMatrix {
  scan: number | undefined;
  data = new Float32Array(0);
  readonly #wanted?: number;
  #lastSeen: number | undefined;

  constructor(wanted?: number) {
    this.#wanted = wanted;
  }

  offer({ index, data }: DataBuffer): void {
    this.#lastSeen = index;
    if (this.#wanted !== undefined && index !== this.#wanted) return;
    if (this.data.length === 0) this.data = new Float32Array(data.length);
    this.data.set(data);
    this.scan = index;
  }

  /** Why there is nothing to show. */
  absence(): string {
    if (this.#lastSeen === undefined) return 'there is nothing to show, because no scan arrived';
    return `scan ${this.#wanted} never arrived; the last was scan ${this.#lastSeen}`;
  }
}
