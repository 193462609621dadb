import { type Observer, Subject } from 'rxjs';
import { findNonFinite } from '../../dsp/vector.ts';
import { isRecord } from '../../formats/json-document.ts';
import type { OutputPool } from '../block.ts';
import {
  cellsOf,
  type DataBuffer,
  floatsPerItem,
  type MatrixDescription,
  type RecordsBuffer,
  type SamplesDescription,
  type StreamDescription,
  summarizeStream,
  type Tag,
} from '../streams.ts';
import { Edge, type Packet, sliceSamples } from './edge.ts';
import type { Holdings } from './holdings.ts';

const NO_TAGS: readonly Tag[] = Object.freeze([]);

export type AnyBuffer = DataBuffer | RecordsBuffer;

export interface OutletOptions {
  readonly bufferSamples: number;
  /** Look for NaN, infinity and negative powers in all that is sent. */
  readonly inspect: boolean;
}

/** A copy that outlives the pooled array. */
export function detach<Buffer extends AnyBuffer>(buffer: Buffer): Buffer {
  return 'data' in buffer ? { ...buffer, data: buffer.data.slice() } : buffer;
}

/** An output port at run time. It checks, numbers and tags what the block sends, and publishes it. */
export class Outlet {
  readonly edges: Edge[] = [];
  /** Samples, matrices or lists sent so far. */
  sent = 0;
  /** Samples, cells or records sent so far. */
  itemsSent = 0;
  isObserved = false;
  readonly #stream = new Subject<Packet>();
  readonly #holdings: Holdings;
  readonly #options: OutletOptions;
  /** Tags of samples that are still to be sent. */
  #waitingTags: Tag[] = [];
  #matrixTags = NO_TAGS;

  constructor(
    readonly name: string,
    readonly description: StreamDescription,
    holdings: Holdings,
    options: OutletOptions,
  ) {
    this.#holdings = holdings;
    this.#options = options;
  }

  readonly pool: OutputPool = {
    allocate: (length = this.#options.bufferSamples) => {
      const { description } = this;
      if (description.kind === 'records') throw new Error(`output "${this.name}" sends records, not arrays`);
      const items = description.kind === 'matrix' ? cellsOf(description) : length;
      if (!Number.isInteger(items) || items < 0) throw new Error(`cannot allocate ${items} samples`);
      return this.#holdings.allocate(floatsPerItem(description) * items);
    },
    reuse: (input) => this.#holdings.reuse(input),
  };

  connect(name: string, isPassive: boolean): Edge {
    const edge = new Edge(name, this.description, isPassive, this.#stream);
    this.edges.push(edge);
    return edge;
  }

  observe(observer: Pick<Observer<AnyBuffer>, 'next'>): void {
    this.isObserved = true;
    this.#stream.subscribe(({ buffer }) => observer.next(detach(buffer)));
  }

  peek(look: (buffer: AnyBuffer) => void): void {
    this.#stream.subscribe(({ buffer }) => look(buffer));
  }

  /** Publishes what another outlet has checked and numbered, and gives up the caller's hold on it. */
  forward(packet: Packet): void {
    this.#stream.next(packet);
    packet.slot?.release();
  }

  complete(): void {
    this.#stream.complete();
  }

  /** Carries an input's tags over. A tag keeps its signal time, whatever the change of rate or delay. */
  inheritTags(input: StreamDescription, tags: readonly Tag[]): void {
    const output = this.description;
    if (input.kind === 'samples' && output.kind === 'samples') {
      for (const tag of tags) {
        const timeS = tag.index / input.sampleRateHz - input.delayS;
        this.#waitingTags.push({ ...tag, index: Math.round((timeS + output.delayS) * output.sampleRateHz) });
      }
    } else if (input.kind === 'matrix' && output.kind === 'matrix') {
      const rowsPerRow = input.layout === output.layout ? output.rows.count / input.rows.count : 0;
      this.#matrixTags = tags.map((tag) => ({ ...tag, index: Math.floor(tag.index * rowsPerRow) }));
    }
  }

  /** `inputIndex` numbers a matrix or list that does not give its own. */
  send(emission: unknown, inputIndex: number | undefined): void {
    const { description } = this;
    const isWrapped = !ArrayBuffer.isView(emission) && isRecord(emission);
    const data = isWrapped ? emission.data : emission;
    const tags = isWrapped ? (emission.tags as Tag[] | undefined) : undefined;
    const index = (isWrapped ? (emission.index as number | undefined) : undefined) ?? inputIndex ?? this.sent;
    if (description.kind === 'records') this.#sendRecords((isWrapped && emission.records) || emission, index);
    else if (!(data instanceof Float32Array)) throw this.#fault(`${nameOfType(data)}, not a Float32Array`);
    else if (description.kind === 'matrix') this.#sendMatrix(description, data, tags, index);
    else this.#sendSamples(description, data, tags);
  }

  #sendRecords(records: unknown, index: number): void {
    if (!Array.isArray(records)) throw this.#fault(`${nameOfType(records)}, not a list`);
    for (const record of this.#options.inspect ? records : []) {
      const field = Object.entries(record ?? {}).find(([, value]) => Number.isNaN(value));
      if (field) throw this.#fault(`a record whose ${field[0]} is NaN`);
    }
    this.sent++;
    this.itemsSent += records.length;
    this.#stream.next({ buffer: { index, records } });
  }

  #sendMatrix(
    description: MatrixDescription,
    given: Float32Array,
    tags = this.#matrixTags,
    index: number,
  ): void {
    const length = cellsOf(description);
    const floats = length * floatsPerItem(description);
    if (given.length !== floats) throw this.#fault(`${given.length} values, not ${floats}`);
    const { data, slot } = this.#holdings.forSending(given);
    const bad = this.#findBadValue(data, description.type === 'power');
    if (bad >= 0) {
      const [cell, columns] = [Math.floor(bad / floatsPerItem(description)), description.columns.count];
      throw this.#fault(
        `${data[bad]} at row ${Math.floor(cell / columns)}, column ${cell % columns} of scan ${index}`,
      );
    }
    this.sent++;
    this.itemsSent += length;
    this.#stream.next({ buffer: { index, length, data, tags }, slot });
  }

  #sendSamples(description: SamplesDescription, given: Float32Array, ownTags?: readonly Tag[]): void {
    const length = given.length / floatsPerItem(description);
    if (!Number.isInteger(length)) {
      throw this.#fault(`${given.length} values, which is not pairs of re and im`);
    }
    const { data, slot } = this.#holdings.forSending(given);
    if (ownTags) for (const tag of ownTags) this.#waitingTags.push(tag);
    if (length === 0) return;
    const index = this.sent;
    const bad = this.#findBadValue(data, false);
    if (bad >= 0)
      throw this.#fault(`${data[bad]} at sample ${index + Math.floor((bad * length) / data.length)}`);
    const buffer = { index, length, data, tags: this.#takeTags(index, index + length) };
    this.sent += length;
    this.itemsSent += length;
    const most = this.#options.bufferSamples;
    for (let from = 0; from < length; from += most) {
      this.#stream.next({
        buffer: length <= most ? buffer : sliceSamples(buffer, from, Math.min(length, from + most)),
        slot,
      });
    }
  }

  #takeTags(from: number, to: number): readonly Tag[] {
    if (this.#waitingTags.length === 0) return NO_TAGS;
    const due = this.#waitingTags.filter((tag) => tag.index < to);
    this.#waitingTags = this.#waitingTags.filter((tag) => tag.index >= to);
    return due
      .map((tag) => (tag.index < from ? { ...tag, index: from } : tag))
      .sort((a, b) => a.index - b.index);
  }

  /** Its index, or −1. */
  #findBadValue(data: Float32Array, isPower: boolean): number {
    if (!this.#options.inspect) return -1;
    return isPower ? data.findIndex((power) => !(power >= 0 && power < Infinity)) : findNonFinite(data);
  }

  #fault(what: string): Error {
    return new Error(
      `output "${this.name}" carries ${summarizeStream(this.description)}, but was sent ${what}`,
    );
  }
}

/** A full queue, which keeps the owner of these outlets from going on. */
export function fullEdgeOf(outlets: readonly Outlet[]): Edge | undefined {
  for (let i = 0; i < outlets.length; i++) {
    const { edges } = outlets[i];
    for (let j = 0; j < edges.length; j++) if (edges[j].isFull) return edges[j];
  }
  return undefined;
}

/** True once every consumer that counts has finished. Onlookers count only where there are no others. */
export function isUnwanted(outlets: readonly Outlet[]): boolean {
  let someClosed = false;
  let activeClosed = false;
  let onlookerOpen = false;
  for (let i = 0; i < outlets.length; i++) {
    const { edges, isObserved } = outlets[i];
    onlookerOpen ||= isObserved;
    for (let j = 0; j < edges.length; j++) {
      const { isClosed, isPassive } = edges[j];
      if (!isClosed && !isPassive) return false;
      someClosed ||= isClosed;
      activeClosed ||= isClosed && !isPassive;
      onlookerOpen ||= !isClosed;
    }
  }
  return activeClosed || (someClosed && !onlookerOpen);
}

function nameOfType(value: unknown): string {
  return value === undefined || value === null
    ? 'nothing'
    : `a value of type ${Object(value).constructor?.name}`;
}
