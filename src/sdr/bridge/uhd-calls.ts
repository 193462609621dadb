/** The conventions of UHD's C API: every call returns 0 or a code, and results come through pointers. */
import { type Library, loadLibrary } from './native.ts';

const TEXT_BYTES = 2048;
const NS_PER_S = 1_000_000_000n;
const NEWEST_MINOR_VERSION = 20;

/** A place for a handle. Making and freeing take the place, and most other calls the handle in it. */
export type HandlePlace = BigUint64Array;

export function splitTime(timeNs: bigint): [wholeS: bigint, fractionS: number] {
  return [timeNs / NS_PER_S, Number(timeNs % NS_PER_S) / 1e9];
}

function textIn(bytes: Buffer): string {
  return bytes.toString('utf8').split('\0')[0].trim();
}

export class UhdCalls {
  readonly library: Library = loadLibrary({
    title: 'UHD',
    variable: 'SKYWAVE_UHD_LIBRARY',
    files: [
      'libuhd.so',
      ...Array.from(
        { length: NEWEST_MINOR_VERSION + 1 },
        (_, i) => `libuhd.so.4.${NEWEST_MINOR_VERSION - i}.0`,
      ),
      ...['libuhd.dylib', '/opt/homebrew/lib/libuhd.dylib', 'uhd.dll'],
    ],
    debianPackage: 'uhd-host',
  });
  /** Places for results. Making one costs more than the call, and streams call for every packet. */
  readonly #size = new Uint32Array(2);
  readonly #wholeS = new BigInt64Array(1);
  readonly #fractionS = new Float64Array(1);

  constructor() {
    const { koffi } = this.library;
    koffi.struct('UhdTuneRequest', {
      ...{ targetHz: 'double', rfPolicy: 'int', rfHz: 'double' },
      ...{ dspPolicy: 'int', dspHz: 'double', args: 'const char *' },
    });
    koffi.struct('UhdStreamArgs', {
      ...{ cpuFormat: 'const char *', wireFormat: 'const char *', args: 'const char *' },
      ...{ channels: 'void *', channelCount: 'int' },
    });
    koffi.struct('UhdStreamCommand', {
      ...{ mode: 'int', samples: 'size_t', isNow: 'bool' },
      ...{ wholeS: 'int64_t', fractionS: 'double' },
    });
  }

  /** `prototype` is without the result and the prefix uhd_. */
  succeeds(prototype: string, ...args: unknown[]): boolean {
    return this.library.func(prototype, 'int uhd_')(...args) === 0;
  }

  call(prototype: string, ...args: unknown[]): void {
    if (this.succeeds(prototype, ...args)) return;
    throw new Error(`UHD’s ${prototype.split('(')[0]} failed: ${this.lastError()}`);
  }

  lastError(): string {
    const bytes = Buffer.alloc(TEXT_BYTES);
    this.succeeds('get_last_error(void *, size_t)', bytes, TEXT_BYTES - 1);
    return textIn(bytes).replace(/\s+/g, ' ');
  }

  /** The methods from here on add the last arguments, which take the result. */
  text(prototype: string, ...args: unknown[]): string {
    const bytes = Buffer.alloc(TEXT_BYTES);
    this.call(prototype, ...args, bytes, TEXT_BYTES - 1);
    return textIn(bytes);
  }

  /** Also for a bool or an enum, which fills only the first bytes. */
  size(prototype: string, ...args: unknown[]): number {
    this.#size[0] = 0;
    this.call(prototype, ...args, this.#size);
    return this.#size[0];
  }

  double(prototype: string, ...args: unknown[]): number {
    const result = new Float64Array(1);
    this.call(prototype, ...args, result);
    return result[0];
  }

  timeNs(prototype: string, ...args: unknown[]): bigint {
    this.call(prototype, ...args, this.#wholeS, this.#fractionS);
    return this.#wholeS[0] * NS_PER_S + BigInt(Math.round(1e9 * this.#fractionS[0]));
  }

  strings(prototype: string, ...args: unknown[]): string[] {
    const vector = this.make('string_vector');
    this.call(prototype, ...args, vector);
    const strings = Array.from(
      { length: this.size('string_vector_size(void *, void *)', vector[0]) },
      (_, i) => this.text('string_vector_at(void *, size_t, void *, size_t)', vector[0], i),
    );
    this.free('string_vector', vector);
    return strings;
  }

  make(kind: string): HandlePlace {
    const place = new BigUint64Array(1);
    this.call(`${kind}_make(void *)`, place);
    return place;
  }

  free(kind: string, place: HandlePlace): void {
    this.call(`${kind}_free(void *)`, place);
  }
}
