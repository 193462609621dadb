/** A radio as a flowgraph sees it: samples to send, and samples and gaps received, all counted from 0. */
import { findNonFinite, largestAbsolute } from '../dsp/vector.ts';
import { InputError } from '../errors.ts';
import { BridgeProcess } from './bridge-process.ts';
import {
  type DeviceAddress,
  type FoundRadio,
  noCounts,
  type RadioSettings,
  type Readback,
  type Reply,
} from './protocol.ts';

export const DEFAULT_BUFFER_S = 0.5;
export const DEFAULT_TIMEOUT_S = 5;
/** Opening may load firmware, so it is given this many time-outs. */
export const OPENING_TIMEOUTS = 3;

/** Beyond this, what is received waits in the bridge, which can turn it into a gap. */
const MOST_WAITING_SAMPLES = 2 ** 18;
const MOST_WAITING_PIECES = 1024;

/** Samples, or the number of those that are missing. */
export type Received = Float32Array | number;

/** How many complex samples have an I or Q beyond ±`limit`. */
export function countBeyond(samples: Float32Array, limit: number): number {
  let count = 0;
  for (let i = 0; i < samples.length; i += 2) {
    if (Math.abs(samples[i]) > limit || Math.abs(samples[i + 1]) > limit) count++;
  }
  return count;
}

export function requirePermission(allowTransmit: boolean | undefined): void {
  if (allowTransmit) return;
  throw new InputError(
    'nothing is transmitted without --allow-tx\n' +
      '    Add it once the radio is on a cable with an attenuator, or you hold a licence to radiate.',
  );
}

export async function findRadios(address: DeviceAddress, timeoutS: number): Promise<readonly FoundRadio[]> {
  let radios: readonly FoundRadio[] | undefined;
  const bridge = new BridgeProcess(OPENING_TIMEOUTS * timeoutS, (reply) => {
    if ('radios' in reply) radios = reply.radios;
  });
  try {
    bridge.send({ type: 'find', ...address });
    await bridge.until(() => radios);
    return radios ?? [];
  } finally {
    await bridge.close();
  }
}

/** What the radio makes of these settings. No stream is set up, so nothing can be transmitted. */
export async function probeRadio(settings: RadioSettings): Promise<Readback> {
  const radio = await Radio.open(settings);
  await radio.close();
  return radio.readback;
}

export class Radio {
  readback: Readback = { hardware: '' };
  counts = noCounts();
  /** When sample 0 was due. It is known before anything is received. */
  startUtcMs = 0;
  sentSamples = 0;
  clippedSamples = 0;
  /** The largest I or Q that was to be sent, where full scale is 1. */
  peak = 0;
  readonly #settings: RadioSettings;
  readonly #bridge: BridgeProcess;
  readonly #received: Received[] = [];
  #waitingSamples = 0;
  #takenSamples = 0;
  #phase: 'opening' | 'open' | 'finished' = 'opening';

  private constructor(settings: RadioSettings) {
    this.#settings = settings;
    this.#bridge = new BridgeProcess(OPENING_TIMEOUTS * settings.timeoutS, (reply) => this.#take(reply));
  }

  static async open(settings: RadioSettings): Promise<Radio> {
    const radio = new Radio(settings);
    try {
      radio.#bridge.send({ type: 'open', settings });
      await radio.#bridge.until(() => radio.#phase === 'open');
      return radio;
    } catch (error) {
      await radio.close();
      throw error;
    }
  }

  /** A transmitter waits until `bufferS` of signal has been sent, or all of it. */
  start(allowTransmit: boolean): void {
    this.#bridge.send({ type: 'start', allowTransmit });
  }

  /** `samples` are in kernel memory. Some drivers wrap what is beyond full scale, so it is clamped here. */
  send(samples: Float32Array): void {
    const peak = largestAbsolute(samples);
    if (!Number.isFinite(peak)) {
      const index = this.sentSamples + (findNonFinite(samples) >> 1);
      throw new Error(`sample ${index} is ${peak}, which cannot be transmitted`);
    }
    if (peak > 1) this.clippedSamples += countBeyond(samples, 1);
    this.peak = Math.max(this.peak, peak);
    this.sentSamples += samples.length / 2;
    this.#bridge.send(peak > 1 ? samples.map((value) => Math.max(-1, Math.min(1, value))) : samples);
  }

  /** Gives what is received until there is room to send more. */
  untilRoom(): AsyncGenerator<Received> {
    const mostQueued = this.#settings.bufferS * (this.readback.tx?.sampleRateHz ?? 0);
    return this.#receiveUntil(
      () => this.sentSamples - this.#takenSamples <= mostQueued && !this.#bridge.isBehind,
    );
  }

  /** Gives what is received until all has been sent and there are `receiveSamples` in all. */
  untilEnd(receiveSamples = 0): AsyncGenerator<Received> {
    if (receiveSamples < Infinity) this.#bridge.send({ type: 'end', receiveSamples });
    return this.#receiveUntil(() => this.#phase === 'finished');
  }

  lossError(): Error {
    const { overflows, lateBursts, underflows } = this.counts;
    return new Error(
      `most samples were lost (overflows ${overflows}, late bursts ${lateBursts}, underflows ${underflows}). ` +
        'Lower the sample rate, or close other programs.',
    );
  }

  /** Stops the transmitter and closes the radio. When it resolves, the bridge is gone. */
  close(): Promise<void> {
    return this.#bridge.close();
  }

  async *#receiveUntil(isOver: () => boolean): AsyncGenerator<Received> {
    for (;;) {
      await this.#bridge.until(() => this.#received.length > 0 || isOver());
      const piece = this.#received.shift();
      if (piece === undefined) return;
      this.#account(piece, -1);
      yield piece;
    }
  }

  #take(reply: Reply | Float32Array): void {
    if (reply instanceof Float32Array || reply.type === 'gap') {
      const piece = reply instanceof Float32Array ? reply : reply.samples;
      this.#received.push(piece);
      this.#account(piece, 1);
    } else if (reply.type === 'opened') {
      this.readback = reply.readback;
      this.#phase = 'open';
    } else if (reply.type === 'started') {
      this.startUtcMs = reply.utcMs;
      this.#bridge.silenceLimitS = this.#settings.timeoutS;
    } else if (reply.type === 'status') {
      this.counts = reply.counts;
      this.#takenSamples = reply.takenSamples;
    } else if (reply.type === 'finished') {
      this.#phase = 'finished';
    }
  }

  #account(piece: Received, sign: 1 | -1): void {
    if (piece instanceof Float32Array) this.#waitingSamples += (sign * piece.length) / 2;
    this.#bridge.holdReplies(
      this.#waitingSamples > MOST_WAITING_SAMPLES || this.#received.length > MOST_WAITING_PIECES,
    );
  }
}
