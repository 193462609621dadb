/** One radio, from opening to closing. */
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { type Direction, noCounts, type RadioSettings, type Readback, type Tuning } from '../protocol.ts';
import type { Abilities, Device } from './device.ts';
import { Receiver, type ReceiverOutput } from './receiver.ts';
import { SampleClock } from './sample-clock.ts';
import { SampleQueue } from './sample-queue.ts';
import { type Hole, Transmitter } from './transmitter.ts';

/** Time for both streams to be set going, and for an oscillator with no sensor to settle. */
const START_IN_S = 0.2;
const LOCKING_MS = 1000;
const CLOCK_WATCH_MS = 20;
const TURN_MS = 1;
const HEARTBEAT_MS = 100;
/** When all is done, the streams rest for about this many samples, within limits. */
const RESTING_SAMPLES = 2048;
const LONGEST_REST_MS = 5;

export interface SessionOutput {
  send: ReceiverOutput['send'];
  /** Bytes that the flowgraph has not read. */
  backlog(): number;
}

function tuningsOf({ rx, tx }: RadioSettings): [Direction, Tuning][] {
  return Object.entries({ rx, tx }).filter((entry): entry is [Direction, Tuning] => entry[1] !== undefined);
}

function checkAbilities(
  { hardware, channels, isFullDuplex, hasClock }: Abilities,
  settings: RadioSettings,
): void {
  const radio = hardware ? `the radio (${hardware})` : 'the radio';
  for (const [direction, { channel }] of tuningsOf(settings)) {
    const [verb, only] = direction === 'tx' ? ['transmit', 'receive'] : ['receive', 'transmit'];
    const count = channels[direction];
    if (count === 0) throw new Error(`${radio} is ${only}-only: it cannot ${verb}`);
    if (channel >= count)
      throw new Error(`${radio} cannot ${verb} on channel ${channel}: its last is ${count - 1}`);
  }
  if (!settings.rx || !settings.tx) return;
  const advice = 'It can still serve as an sdr-source or an sdr-sink.';
  if (!isFullDuplex)
    throw new Error(`${radio} is half duplex: it cannot receive while it transmits. ${advice}`);
  if (!hasClock)
    throw new Error(`${radio} has no hardware time, without which range cannot be measured. ${advice}`);
}

export class Session {
  readonly queue = new SampleQueue();
  readonly #device: Device;
  readonly #settings: RadioSettings;
  readonly #output: SessionOutput;
  readonly #counts = noCounts();
  #rateHz = 0;
  #hasClock = false;
  #receiveSamples = Infinity;
  #reportedSamples = 0;
  /** It stops when a driver holds the thread. */
  readonly #heartbeat = setInterval(() => this.#output.backlog() === 0 && this.#report(), HEARTBEAT_MS);
  /** In the order of closing. */
  readonly #opened: { close(): void }[];
  #transmitter?: Transmitter;
  #receiver?: Receiver;

  constructor(device: Device, settings: RadioSettings, output: SessionOutput) {
    this.#device = device;
    this.#settings = settings;
    this.#output = output;
    this.#opened = [device];
  }

  tune(): Readback {
    const [device, settings] = [this.#device, this.#settings];
    const { abilities } = device;
    checkAbilities(abilities, settings);
    if (settings.clockSource !== undefined) device.setClockSource(settings.clockSource);
    for (const [direction, tuning] of tuningsOf(settings)) device.tune(direction, tuning);
    // Only now, because setting one direction can change the other.
    const tuned = tuningsOf(settings).map(
      ([name, { channel }]) => [name, device.readBack(name, channel)] as const,
    );
    const [rateHz, otherHz = rateHz] = tuned.map(([, { sampleRateHz }]) => sampleRateHz);
    if (!(rateHz > 0)) throw new Error(`the radio gives its sample rate as ${rateHz}`);
    if (Math.abs(otherHz / rateHz - 1) > 1e-12) {
      throw new Error(
        `the radio receives at ${rateHz} S/s but transmits at ${otherHz} S/s. Ask for a sample rate that ` +
          `both can do, such as ${Math.max(rateHz, otherHz)}.`,
      );
    }
    this.#rateHz = rateHz;
    this.#hasClock = abilities.hasClock;
    return { hardware: abilities.hardware, ...Object.fromEntries(tuned) };
  }

  end(receiveSamples: number): void {
    this.queue.isEnded = true;
    this.#receiveSamples = receiveSamples;
  }

  /** Streams to the end, or until the session is closed. */
  async stream(): Promise<void> {
    const { queue } = this;
    const bufferSamples = this.#settings.bufferS * this.#rateHz;
    if (this.#settings.tx) queue.reserve(bufferSamples);
    await this.#waitForLock();
    // A radio may tell the time by the last packet that it received, so a transmitter by itself cannot go by that.
    if (this.#isOpen && this.#hasClock && !this.#settings.rx) this.#hasClock = await this.#isClockRunning();
    if (!this.#hasClock) await sleep(1000 * START_IN_S);
    while (this.#isOpen && this.#settings.tx && !queue.isEnded && queue.length < bufferSamples - 1)
      await sleep(1);
    if (!this.#isOpen) return;
    this.#startStreams();
    const restMs = Math.min(LONGEST_REST_MS, (1000 * RESTING_SAMPLES) / this.#rateHz);
    const [transmitter, receiver] = [this.#transmitter, this.#receiver];
    while (this.#isOpen && ![transmitter, receiver].every((side) => side?.isFinished ?? true)) {
      if (receiver) receiver.total = this.#receiveSamples;
      const maySend = transmitter?.turn(performance.now() + TURN_MS);
      const mayReceive = receiver?.turn(performance.now() + TURN_MS, transmitter?.frontier);
      if (queue.taken - this.#reportedSamples > bufferSamples / 16) this.#report();
      await (maySend || mayReceive ? nextTurn() : sleep(restMs));
    }
    this.#report();
  }

  /** The transmitter first and the device last, each whatever became of the one before. */
  close(): void {
    clearInterval(this.#heartbeat);
    for (const part of this.#opened.splice(0)) {
      try {
        part.close();
      } catch (error) {
        console.error(String(error));
      }
    }
  }

  get #isOpen(): boolean {
    return this.#opened.length > 0;
  }

  #report(): void {
    this.#reportedSamples = this.queue.taken;
    this.#output.send({ type: 'status', takenSamples: this.queue.taken, counts: this.#counts });
  }

  async #isClockRunning(): Promise<boolean> {
    const beforeNs = this.#device.timeNs();
    await sleep(CLOCK_WATCH_MS);
    return this.#isOpen && this.#device.timeNs() !== beforeNs;
  }

  async #waitForLock(): Promise<void> {
    const deadlineMs = performance.now() + LOCKING_MS;
    for (const [direction, { channel }] of tuningsOf(this.#settings)) {
      while (this.#isOpen && !this.#device.isLocked(direction, channel)) {
        if (performance.now() > deadlineMs)
          throw new Error('the radio’s oscillator does not lock at this frequency');
        await sleep(10);
      }
    }
  }

  #startStreams(): void {
    const [device, counts, { rx, tx, bufferS, timeoutS }] = [this.#device, this.#counts, this.#settings];
    const receiveStream = rx && device.openReceiver(rx.channel);
    if (receiveStream) this.#opened.unshift(receiveStream);
    const transmitStream = tx && device.openTransmitter(tx.channel);
    if (transmitStream) this.#opened.unshift(transmitStream);
    if (this.#hasClock) device.resetClock();
    const clock = new SampleClock(device, this.#hasClock, this.#rateHz, START_IN_S);
    this.#output.send({ type: 'started', utcMs: clock.startUtcMs });
    const options = { timeoutS, holes: rx && tx && ([] as Hole[]) };
    if (transmitStream) {
      this.#transmitter = new Transmitter(transmitStream, this.queue, clock, counts, options);
      this.#opened[0] = this.#transmitter;
    }
    if (receiveStream) {
      // A loop never holds more than was sent, so only a receiver by itself needs a limit.
      const mostBytes = tx ? Infinity : 2 ** 17 + 8 * clock.samplesIn(bufferS);
      const output = { send: this.#output.send, isFull: () => this.#output.backlog() > mostBytes };
      this.#receiver = new Receiver(receiveStream, output, clock, counts, options);
    }
  }
}
