import {
  type BurstMarks,
  type Reading,
  type ReceiveFault,
  type ReceiveStream,
  STREAM_TIMEOUT_S,
  type TransmitFault,
  type TransmitStream,
} from './device.ts';
import { bufferList, type Library, type Pointer } from './native.ts';

export interface SoapyStreamSetup {
  readonly library: Library;
  readonly device: Pointer;
  readonly stream: Pointer;
  readonly mtu: number;
  /** Full scale, if the driver has only 16-bit integers. */
  readonly integerScale?: number;
}

const END_BURST = 2;
const HAS_TIME = 4;
const END_ABRUPT = 8;

const TIMEOUT = -1;
const STREAM_ERROR = -2;
const CORRUPTION = -3;
const OVERFLOW = -4;
const NOT_SUPPORTED = -5;
const TIME_ERROR = -6;
const UNDERFLOW = -7;

const TIMEOUT_US = 1e6 * STREAM_TIMEOUT_S;

const RECEIVE_FAULTS: Readonly<Record<number, ReceiveFault>> = {
  [OVERFLOW]: 'overflow',
  [TIME_ERROR]: 'stopped',
  [STREAM_ERROR]: 'stream error',
  [CORRUPTION]: 'stream error',
};

export const SOAPY_WRITE_FAULTS: Readonly<Record<number, TransmitFault>> = {
  [TIME_ERROR]: 'late',
  [UNDERFLOW]: 'underflow',
};

const REPORTED_FAULTS: Readonly<Record<number, TransmitFault>> = {
  ...SOAPY_WRITE_FAULTS,
  [STREAM_ERROR]: 'underflow',
  [CORRUPTION]: 'underflow',
};

class SoapyStream {
  readonly mtu: number;
  protected readonly setup: SoapyStreamSetup;
  /** Read and written by every call, so each sets them afresh. */
  protected readonly flags = new Int32Array(1);
  protected readonly timeNs = new BigInt64Array(1);
  protected readonly integers: Int16Array;

  constructor(setup: SoapyStreamSetup) {
    this.setup = setup;
    this.mtu = setup.mtu;
    this.integers = new Int16Array(setup.integerScale ? 2 * setup.mtu : 0);
  }

  close(): void {
    this.call('int SoapySDRDevice_deactivateStream(void *, void *, int, int64_t)', 0, 0);
    this.call('int SoapySDRDevice_closeStream(void *, void *)');
  }

  protected activate(timeNs?: bigint): number {
    const flags = timeNs === undefined ? 0 : HAS_TIME;
    return this.call(
      'int SoapySDRDevice_activateStream(void *, void *, int, int64_t, size_t)',
      flags,
      timeNs ?? 0,
      0,
    );
  }

  protected call(prototype: string, ...args: unknown[]): number {
    const { library, device, stream } = this.setup;
    return library.func(prototype)(device, stream, ...args);
  }

  protected failure(action: string, code: number): Error {
    const { func } = this.setup.library;
    const thrown = func<string>('const char *SoapySDRDevice_lastError()')();
    return new Error(
      `the radio cannot ${action}: ${thrown || func('const char *SoapySDR_errToStr(int)')(code)}`,
    );
  }
}

export class SoapyReceiveStream extends SoapyStream implements ReceiveStream {
  start(timeNs?: bigint): boolean {
    const code = this.activate(timeNs);
    if (code !== 0 && timeNs === undefined) throw this.failure('start to receive', code);
    return code === 0;
  }

  read(target: Float32Array): Reading {
    const { flags, timeNs, integers } = this;
    const { library, integerScale } = this.setup;
    flags[0] = 0;
    const count = this.call(
      'int SoapySDRDevice_readStream(void *, void *, void *, size_t, void *, void *, long)',
      ...[
        bufferList(library, integerScale ? integers : target),
        target.length / 2,
        flags,
        timeNs,
        TIMEOUT_US,
      ],
    );
    if (count < 0) {
      if (count !== TIMEOUT && !RECEIVE_FAULTS[count]) throw this.failure('receive', count);
      return { count: 0, fault: RECEIVE_FAULTS[count] };
    }
    if (integerScale) for (let i = 0; i < 2 * count; i++) target[i] = integers[i] / integerScale;
    return {
      count,
      timeNs: flags[0] & HAS_TIME ? timeNs[0] : undefined,
      fault: flags[0] & END_ABRUPT ? 'overflow' : undefined,
    };
  }
}

export class SoapyTransmitStream extends SoapyStream implements TransmitStream {
  readonly #channelMask = new BigUint64Array(1);
  #isActive = false;
  #hasReports = true;

  write(samples: Float32Array, { timeNs, isLast }: BurstMarks): number | TransmitFault {
    const { flags, integers } = this;
    const { library, integerScale } = this.setup;
    const code = this.#isActive ? 0 : this.activate();
    if (code !== 0) throw this.failure('start to transmit', code);
    this.#isActive = true;
    for (let i = 0; integerScale && i < samples.length; i++) {
      integers[i] = Math.min(integerScale - 1, Math.floor(samples[i] * integerScale + 0.5));
    }
    flags[0] = (timeNs === undefined ? 0 : HAS_TIME) | (isLast ? END_BURST : 0);
    const count = this.call(
      'int SoapySDRDevice_writeStream(void *, void *, void *, size_t, void *, int64_t, long)',
      ...[
        bufferList(library, integerScale ? integers : samples),
        samples.length / 2,
        flags,
        timeNs ?? 0,
        TIMEOUT_US,
      ],
    );
    if (count >= TIMEOUT) return Math.max(0, count);
    if (SOAPY_WRITE_FAULTS[count]) return SOAPY_WRITE_FAULTS[count];
    throw this.failure('transmit', count);
  }

  nextReport(): TransmitFault | 'other' | undefined {
    if (!this.#hasReports || !this.#isActive) return undefined;
    this.flags[0] = 0;
    const code = this.call(
      'int SoapySDRDevice_readStreamStatus(void *, void *, void *, void *, void *, long)',
      ...[this.#channelMask, this.flags, this.timeNs, 0],
    );
    this.#hasReports = code !== NOT_SUPPORTED;
    return code === TIMEOUT ? undefined : (REPORTED_FAULTS[code] ?? 'other');
  }
}
