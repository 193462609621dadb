/** Keeps the latest data of every output in bounded memory, whether or not a page is looking. */
import type { AnyBuffer } from '../../../runtime/execution/outlet.ts';
import {
  type DataBuffer,
  floatsPerItem,
  type MatrixDescription,
  type RecordsBuffer,
  type StreamDescription,
} from '../../../runtime/streams.ts';
import type { Look, MatrixSnapshot, RecordsSnapshot, Snapshot } from './messages.ts';
import { SampleTap } from './sample-tap.ts';

const MB = 2 ** 20;
/** For the latest matrix of each output: for one, and for all. */
const LATEST_BYTES = { one: 128 * MB, all: 512 * MB };
/** For earlier maps, so that a detection can be seen on the map of its own scan. */
const EARLIER = { bytes: 64 * MB, scans: 1000 };
const MOST_RECORDS = 1000;

interface Tap {
  push(buffer: AnyBuffer): void;
  /** All that is kept, or the part for one look. */
  snapshot(look: Partial<Look>, isWhole: boolean): Snapshot | undefined;
}

class MatrixTap {
  readonly #matrices = new Map<number, Float32Array>();

  constructor(readonly mostScans: number) {}

  push({ index, data }: DataBuffer): void {
    const [oldest] = this.#matrices.keys();
    const replaced = this.#matrices.has(index) || this.#matrices.size < this.mostScans ? index : oldest;
    const copy = this.#matrices.get(replaced) ?? new Float32Array(data.length);
    copy.set(data);
    this.#matrices.delete(replaced);
    this.#matrices.set(index, copy);
  }

  snapshot({ scan }: Partial<Look>, isWhole: boolean): MatrixSnapshot | undefined {
    const scans = [...this.#matrices.keys()];
    const wanted = scan !== undefined && scans.includes(scan) ? scan : scans.at(-1);
    const matrices = new Map([...this.#matrices].filter(([index]) => isWhole || index === wanted));
    return scans.length > 0 ? { kind: 'matrix', scans, matrices } : undefined;
  }
}

/** As data that can cross to another process, which a plug-in's records need not be. */
export function plainRecords(records: readonly unknown[]): unknown[] {
  return records.map((record) => {
    try {
      return structuredClone(record);
    } catch {
      const fields = Object.entries(Object(record));
      return Object.fromEntries(fields.filter(([, value]) => Object(value) !== value));
    }
  });
}

class RecordsTap {
  readonly #lists: RecordsBuffer[] = [];
  #kept = 0;
  #total = 0;

  push({ index, records }: RecordsBuffer): void {
    this.#total += records.length;
    if (records.length === 0) return;
    this.#lists.push({ index, records: records.slice(0, MOST_RECORDS) });
    this.#kept += Math.min(MOST_RECORDS, records.length);
    while (this.#kept > MOST_RECORDS) this.#kept -= this.#lists.shift()?.records.length ?? 0;
  }

  snapshot(): RecordsSnapshot {
    const lists = this.#lists.map(({ index, records }) => ({ index, records: plainRecords(records) }));
    return { kind: 'records', lists, total: this.#total };
  }
}

const bytesOf = (matrix: MatrixDescription): number =>
  4 * floatsPerItem(matrix) * matrix.rows.count * matrix.columns.count;

export class Taps {
  /** Outputs whose matrices are too large to keep. */
  readonly unkept: string[] = [];
  readonly #taps = new Map<string, Tap>();

  constructor(streams: Readonly<Record<string, StreamDescription>>) {
    const maps = Object.values(streams).filter((one) => one.kind === 'matrix' && one.layout === 'map').length;
    let room = LATEST_BYTES.all;
    // The last outputs come first, since maps are looked at more than the dwells that they are made from.
    for (const [port, stream] of Object.entries(streams).reverse()) {
      if (stream.kind === 'samples') this.#taps.set(port, new SampleTap(stream));
      else if (stream.kind === 'records') this.#taps.set(port, new RecordsTap());
      else if (bytesOf(stream) > Math.min(room, LATEST_BYTES.one)) this.unkept.push(port);
      else {
        room -= bytesOf(stream);
        const earlier = stream.layout === 'map' ? Math.floor(EARLIER.bytes / maps / bytesOf(stream)) : 0;
        this.#taps.set(port, new MatrixTap(Math.min(EARLIER.scans, 1 + earlier)));
      }
    }
  }

  push(port: string, buffer: AnyBuffer): void {
    this.#taps.get(port)?.push(buffer);
  }

  look(look: Look): Snapshot | undefined {
    return this.#taps.get(look.port)?.snapshot(look, false);
  }

  /** Maps come before the dwells and samples that they were made from. */
  *everything(): Generator<{ port: string; snapshot?: Snapshot }> {
    for (const [port, tap] of this.#taps) {
      yield { port, snapshot: tap.snapshot({ withHistory: true }, true) };
      this.#taps.delete(port);
    }
  }
}
