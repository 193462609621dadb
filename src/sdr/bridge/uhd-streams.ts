import {
  type BurstMarks,
  type Reading,
  type ReceiveFault,
  type ReceiveStream,
  STREAM_TIMEOUT_S,
  type TransmitFault,
  type TransmitStream,
} from './device.ts';
import { bufferList } from './native.ts';
import { SOAPY_WRITE_FAULTS } from './soapy-streams.ts';
import { type HandlePlace, splitTime, type UhdCalls } from './uhd-calls.ts';

const START_CONTINUOUS = 'a'.charCodeAt(0);
const STOP_CONTINUOUS = 'o'.charCodeAt(0);
const MOST_DRAINED_PACKETS = 10_000;

/** By error code. 0 is none, and 1 a time-out. */
const RECEIVE_FAULTS: Readonly<Record<number, ReceiveFault>> = {
  2: 'stopped',
  4: 'stopped',
  8: 'overflow',
  12: 'stream error',
  15: 'stream error',
};

/** By event code. 4 and 32 are lost packets. */
const TRANSMIT_FAULTS: Readonly<Record<number, TransmitFault>> = {
  2: 'underflow',
  4: 'underflow',
  8: 'late',
  16: 'underflow',
  32: 'underflow',
};

export class UhdReceiveStream implements ReceiveStream {
  readonly mtu: number;
  readonly #uhd: UhdCalls;
  readonly #streamer: HandlePlace;
  readonly #metadata: HandlePlace;

  constructor(uhd: UhdCalls, streamer: HandlePlace) {
    this.#uhd = uhd;
    this.#streamer = streamer;
    this.#metadata = uhd.make('rx_metadata');
    this.mtu = uhd.size('rx_streamer_max_num_samps(void *, void *)', streamer[0]);
  }

  start(timeNs?: bigint): boolean {
    const isStarted = this.#command(START_CONTINUOUS, timeNs);
    if (isStarted || timeNs !== undefined) return isStarted;
    throw new Error(`the radio cannot start to receive: ${this.#uhd.lastError()}`);
  }

  /** One packet at a time, because only the first of several has its time given. */
  read(target: Float32Array): Reading {
    const [uhd, metadata] = [this.#uhd, this.#metadata];
    const count = uhd.size(
      'rx_streamer_recv(void *, void *, size_t, void *, double, bool, void *)',
      ...[
        this.#streamer[0],
        bufferList(uhd.library, target),
        target.length / 2,
        metadata,
        STREAM_TIMEOUT_S,
        true,
      ],
    );
    const hasTime = count > 0 && uhd.size('rx_metadata_has_time_spec(void *, void *)', metadata[0]) !== 0;
    return {
      count,
      timeNs: hasTime ? uhd.timeNs('rx_metadata_time_spec(void *, void *, void *)', metadata[0]) : undefined,
      fault: RECEIVE_FAULTS[uhd.size('rx_metadata_error_code(void *, void *)', metadata[0])],
    };
  }

  close(): void {
    try {
      this.#command(STOP_CONTINUOUS);
      const spare = new Float32Array(2 * this.mtu);
      for (let packets = 0; packets < MOST_DRAINED_PACKETS && this.read(spare).count > 0; ) packets++;
    } finally {
      this.#uhd.free('rx_streamer', this.#streamer);
      this.#uhd.free('rx_metadata', this.#metadata);
    }
  }

  #command(mode: number, timeNs?: bigint): boolean {
    const [wholeS, fractionS] = splitTime(timeNs ?? 0n);
    const command = { mode, samples: 0, isNow: timeNs === undefined, wholeS, fractionS };
    return this.#uhd.succeeds(
      'rx_streamer_issue_stream_cmd(void *, UhdStreamCommand *)',
      this.#streamer[0],
      command,
    );
  }
}

export class UhdTransmitStream implements TransmitStream {
  readonly mtu: number;
  readonly #uhd: UhdCalls;
  readonly #streamer: HandlePlace;
  readonly #report: HandlePlace;
  readonly #plainMetadata: HandlePlace;

  constructor(uhd: UhdCalls, streamer: HandlePlace) {
    this.#uhd = uhd;
    this.#streamer = streamer;
    this.#report = uhd.make('async_metadata');
    this.#plainMetadata = this.#makeMetadata({ isFirst: false, isLast: false });
    this.mtu = uhd.size('tx_streamer_max_num_samps(void *, void *)', streamer[0]);
  }

  write(samples: Float32Array, marks: BurstMarks): number | TransmitFault {
    const uhd = this.#uhd;
    const isPlain = !marks.isFirst && !marks.isLast;
    const metadata = isPlain ? this.#plainMetadata : this.#makeMetadata(marks);
    try {
      return uhd.size(
        'tx_streamer_send(void *, void *, size_t, void *, double, void *)',
        ...[
          this.#streamer[0],
          bufferList(uhd.library, samples),
          samples.length / 2,
          metadata,
          STREAM_TIMEOUT_S,
        ],
      );
    } catch (error) {
      // The adapter for SoapySDR throws the code that a module's write returns.
      const fault = SOAPY_WRITE_FAULTS[Number(String(error).match(/send\(\) = (-\d+)/)?.[1])];
      if (fault) return fault;
      throw error;
    } finally {
      if (!isPlain) uhd.free('tx_metadata', metadata);
    }
  }

  nextReport(): TransmitFault | 'other' | undefined {
    const [uhd, report] = [this.#uhd, this.#report];
    if (
      !uhd.size('tx_streamer_recv_async_msg(void *, void *, double, void *)', this.#streamer[0], report, 0)
    ) {
      return undefined;
    }
    return TRANSMIT_FAULTS[uhd.size('async_metadata_event_code(void *, void *)', report[0])] ?? 'other';
  }

  close(): void {
    this.#uhd.free('tx_streamer', this.#streamer);
    this.#uhd.free('async_metadata', this.#report);
    this.#uhd.free('tx_metadata', this.#plainMetadata);
  }

  /** It has no setters, so each start and end of a burst needs its own. */
  #makeMetadata({ isFirst, isLast, timeNs }: BurstMarks): HandlePlace {
    const metadata = new BigUint64Array(1);
    this.#uhd.call(
      'tx_metadata_make(void *, bool, int64_t, double, bool, bool)',
      ...[metadata, timeNs !== undefined, ...splitTime(timeNs ?? 0n), isFirst, isLast],
    );
    return metadata;
  }
}
