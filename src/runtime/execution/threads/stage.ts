import { blockFailure } from '../../graph.ts';
import type { DataBuffer, StreamDescription } from '../../streams.ts';
import { buildBlock, connectBlocks, openBlock, outletsOf, type Surroundings } from '../assembly.ts';
import type { Edge, Packet } from '../edge.ts';
import { Holdings } from '../holdings.ts';
import type { Note } from '../ledger.ts';
import { type AnyBuffer, Outlet } from '../outlet.ts';
import type { RunningBlock } from '../running-block.ts';
import type { Segment } from './segments.ts';

/** All that a segment makes of one scan. `outputs` has a list for each of its exits. */
export interface ScanResult<Output extends Packet | AnyBuffer> {
  readonly outputs: readonly (readonly Output[])[];
  readonly notes: readonly Note[];
  /** It waits for the scan's turn, so that earlier scans have their say first. */
  readonly failure?: Error;
}

/** One thread's copy of a segment. It takes a scan through all its blocks in one call. */
export class Stage {
  readonly blocks: readonly RunningBlock[];
  readonly #surroundings: Surroundings;
  readonly #feed: Outlet;
  readonly #exits: readonly Edge[];
  /** Of the scan in hand. */
  #notes?: Note[];

  constructor({ entry, input, blocks, wires, exits }: Segment, outer: Surroundings) {
    this.#surroundings = {
      ...outer,
      note: (note) => void (this.#notes ? this.#notes.push(note) : outer.note(note)),
    };
    this.blocks = blocks.map((planned) => buildBlock(planned, this.#surroundings));
    this.#feed = relay(entry, input, outer);
    const outlets = outletsOf(this.blocks).set(entry, this.#feed);
    connectBlocks(this.blocks, { blocks, wires }, outlets);
    this.#exits = exits.map((port) => (outlets.get(port) as Outlet).connect(port, false));
  }

  get exitDescriptions(): StreamDescription[] {
    return this.#exits.map(({ description }) => description);
  }

  async open(): Promise<void> {
    for (const block of this.blocks) {
      await openBlock(block, this.#surroundings);
      if (block.worker.flush) throw misfit(block, 'have a flush()');
    }
  }

  /** Takes over the hold on the packet, and hands over those on the outputs. */
  process(packet: Packet): ScanResult<Packet> {
    const notes: Note[] = [];
    const outputs = this.#exits.map((): Packet[] => []);
    this.#notes = notes;
    this.#feed.forward(packet);
    try {
      this.#drain(outputs);
      return { outputs, notes };
    } catch (error) {
      for (const exit of this.#exits) exit.discard();
      return { outputs: [], notes, failure: error as Error };
    } finally {
      // A block that got this scan on only some of its inputs will never use it.
      for (const { inlets } of this.blocks) for (const { edge } of inlets) edge.discard();
      this.#notes = undefined;
    }
  }

  #drain(outputs: readonly Packet[][]): void {
    for (let advanced = true; advanced; ) {
      advanced = false;
      for (const block of this.blocks) {
        advanced = block.step() || advanced;
        if (block.pending) throw misfit(block, 'be asynchronous');
        if (block.phase !== 'working') throw misfit(block, 'finish early');
      }
      for (const [i, exit] of this.#exits.entries()) while (exit.size > 0) outputs[i].push(exit.take());
    }
  }

  /** A buffer from another thread, copied into this one's pool. */
  adopt(buffer: AnyBuffer): Packet {
    if (!('data' in buffer)) return { buffer };
    const slot = this.#surroundings.pool.take(buffer.data.length);
    const data = slot.view(buffer.data.length);
    data.set(buffer.data);
    return { buffer: { ...buffer, data } satisfies DataBuffer, slot };
  }
}

/** An outlet that only forwards what another has checked. */
export function relay(
  port: string,
  description: StreamDescription,
  { pool, settings }: Surroundings,
): Outlet {
  return new Outlet(port, description, new Holdings(pool), { ...settings, inspect: false });
}

function misfit({ planned }: RunningBlock, what: string): Error {
  return blockFailure(planned, new Error(`it declares independentScans, so it cannot ${what}`));
}
