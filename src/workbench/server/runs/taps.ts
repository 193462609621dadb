/** Keeps the latest data of every output in bounded memory, whether or not a page is looking. */
import { MEGABYTE } from '../../../limits.ts';
import type { AnyBuffer } from '../../../runtime/execution/outlet.ts';
import {
  type DataBuffer,
  floatsPerItem,
  type RecordsBuffer,
  type StreamDescription,
} from '../../../runtime/streams.ts';
import type { Look, MatrixSnapshot, RecordsSnapshot, Sight, Snapshot } from './messages.ts';
import { SampleTap } from './sample-tap.ts';

/** For the latest data of outputs: for one, and for all. */
const LATEST_BYTES = { one: 128 * MEGABYTE, all: 512 * MEGABYTE };
/** For earlier maps, so that a detection can be seen on the map of its own scan. */
const EARLIER = { bytes: 64 * MEGABYTE, scans: 1000 };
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

/** With the size of its latest data. */
function tapFor(stream: StreamDescription, bytesForEarlierMaps: number): { tap: Tap; bytes: number } {
  if (stream.kind === 'records') return { tap: new RecordsTap(), bytes: 0 };
  if (stream.kind === 'samples') {
    const tap = new SampleTap(stream);
    return { tap, bytes: tap.bytes };
  }
  const bytes =
    Float32Array.BYTES_PER_ELEMENT * floatsPerItem(stream) * stream.rows.count * stream.columns.count;
  const earlier = stream.layout === 'map' ? Math.floor(bytesForEarlierMaps / bytes) : 0;
  return { tap: new MatrixTap(Math.min(EARLIER.scans, 1 + earlier)), bytes };
}

export class Taps {
  /** Outputs that there is no room for. */
  readonly unkept: string[] = [];
  readonly #taps = new Map<string, Tap>();
  readonly #stamps = new Map<string, number>();

  constructor(streams: Readonly<Record<string, StreamDescription>>) {
    const maps = Object.values(streams).filter((one) => one.kind === 'matrix' && one.layout === 'map').length;
    let room = LATEST_BYTES.all;
    // The last outputs come first, since maps are looked at more than the dwells that they are made from.
    for (const [port, stream] of Object.entries(streams).reverse()) {
      const { tap, bytes } = tapFor(stream, EARLIER.bytes / maps);
      if (bytes > Math.min(room, LATEST_BYTES.one)) this.unkept.push(port);
      else {
        room -= bytes;
        this.#taps.set(port, tap);
      }
    }
  }

  push(port: string, buffer: AnyBuffer): void {
    this.#taps.get(port)?.push(buffer);
    this.#stamps.set(port, (this.#stamps.get(port) ?? 0) + 1);
  }

  look(look: Look): Sight {
    const stamp = this.#stamps.get(look.port) ?? 0;
    return {
      stamp,
      snapshot: stamp === look.seen ? undefined : this.#taps.get(look.port)?.snapshot(look, false),
    };
  }

  /** Gives up all that is kept of one output: `wanted` if it is still here, or else the last. */
  takeNext(wanted = ''): { port: string; snapshot?: Snapshot } | undefined {
    const [port] = this.#taps.has(wanted) ? [wanted] : this.#taps.keys();
    const tap = this.#taps.get(port);
    this.#taps.delete(port);
    return tap && { port, snapshot: tap.snapshot({ withHistory: true }, true) };
  }
}
