/** Gives each received sample its index by the radio's clock, so that a loss is a gap and moves nothing. */
import type { Reply, StreamCounts } from '../protocol.ts';
import type { Reading, ReceiveFault, ReceiveStream } from './device.ts';
import type { SampleClock } from './sample-clock.ts';
import { StallTimer } from './stall-timer.ts';
import type { Hole } from './transmitter.ts';

const BATCH_SAMPLES = 16_384;
const BATCH_MS = 20;
const CAUGHT_UP_S = 5e-4;
/** A timestamp this far ahead of the computer's clock is a jump, and not a loss. */
const LONGEST_JUMP_S = 60;

export interface ReceiverOutput {
  send(content: Reply | Float32Array): void;
  /** Whether the flowgraph is so far behind that samples must be dropped. */
  isFull(): boolean;
}

export interface ReceiverOptions {
  readonly timeoutS: number;
  /** The transmitter's, if one shares the clock. No index is then ever estimated. */
  readonly holes?: Hole[];
}

export class Receiver {
  /** How many samples are wanted in all. */
  total = Infinity;
  readonly #stream: ReceiveStream;
  readonly #output: ReceiverOutput;
  readonly #clock: SampleClock;
  readonly #counts: StreamCounts;
  readonly #holes?: Hole[];
  readonly #stall: StallTimer;
  readonly #packet: Float32Array;
  /** The index of the next sample that the radio will give, unless it has lost some. */
  #next = 0;
  #isPlaceKnown: boolean;
  #stamp: { timeNs: bigint; index: number };
  #hasTimestamps = false;
  #fault?: ReceiveFault;
  #isDropping = false;
  /** Samples and gaps that have been passed on, the batch included. */
  #passed = 0;
  #batch = { samples: new Float32Array(2 * BATCH_SAMPLES), count: 0, begunMs: 0 };

  constructor(
    stream: ReceiveStream,
    output: ReceiverOutput,
    clock: SampleClock,
    counts: StreamCounts,
    { timeoutS, holes }: ReceiverOptions,
  ) {
    this.#stream = stream;
    this.#output = output;
    this.#clock = clock;
    this.#counts = counts;
    this.#holes = holes;
    this.#stall = new StallTimer(timeoutS);
    this.#packet = new Float32Array(2 * stream.mtu);
    this.#stamp = { timeNs: clock.timeNsOf(0), index: 0 };
    this.#isPlaceKnown = clock.isHardware && stream.start(clock.timeNsOf(0));
    if (!this.#isPlaceKnown) stream.start();
  }

  get isFinished(): boolean {
    return this.#passed >= this.total;
  }

  /** Reads until `deadlineMs` or up to `frontier`, and says whether more could be read at once. */
  turn(deadlineMs: number, frontier = Infinity): boolean {
    const before = this.#next;
    const room = (): number =>
      this.#next < this.total ? Math.min(this.#stream.mtu, frontier - this.#next) : 0;
    let isBusy = room() > 0 && this.#read(room());
    while (isBusy && performance.now() < deadlineMs) isBusy = room() > 0 && this.#read(room());
    if (this.#next >= this.total) this.#skipTo(this.total);
    if (this.isFinished || performance.now() - this.#batch.begunMs > BATCH_MS) this.#flush();
    this.#stall.check(room() > 0 && this.#next === before, () => this.#complaint());
    return isBusy;
  }

  #flush(): void {
    const { samples, count } = this.#batch;
    if (count > 0) this.#output.send(samples.subarray(0, 2 * count));
    this.#batch.count = 0;
  }

  #read(most: number): boolean {
    const reading = this.#stream.read(this.#packet.subarray(0, 2 * most));
    const first = reading.count > 0 ? this.#placeOf(reading) : undefined;
    if (first !== undefined) {
      this.#fault = undefined;
      this.#isPlaceKnown = true;
      this.#next = first + reading.count;
      if (this.#hasTimestamps) this.#clock.notePassed(this.#next);
      this.#pass(first, this.#next);
    }
    if (reading.fault) {
      if (!this.#fault) this.#counts.overflows++;
      if (reading.fault === 'stopped' && this.#fault !== 'stopped') this.#stream.start();
      this.#fault = reading.fault;
      this.#isPlaceKnown = false;
    }
    // Some drivers give whatever has come since the last read, and reading on would spin on a few samples.
    const hasCaughtUp =
      2 * reading.count < most && this.#clock.now() - this.#next < this.#clock.samplesIn(CAUGHT_UP_S);
    return reading.count > 0 && !hasCaughtUp;
  }

  /** The index of the first sample, or nothing if only a later timestamp can tell where the stream is. */
  #placeOf({ count, timeNs }: Reading): number | undefined {
    const clock = this.#clock;
    if (timeNs === undefined) {
      if (this.#isPlaceKnown) return this.#next;
      if (this.#hasTimestamps || this.#holes) return undefined;
      if (!this.#fault) return 0;
      this.#counts.estimatedGaps++;
      return Math.max(this.#next + 1, clock.now() - count);
    }
    // Some radios stamp their packets, and yet have no clock that can be read.
    if (!clock.isHardware && !this.#hasTimestamps) this.#stamp = { timeNs, index: this.#next };
    this.#hasTimestamps = true;
    const stamped = this.#stamp.index + (Number(timeNs - this.#stamp.timeNs) * clock.rateHz) / 1e9;
    const isInStep = this.#isPlaceKnown && Math.abs(stamped - this.#next) < 0.9;
    const index = isInStep ? this.#next : Math.round(stamped);
    if (index - Math.max(this.#next, clock.now()) > clock.samplesIn(LONGEST_JUMP_S)) {
      throw new Error(
        `the radio’s clock jumped ahead by ${Math.round((index - this.#next) / clock.rateHz)} s`,
      );
    }
    if (index + count <= this.#passed && this.#passed > 0) return undefined;
    if (index > Math.max(0, this.#next) && !this.#fault) this.#counts.overflows++;
    this.#stamp = { timeNs, index };
    return index;
  }

  /** Passes on the packet, but for what lies before the start, after the end or in a hole. */
  #pass(first: number, end: number): void {
    const wasDropping = this.#isDropping;
    this.#isDropping = this.#output.isFull();
    if (this.#isDropping && !wasDropping) this.#counts.overflows++;
    const last = this.#isDropping ? -Infinity : Math.min(end, this.total);
    for (let from = Math.max(first, this.#passed); from < last; ) {
      while (this.#holes && this.#holes[0]?.to <= from) this.#holes.shift();
      const hole = this.#holes?.[0] ?? { from: Infinity, to: Infinity };
      if (hole.from <= from) {
        from = hole.to;
        continue;
      }
      this.#skipTo(from);
      const batch = this.#batch;
      const to = Math.min(last, hole.from, from + BATCH_SAMPLES - batch.count);
      if (batch.count === 0) batch.begunMs = performance.now();
      batch.samples.set(this.#packet.subarray(2 * (from - first), 2 * (to - first)), 2 * batch.count);
      batch.count += to - from;
      if (batch.count === BATCH_SAMPLES) this.#flush();
      this.#passed = from = to;
    }
  }

  #skipTo(index: number): void {
    if (index <= this.#passed) return;
    this.#flush();
    this.#output.send({ type: 'gap', samples: index - this.#passed });
    this.#passed = index;
  }

  #complaint(): string {
    const report = this.#fault ? ` Its last report was "${this.#fault}".` : '';
    return `the radio has given no samples${this.#isPlaceKnown ? '' : ' with a timestamp'}.${report}`;
  }
}
