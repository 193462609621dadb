/**
 * Sends the queue as one long timed burst. After a late start or an underflow a radio sends what it holds at
 * the wrong time, which would move every echo. So the burst is ended, and another is timed afresh.
 */
import type { StreamCounts } from '../protocol.ts';
import type { TransmitFault, TransmitStream } from './device.ts';
import type { SampleClock } from './sample-clock.ts';
import type { SampleQueue } from './sample-queue.ts';
import { StallTimer } from './stall-timer.ts';

/** How far ahead of its clock the radio is fed, if it holds that much. It bounds what is sent after a stop. */
const LEAD_S = 0.3;
const RESTART_S = 0.1;
/** With nothing queued, the burst is ended while the radio still has this much to send. */
const RESERVE_S = 0.02;
/** How long after the end of a burst its reports may still come. */
const SETTLING_S = 0.05;
/** Some radios hold their last sample as a carrier. */
const CLOSING_ZEROS = 64;
const STOPPING_MS = 1000;
/** UHD's adapter for SoapySDR can report for ever. */
const MOST_REPORTS_A_TURN = 32;

/** Samples of the loop that hold nothing, or something misplaced. `to` is Infinity until that is over. */
export interface Hole {
  readonly from: number;
  to: number;
}

export interface TransmitterOptions {
  readonly timeoutS: number;
  /** If a receiver shares the clock, late samples are dropped and noted here. Otherwise they are sent late. */
  readonly holes?: Hole[];
}

export class Transmitter {
  readonly #stream: TransmitStream;
  readonly #queue: SampleQueue;
  readonly #clock: SampleClock;
  readonly #counts: StreamCounts;
  readonly #options: TransmitterOptions;
  readonly #stall: StallTimer;
  #phase: 'starting' | 'sending' | 'closing' | 'settling' | 'idle' = 'starting';
  /** When the next sample is due, and when the last burst began. */
  #next = 0;
  #burstStart = 0;
  #zerosLeft = 0;
  /** One fault brings many reports, which are counted once. */
  #hasFaulted = false;

  constructor(
    stream: TransmitStream,
    queue: SampleQueue,
    clock: SampleClock,
    counts: StreamCounts,
    options: TransmitterOptions,
  ) {
    this.#stream = stream;
    this.#queue = queue;
    this.#clock = clock;
    this.#counts = counts;
    this.#options = options;
    this.#stall = new StallTimer(options.timeoutS);
  }

  get isFinished(): boolean {
    return this.#phase === 'idle' && this.#queue.isEnded && this.#queue.length === 0;
  }

  /** How far a receiver may read. A software radio whose clock moves as it is read would otherwise run ahead. */
  get frontier(): number {
    if (this.#phase !== 'starting' && this.#phase !== 'sending') return Infinity;
    const shortfall = this.#queue.isEnded ? 0 : this.#clock.samplesIn(2 * RESERVE_S) - this.#queue.length;
    return this.#next - Math.max(0, shortfall);
  }

  /** Does what can be done until `deadlineMs`, and says whether more could be done at once. */
  turn(deadlineMs: number): boolean {
    const { taken } = this.#queue;
    this.#readReports();
    let isBusy = this.#step();
    while (isBusy && performance.now() < deadlineMs) isBusy = this.#step();
    const hasWork = this.#queue.length > 0 || this.#phase === 'closing' || this.#phase === 'settling';
    this.#stall.check(hasWork && this.#queue.taken === taken, () => 'the radio has taken no samples');
    return isBusy;
  }

  /** Ends an open burst, and closes the stream. */
  close(): void {
    try {
      if (this.#phase === 'sending') this.#endBurst();
      const deadlineMs = performance.now() + STOPPING_MS;
      while (this.#phase === 'closing' && performance.now() < deadlineMs) this.#writeZeros();
    } finally {
      this.#stream.close();
    }
  }

  #step(): boolean {
    if (this.#phase === 'closing') return this.#writeZeros();
    if (this.#phase === 'settling') {
      if (this.#clock.now() > this.#next + this.#clock.samplesIn(SETTLING_S)) this.#phase = 'idle';
      return false;
    }
    if (this.#phase === 'idle') return this.#restart();
    if (this.#queue.isEnded && this.#queue.length === 0) this.#endBurst();
    else if (this.#isBehind()) this.#fault(this.#phase === 'starting' ? 'late' : 'underflow', this.#next);
    else return this.#writeSamples();
    return true;
  }

  #isBehind(): boolean {
    const due = this.#next - (this.#queue.length === 0 ? this.#clock.samplesIn(RESERVE_S) : 0);
    return this.#clock.isHardware && this.#clock.now() > due && this.#clock.exactNow() > due;
  }

  #writeSamples(): boolean {
    const clock = this.#clock;
    const isAhead = clock.isHardware && this.#next > clock.now() + clock.samplesIn(LEAD_S);
    if (this.#queue.length === 0 || isAhead) return false;
    const isFirst = this.#phase === 'starting';
    const timeNs = isFirst && clock.isHardware ? clock.timeNsOf(this.#next) : undefined;
    const samples = this.#queue.peek(Math.min(this.#stream.mtu, clock.samplesIn(RESERVE_S)));
    const written = this.#stream.write(samples, { isFirst, isLast: false, timeNs });
    if (typeof written === 'string') this.#fault(written, this.#burstStart);
    if (typeof written === 'string' || written === 0) return false;
    this.#phase = 'sending';
    this.#queue.drop(written);
    this.#next += written;
    return true;
  }

  #writeZeros(): boolean {
    const count = Math.min(this.#zerosLeft, this.#stream.mtu);
    const marks = { isFirst: false, isLast: count === this.#zerosLeft };
    const written = this.#stream.write(new Float32Array(2 * count), marks);
    this.#zerosLeft -= typeof written === 'string' ? 0 : written;
    if (this.#zerosLeft === 0 || written === 'late') this.#phase = 'settling';
    return typeof written === 'number' && written > 0;
  }

  #endBurst(): void {
    // A radio with no clock, such as the HackRF, holds samples back until it has a whole transfer.
    this.#zerosLeft = CLOSING_ZEROS + (this.#clock.isHardware ? 0 : this.#stream.mtu);
    this.#phase = this.#phase === 'starting' ? 'settling' : 'closing';
  }

  #readReports(): void {
    for (let reports = 0; reports < MOST_REPORTS_A_TURN; reports++) {
      const report = this.#stream.nextReport();
      if (report === undefined) return;
      // When it went wrong is not reliably told, so all of the burst that is still to be heard is suspect.
      if (report !== 'other') this.#fault(report, this.#burstStart);
    }
  }

  #fault(fault: TransmitFault, from: number): void {
    if (this.#hasFaulted) return;
    this.#counts[fault === 'late' ? 'lateBursts' : 'underflows']++;
    if (!this.#clock.isHardware) return;
    this.#hasFaulted = true;
    this.#options.holes?.push({ from, to: Infinity });
    if (this.#phase === 'starting' || this.#phase === 'sending') this.#endBurst();
  }

  #restart(): boolean {
    const [queue, { holes, timeoutS }] = [this.#queue, this.#options];
    if (queue.length === 0) return false;
    const start = this.#clock.exactNow() + this.#clock.samplesIn(RESTART_S);
    if (holes) {
      const dropped = Math.max(0, Math.min(queue.length, start - this.#next));
      queue.drop(dropped);
      this.#counts.unsentSamples += dropped;
      this.#next += dropped;
      if (start - this.#next > this.#clock.samplesIn(timeoutS)) {
        throw new Error(`the flowgraph is ${timeoutS} s behind the radio. Lower the sample rate.`);
      }
      if (queue.length === 0) return false;
      for (const hole of holes) hole.to = Math.min(hole.to, this.#next);
    } else {
      this.#next = start;
    }
    this.#burstStart = this.#next;
    this.#hasFaulted = false;
    this.#phase = 'starting';
    return true;
  }
}
