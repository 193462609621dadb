/** USRPs, and through UHD's adapter any SoapySDR module, by the C API of UHD 4. */
import { formatArgs, parseArgs } from '../device-name.ts';
import type { Direction, Tuned, Tuning } from '../protocol.ts';
import type { Abilities, Backend, Device, ReceiveStream, TransmitStream } from './device.ts';
import { loadSoapy } from './soapy.ts';
import { type HandlePlace, UhdCalls } from './uhd-calls.ts';
import { UhdReceiveStream, UhdTransmitStream } from './uhd-streams.ts';

const AUTOMATIC = 'A'.charCodeAt(0);
const TUNE_RESULT_DOUBLES = 5;

/** The adapter invents a transmitter for a module that has none, and hides a half duplex, so SoapySDR is asked. */
function abilitiesBehindAdapter(args: string): Abilities | undefined {
  const { type, ...others } = parseArgs(args);
  if (type !== 'soapy') return undefined;
  let device: Device | undefined;
  try {
    device = loadSoapy().open(formatArgs(others));
    return device.abilities;
  } catch {
    // UHD will meet the same fault, and say what it is.
    return undefined;
  } finally {
    device?.close();
  }
}

class UhdDevice implements Device {
  readonly #uhd: UhdCalls;
  readonly #place: HandlePlace = new BigUint64Array(1);
  readonly #adapted?: Abilities;

  constructor(uhd: UhdCalls, args: string) {
    this.#uhd = uhd;
    this.#adapted = abilitiesBehindAdapter(args);
    uhd.call('usrp_make(void *, const char *)', this.#place, args);
  }

  get abilities(): Abilities {
    if (this.#adapted) return this.#adapted;
    const [rx, tx] = ['rx', 'tx'].map((direction) =>
      this.#uhd.size(`usrp_get_${direction}_num_channels(void *, void *)`, this.#handle),
    );
    const hardware = this.#uhd.text('usrp_get_mboard_name(void *, size_t, void *, size_t)', this.#handle, 0);
    return { hardware, channels: { rx, tx }, isFullDuplex: true, hasClock: true };
  }

  get #handle(): bigint {
    return this.#place[0];
  }

  setClockSource(source: string): void {
    this.#uhd.call('usrp_set_clock_source(void *, const char *, size_t)', this.#handle, source, 0);
  }

  tune(
    direction: Direction,
    { channel, sampleRateHz, frequencyHz, gainDb, antenna, bandwidthHz }: Tuning,
  ): void {
    const set = (prototype: string, value: unknown, ...more: unknown[]): void => {
      if (value === undefined) return;
      this.#uhd.call(`usrp_set_${direction}_${prototype}`, this.#handle, value, channel, ...more);
    };
    const request = {
      targetHz: frequencyHz,
      rfPolicy: AUTOMATIC,
      rfHz: 0,
      dspPolicy: AUTOMATIC,
      dspHz: 0,
      args: '',
    };
    set('rate(void *, double, size_t)', sampleRateHz);
    set('freq(void *, UhdTuneRequest *, size_t, void *)', request, new Float64Array(TUNE_RESULT_DOUBLES));
    set('antenna(void *, const char *, size_t)', antenna);
    set('bandwidth(void *, double, size_t)', bandwidthHz);
    set('gain(void *, double, size_t, const char *)', gainDb, '');
  }

  readBack(direction: Direction, channel: number): Tuned {
    const get = (prototype: string, ...more: unknown[]): number =>
      this.#uhd.double(`usrp_get_${direction}_${prototype}`, this.#handle, channel, ...more);
    return {
      sampleRateHz: get('rate(void *, size_t, void *)'),
      frequencyHz: get('freq(void *, size_t, void *)'),
      gainDb: get('gain(void *, size_t, const char *, void *)', ''),
    };
  }

  isLocked(direction: Direction, channel: number): boolean {
    const uhd = this.#uhd;
    const names = uhd.strings(
      `usrp_get_${direction}_sensor_names(void *, size_t, void *)`,
      this.#handle,
      channel,
    );
    if (!names.includes('lo_locked')) return true;
    const [sensor, isLocked] = [uhd.make('sensor_value'), new Uint8Array(1)];
    const prototype = `usrp_get_${direction}_sensor(void *, const char *, size_t, void *)`;
    // A read that fails has freed the value already, and freeing it again would crash.
    if (!uhd.succeeds(prototype, this.#handle, 'lo_locked', channel, sensor)) return true;
    uhd.call('sensor_value_to_bool(void *, void *)', sensor[0], isLocked);
    uhd.free('sensor_value', sensor);
    return isLocked[0] !== 0;
  }

  resetClock(): void {
    this.#uhd.succeeds('usrp_set_time_now(void *, int64_t, double, size_t)', this.#handle, 0, 0, 0);
  }

  timeNs(): bigint {
    return this.#uhd.timeNs('usrp_get_time_now(void *, size_t, void *, void *)', this.#handle, 0);
  }

  openReceiver(channel: number): ReceiveStream {
    return new UhdReceiveStream(this.#uhd, this.#makeStreamer('rx', channel));
  }

  openTransmitter(channel: number): TransmitStream {
    return new UhdTransmitStream(this.#uhd, this.#makeStreamer('tx', channel));
  }

  close(): void {
    this.#uhd.free('usrp', this.#place);
  }

  #makeStreamer(direction: Direction, channel: number): HandlePlace {
    const streamer = this.#uhd.make(`${direction}_streamer`);
    const channels = BigUint64Array.of(BigInt(channel));
    const args = { cpuFormat: 'fc32', wireFormat: 'sc16', args: '', channels, channelCount: 1 };
    this.#uhd.call(
      `usrp_get_${direction}_stream(void *, UhdStreamArgs *, void *)`,
      this.#handle,
      args,
      streamer[0],
    );
    return streamer;
  }
}

export function loadUhd(): Backend {
  const uhd = new UhdCalls();
  return {
    find: (args) => uhd.strings('usrp_find(const char *, void *)', args).map(parseArgs),
    open: (args) => new UhdDevice(uhd, args),
  };
}
