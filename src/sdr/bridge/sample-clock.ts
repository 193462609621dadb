import type { Device } from './device.ts';

/** How often the computer's clock is checked against the radio's, from which it drifts. */
const SYNC_INTERVAL_MS = 1000;

/** The radio's time as the index of a sample. Both streams count from the same sample 0. */
export class SampleClock {
  readonly rateHz: number;
  /** False if the radio has no clock, so that only the computer's is left. */
  readonly isHardware: boolean;
  readonly startUtcMs: number;
  readonly #device: Pick<Device, 'timeNs'>;
  readonly #startNs: bigint;
  #received = -Infinity;
  #synced: { index: number; atMs: number };

  constructor(device: Pick<Device, 'timeNs'>, isHardware: boolean, rateHz: number, startInS: number) {
    this.#device = device;
    this.isHardware = isHardware;
    this.rateHz = rateHz;
    const nowNs = isHardware ? device.timeNs() : 0n;
    // On a whole tick, so that the radio rounds the time of every burst the same way.
    const nowS = Number(nowNs) / 1e9;
    const waitS = isHardware ? Math.ceil((nowS + startInS) * rateHz) / rateHz - nowS : 0;
    this.#startNs = nowNs + BigInt(Math.round(1e9 * waitS));
    this.startUtcMs = Date.now() + 1000 * waitS;
    this.#synced = { index: -waitS * rateHz, atMs: performance.now() };
  }

  samplesIn(durationS: number): number {
    return Math.ceil(durationS * this.rateHz);
  }

  timeNsOf(index: number): bigint {
    return this.#startNs + BigInt(Math.round((1e9 * index) / this.rateHz));
  }

  /** The sample that is due now, mostly without asking the radio, which may be across a network. */
  now(): number {
    if (this.isHardware && performance.now() - this.#synced.atMs > SYNC_INTERVAL_MS) return this.exactNow();
    return Math.floor(this.#synced.index + ((performance.now() - this.#synced.atMs) * this.rateHz) / 1000);
  }

  exactNow(): number {
    if (!this.isHardware) return this.now();
    const told = (Number(this.#device.timeNs() - this.#startNs) * this.rateHz) / 1e9;
    const index = Math.max(told, this.#received);
    this.#synced = { index, atMs: performance.now() };
    return Math.floor(index);
  }

  /** A sample that has been received is in the past, whatever the radio says when it is asked the time. */
  notePassed(index: number): void {
    this.#received = index;
    if (index > this.now()) this.#synced = { index, atMs: performance.now() };
  }
}
