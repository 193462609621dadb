/** A radio with a cable from its transmitter to its receiver. It keeps real time, so it can overflow and be late. */
import { phasors } from '../../dsp/complex.ts';
import { dbToAmplitudeRatio } from '../../dsp/units.ts';
import { suggestName } from '../../suggest.ts';
import { parseArgs } from '../device-name.ts';
import type { Direction, Tuned, Tuning } from '../protocol.ts';
import type { Backend, Device, Reading, ReceiveStream, TransmitFault, TransmitStream } from './device.ts';

const HARDWARE = 'Simulated radio';
const MTU = 8192;
const MOST_RATE_HZ = 50e6;
const RECEIVE_BUFFER_S = 1;
/** With the transmitter unused, the receiver hears a tone an eighth of its rate above its frequency. */
const TONE_PERIOD_SAMPLES = 8;
const TONE_AMPLITUDE = 0.1;

/** `delay` is the loop's, in samples. With `clockHz`, rates are that over a whole number, as on a USRP. */
const DEFAULTS = { delay: 0, lossDb: 0, clockHz: 0 };

function optionsOf(args: string): typeof DEFAULTS {
  const given = Object.entries(parseArgs(args)).map(([key, text]) => {
    if (!Object.hasOwn(DEFAULTS, key)) {
      throw new Error(`the simulated radio has no "${key}". ${suggestName(key, Object.keys(DEFAULTS))}`);
    }
    const isValid = text !== '' && (key === 'delay' ? Number.isInteger : Number.isFinite)(Number(text));
    if (isValid && Number(text) >= 0) return [key, Number(text)];
    throw new Error(`${key} must be a ${key === 'delay' ? 'whole ' : ''}number from 0 up, not "${text}"`);
  });
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}

function amplified(samples: Float32Array, gain: number): Float32Array {
  const copy = samples.slice();
  for (let i = 0; gain !== 1 && i < copy.length; i++) copy[i] = Math.max(-1, Math.min(1, gain * copy[i]));
  return copy;
}

class SimulatedDevice implements Device {
  readonly abilities = { hardware: HARDWARE, channels: { rx: 1, tx: 1 }, isFullDuplex: true, hasClock: true };
  readonly #options: typeof DEFAULTS;
  readonly #tuned: Partial<Record<Direction, Tuned>> = {};
  readonly #epochNs = process.hrtime.bigint();
  /** What is in the cable, by the tick at which it arrives. */
  readonly #inFlight: { tick: number; samples: Float32Array }[] = [];
  #rateHz = 1;

  constructor(args: string) {
    this.#options = optionsOf(args);
  }

  setClockSource(): void {}
  resetClock(): void {}
  close(): void {}

  tune(direction: Direction, { sampleRateHz, frequencyHz, gainDb = 0 }: Tuning): void {
    const { clockHz } = this.#options;
    const wantedHz = Math.min(sampleRateHz, MOST_RATE_HZ);
    this.#rateHz = clockHz ? clockHz / Math.max(1, Math.round(clockHz / wantedHz)) : wantedHz;
    this.#tuned[direction] = { sampleRateHz: this.#rateHz, frequencyHz, gainDb };
  }

  readBack(direction: Direction): Tuned {
    return this.#tuned[direction] as Tuned;
  }

  isLocked(): boolean {
    return true;
  }

  timeNs(): bigint {
    return process.hrtime.bigint() - this.#epochNs;
  }

  openReceiver(): ReceiveStream {
    const amplitude = Math.min(1, TONE_AMPLITUDE * dbToAmplitudeRatio(this.#tuned.rx?.gainDb ?? 0));
    const turning = phasors(MTU + TONE_PERIOD_SAMPLES, (n) => (2 * Math.PI * n) / TONE_PERIOD_SAMPLES);
    const tone = Float32Array.from(turning, (value) => amplitude * value);
    let [first, next] = [0, 0];
    const read = (target: Float32Array): Reading => {
      const waiting = this.#tickAt() - next;
      if (waiting > RECEIVE_BUFFER_S * this.#rateHz) {
        next += waiting;
        return { count: 0, fault: 'overflow' };
      }
      const count = Math.min(target.length / 2, waiting);
      if (count <= 0) return { count: 0 };
      const timeNs = BigInt(Math.round((1e9 * next) / this.#rateHz));
      if (this.#tuned.tx) this.#hearCable(target.subarray(0, 2 * count), next);
      else target.set(tone.subarray(2 * ((next - first) % TONE_PERIOD_SAMPLES)).subarray(0, 2 * count));
      next += count;
      return { count, timeNs };
    };
    const start = (timeNs?: bigint): boolean => {
      first = next = this.#tickAt(timeNs);
      return true;
    };
    return { mtu: MTU, start, read, close() {} };
  }

  openTransmitter(): TransmitStream {
    const { rx, tx } = this.#tuned;
    const gain = dbToAmplitudeRatio((rx?.gainDb ?? 0) + (tx?.gainDb ?? 0) - this.#options.lossDb);
    const reports: TransmitFault[] = [];
    let next = 0;
    return {
      mtu: MTU,
      write: (samples, { timeNs }) => {
        if (timeNs !== undefined) next = this.#tickAt(timeNs);
        const now = this.#tickAt();
        if (next < now) reports.push(timeNs === undefined ? 'underflow' : 'late');
        next = Math.max(next, now);
        if (rx) this.#inFlight.push({ tick: next + this.#options.delay, samples: amplified(samples, gain) });
        next += samples.length / 2;
        return samples.length / 2;
      },
      nextReport: () => reports.shift(),
      close() {},
    };
  }

  #tickAt(timeNs = this.timeNs()): number {
    return Math.round((Number(timeNs) * this.#rateHz) / 1e9);
  }

  #hearCable(target: Float32Array, first: number): void {
    const end = first + target.length / 2;
    target.fill(0);
    while (this.#inFlight[0]?.tick < end) {
      const { tick, samples } = this.#inFlight[0];
      const part = samples.subarray(2 * Math.max(0, first - tick), 2 * (end - tick));
      target.set(part, 2 * Math.max(0, tick - first));
      if (tick + samples.length / 2 > end) return;
      this.#inFlight.shift();
    }
  }
}

export function loadSimulated(): Backend {
  return { find: () => [{ label: HARDWARE }], open: (args) => new SimulatedDevice(args) };
}
