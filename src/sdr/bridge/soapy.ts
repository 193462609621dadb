/** The C API of SoapySDR 0.8. The few strings and lists that it returns are left to the end of the process. */
import type { Direction, FoundRadio, Tuned, Tuning } from '../protocol.ts';
import type { Abilities, Backend, Device, ReceiveStream, TransmitStream } from './device.ts';
import { type Library, loadLibrary, type Pointer } from './native.ts';
import { SoapyReceiveStream, type SoapyStreamSetup, SoapyTransmitStream } from './soapy-streams.ts';

const DIRECTIONS = { tx: 0, rx: 1 };
const CHANNEL = 'void *device, int direction, size_t channel';

/** The next call clears the status, so it is read at once. */
function checked<Result>(library: Library, prototype: string, ...args: unknown[]): Result {
  const result = library.func<Result>(prototype.replace(/\w+\(/, 'SoapySDRDevice_$&'))(...args);
  if (library.func('int SoapySDRDevice_lastStatus()')() === 0) return result;
  const cause = library.func<string>('const char *SoapySDRDevice_lastError()')();
  throw new Error(`SoapySDR’s ${prototype.match(/(\w+)\(/)?.[1]} failed: ${cause}`);
}

/** For the functions that return an array, and its length through a last argument. */
function listOf<Item>(library: Library, type: string, prototype: string, ...args: unknown[]): Item[] {
  const length = new BigUint64Array(1);
  const items = checked<Pointer>(library, prototype, ...args, length);
  return length[0] === 0n ? [] : library.koffi.decode<Item>(items, type, Number(length[0]));
}

class SoapyDevice implements Device {
  readonly #library: Library;
  readonly #handle: Pointer;

  constructor(library: Library, args: string) {
    this.#library = library;
    this.#handle = checked(library, 'void *makeStrArgs(const char *)', args);
  }

  get abilities(): Abilities {
    const [rx, tx] = [DIRECTIONS.rx, DIRECTIONS.tx].map((direction) =>
      Number(this.#call('size_t getNumChannels(void *, int)', direction)),
    );
    const isFullDuplex = (direction: number): boolean =>
      this.#call(`bool getFullDuplex(${CHANNEL})`, direction, 0);
    return {
      hardware: this.#call('const char *getHardwareKey(void *)'),
      channels: { rx, tx },
      isFullDuplex: rx > 0 && tx > 0 && Object.values(DIRECTIONS).every(isFullDuplex),
      hasClock: this.#call('bool hasHardwareTime(void *, const char *)', ''),
    };
  }

  setClockSource(source: string): void {
    this.#call('int setClockSource(void *, const char *)', source);
  }

  tune(
    direction: Direction,
    { channel, sampleRateHz, frequencyHz, gainDb, antenna, bandwidthHz }: Tuning,
  ): void {
    const at = [DIRECTIONS[direction], channel];
    try {
      this.#call(`int setSampleRate(${CHANNEL}, double)`, ...at, sampleRateHz);
    } catch (error) {
      throw new Error(`${(error as Error).message}${this.#offeredRates(at)}`);
    }
    this.#call(`int setFrequency(${CHANNEL}, double, void *)`, ...at, frequencyHz, null);
    if (antenna !== undefined) this.#call(`int setAntenna(${CHANNEL}, const char *)`, ...at, antenna);
    if (bandwidthHz !== undefined) this.#call(`int setBandwidth(${CHANNEL}, double)`, ...at, bandwidthHz);
    if (gainDb !== undefined) this.#call(`int setGain(${CHANNEL}, double)`, ...at, gainDb);
  }

  readBack(direction: Direction, channel: number): Tuned {
    const [sampleRateHz, frequencyHz, gainDb] = ['SampleRate', 'Frequency', 'Gain'].map((name) =>
      this.#call<number>(`double get${name}(${CHANNEL})`, DIRECTIONS[direction], channel),
    );
    return { sampleRateHz, frequencyHz, gainDb };
  }

  isLocked(direction: Direction, channel: number): boolean {
    const at = [DIRECTIONS[direction], channel];
    return (
      !this.#list('const char *', `void *listChannelSensors(${CHANNEL}, void *)`, ...at).includes(
        'lo_locked',
      ) ||
      !/^(false|0)$/i.test(
        this.#call(`const char *readChannelSensor(${CHANNEL}, const char *)`, ...at, 'lo_locked'),
      )
    );
  }

  resetClock(): void {
    this.#library.func('int SoapySDRDevice_setHardwareTime(void *, int64_t, const char *)')(
      this.#handle,
      0,
      '',
    );
  }

  timeNs(): bigint {
    return BigInt(this.#call<number | bigint>('int64_t getHardwareTime(void *, const char *)', ''));
  }

  openReceiver(channel: number): ReceiveStream {
    return new SoapyReceiveStream(this.#setUpStream('rx', channel));
  }

  openTransmitter(channel: number): TransmitStream {
    return new SoapyTransmitStream(this.#setUpStream('tx', channel));
  }

  close(): void {
    this.#call('int unmake(void *)');
  }

  #setUpStream(direction: Direction, channel: number): SoapyStreamSetup {
    const at = [DIRECTIONS[direction], channel];
    const formats = this.#list('const char *', `void *getStreamFormats(${CHANNEL}, void *)`, ...at);
    const format = formats.includes('CS16') && !formats.includes('CF32') ? 'CS16' : 'CF32';
    const integerScale = format === 'CS16' ? this.#fullScaleOfIntegers(at) : undefined;
    const stream = this.#call<Pointer>(
      'void *setupStream(void *, int, const char *, void *, size_t, void *)',
      ...[DIRECTIONS[direction], format, BigUint64Array.of(BigInt(channel)), 1, null],
    );
    const mtu = Number(this.#call('size_t getStreamMTU(void *, void *)', stream));
    return { library: this.#library, device: this.#handle, stream, mtu, integerScale };
  }

  /** A 12-bit converter may fill only a part of its 16 bits. */
  #fullScaleOfIntegers(at: readonly number[]): number {
    const fullScale = new Float64Array(1);
    const native = this.#call(`const char *getNativeStreamFormat(${CHANNEL}, void *)`, ...at, fullScale);
    return native === 'CS16' ? fullScale[0] : 2 ** 15;
  }

  #offeredRates(at: readonly number[]): string {
    const prototype = `void *getSampleRateRange(${CHANNEL}, void *)`;
    const ranges = this.#list<{ minimum: number; maximum: number }>('SoapyRange', prototype, ...at).map(
      ({ minimum, maximum }) => (minimum === maximum ? minimum : `${minimum} to ${maximum}`),
    );
    return ranges.length > 0 ? `. The radio offers ${ranges.join(', ')} S/s.` : '';
  }

  #call<Result>(prototype: string, ...args: unknown[]): Result {
    return checked(this.#library, prototype, this.#handle, ...args);
  }

  #list<Item = string>(type: string, prototype: string, ...args: unknown[]): Item[] {
    return listOf(this.#library, type, prototype, this.#handle, ...args);
  }
}

export function loadSoapy(): Backend {
  const library = loadLibrary({
    title: 'SoapySDR',
    variable: 'SKYWAVE_SOAPY_LIBRARY',
    files: [
      ...['libSoapySDR.so.0.8', 'libSoapySDR.so', 'SoapySDR.dll'],
      ...['', '/opt/homebrew/lib/'].map((folder) => `${folder}libSoapySDR.dylib`),
    ],
    debianPackage: 'libsoapysdr0.8',
  });
  // Before 0.8, setupStream took other arguments.
  const version = library.func<string>('const char *SoapySDR_getABIVersion()')();
  if (/^0\.[0-7]\b/.test(version)) throw new Error(`SoapySDR ${version} is too old: 0.8 is needed`);
  const { koffi } = library;
  koffi.struct('SoapyRange', { minimum: 'double', maximum: 'double', step: 'double' });
  koffi.struct('SoapyKwargs', { size: 'size_t', keys: 'void *', values: 'void *' });
  type Kwargs = { size: number; keys: Pointer; values: Pointer };
  const toRadio = ({ size, ...lists }: Kwargs): FoundRadio => {
    const [keys, values] = [lists.keys, lists.values].map((list) =>
      koffi.decode<string>(list, 'const char *', Number(size)),
    );
    return Object.fromEntries(keys.map((key, i) => [key, values[i]]));
  };
  return {
    find: (args) =>
      listOf<Kwargs>(library, 'SoapyKwargs', 'void *enumerateStrArgs(const char *, void *)', args).map(
        toRadio,
      ),
    open: (args) => new SoapyDevice(library, args),
  };
}
