import { isRecord } from '../../formats/json-document.ts';
import { suggestName } from '../../suggest.ts';
import type { BlockWorker, WorkResult } from '../block.ts';
import { blockFailure, type PlannedBlock } from '../graph.ts';
import type { Ports } from '../ports.ts';
import type { Edge, Packet } from './edge.ts';
import type { Holdings } from './holdings.ts';
import { type Inlet, takeInStep } from './inlets.ts';
import { type AnyBuffer, fullEdgeOf, isUnwanted, type Outlet } from './outlet.ts';
import type { Task, Waker } from './scheduler.ts';

type Steps = Iterator<unknown> | AsyncIterator<unknown>;

/** Told the time that a step took, and the items that it took in or, in a source, sent. */
type Meter = (seconds: number, items: number) => void;

function isPromise<Value>(value: Value | PromiseLike<Value>): value is PromiseLike<Value> {
  return typeof (value as Partial<PromiseLike<Value>> | undefined)?.then === 'function';
}

function stepsOf(result: unknown): Steps | undefined {
  // A bare array is a mistake that `#emit` explains, and not a sequence of emissions.
  if (!isRecord(result) || ArrayBuffer.isView(result)) return undefined;
  if (Symbol.asyncIterator in result) {
    return (result as unknown as AsyncIterable<unknown>)[Symbol.asyncIterator]();
  }
  if (Symbol.iterator in result) return (result as unknown as Iterable<unknown>)[Symbol.iterator]();
  return undefined;
}

/** One block's life in a run: working, flushing, done. Each `step` sends at most one emission. */
export class RunningBlock implements Task {
  readonly inlets: Inlet[] = [];
  worker: BlockWorker = {};
  /** The asynchronous work that it is waiting for. */
  pending?: PromiseLike<unknown>;
  phase: 'working' | 'finishing' | 'flushing' | 'done' = 'working';
  readonly #holdings: Holdings;
  readonly #wake: Waker;
  readonly #meter?: Meter;
  #itemsMetered = 0;
  #itemsTaken = 0;
  #steps?: Steps;
  #inputIndex?: number;

  constructor(
    readonly planned: PlannedBlock,
    readonly outlets: readonly Outlet[],
    holdings: Holdings,
    wake: Waker,
    meter?: Meter,
  ) {
    this.#holdings = holdings;
    this.#wake = wake;
    this.#meter = meter;
  }

  get blockingEdge(): Edge | undefined {
    return fullEdgeOf(this.outlets);
  }

  get isWaiting(): boolean {
    return this.pending !== undefined;
  }

  step(): boolean {
    if (this.pending || this.phase === 'done' || this.blockingEdge) return false;
    try {
      return this.#meter ? this.#advanceMetered(this.#meter) : this.#advance();
    } catch (error) {
      throw blockFailure(this.planned, error);
    }
  }

  fail(error: unknown): void {
    this.#wake(blockFailure(this.planned, error));
  }

  finish(): void {
    if (this.phase === 'working') this.phase = 'finishing';
  }

  /** Lets a suspended generator run its `finally`, and then closes the worker. */
  async close(): Promise<void> {
    this.phase = 'done';
    try {
      if (!this.pending) await this.#steps?.return?.();
    } finally {
      await this.worker.close?.();
    }
  }

  #advance(): boolean {
    if (this.phase !== 'flushing' && isUnwanted(this.outlets)) this.#abandonWork();
    else if (this.#steps) this.#resume(this.#steps);
    else if (this.phase === 'finishing') this.#flush();
    else return this.#startWork();
    return true;
  }

  #advanceMetered(meter: Meter): boolean {
    const startMs = performance.now();
    if (!this.#advance()) return false;
    const items = this.inlets.length > 0 ? this.#itemsTaken : (this.outlets[0]?.itemsSent ?? 0);
    meter((performance.now() - startMs) / 1000, items - this.#itemsMetered);
    this.#itemsMetered = items;
    return true;
  }

  #abandonWork(): void {
    this.#settle<unknown>(this.#steps?.return?.(), () => {
      this.#endWork();
      this.#flush();
    });
  }

  #startWork(): boolean {
    const { inlets, worker } = this;
    if (inlets.length === 0) {
      this.finish();
      this.#begin(worker.produce?.());
    } else if (worker.receive) {
      const inlet = inlets.find(({ edge }) => edge.size > 0);
      if (inlet) this.#begin(worker.receive[inlet.name](this.#accept(inlet, inlet.edge.take())));
      else if (inlets.every(({ edge }) => edge.hasEnded)) this.#flush();
      else return false;
    } else if (inlets.length === 1 && inlets[0].edge.size > 0) {
      // The commonest case by far, and it has nothing to keep in step.
      this.#begin(worker.work?.(this.#acceptAll([inlets[0].edge.take()])));
    } else {
      const packets = takeInStep(inlets);
      if (Array.isArray(packets)) this.#begin(worker.work?.(this.#acceptAll(packets)));
      else if (inlets.some(({ edge }) => edge.hasEnded)) this.#flush();
      else return packets === 'dropped';
    }
    return true;
  }

  #acceptAll(packets: readonly Packet[]): Record<string, AnyBuffer> {
    const buffers: Record<string, AnyBuffer> = {};
    for (let i = 0; i < packets.length; i++) {
      buffers[this.inlets[i].name] = this.#accept(this.inlets[i], packets[i]);
    }
    return buffers;
  }

  #accept(inlet: Inlet, { buffer, slot }: Packet): AnyBuffer {
    const { description } = inlet.edge;
    this.#holdings.holdInput(slot);
    if (description.kind !== 'samples') this.#inputIndex = buffer.index;
    if (inlet !== this.inlets[0]) return buffer;
    this.#itemsTaken += slot ? buffer.length : buffer.records.length;
    // Tags come from the first input alone, or a sum of two branches would have each twice.
    if (slot && (buffer.tags.length > 0 || description.kind === 'matrix')) {
      for (const outlet of this.outlets) outlet.inheritTags(description, buffer.tags);
    }
    return buffer;
  }

  #flush(): void {
    this.phase = 'flushing';
    for (const { edge } of this.inlets) edge.close();
    this.#begin(this.worker.flush?.());
  }

  #begin(result: WorkResult<Ports>): void {
    this.#steps = stepsOf(result);
    if (this.#steps) this.#resume(this.#steps);
    else if (isPromise(result)) this.#settle(result, (emissions) => this.#emitLast(emissions));
    else this.#emitLast(result);
  }

  #resume(steps: Steps): void {
    this.#settle(steps.next(), ({ done, value }) => (done ? this.#emitLast(value) : this.#emit(value)));
  }

  /** Goes on with a value now, or with a promised one when it comes. */
  #settle<Value>(value: Value | PromiseLike<Value>, proceed: (value: Value) => void): void {
    if (!isPromise(value)) {
      proceed(value);
      return;
    }
    this.pending = Promise.resolve(value)
      .then((settled) => {
        this.pending = undefined;
        if (this.phase !== 'done') proceed(settled);
        this.#wake();
      })
      .catch((error: unknown) => {
        this.pending = undefined;
        this.fail(error);
      });
  }

  #emitLast(emissions: unknown): void {
    this.#emit(emissions);
    this.#endWork();
    if (this.phase !== 'flushing') return;
    this.phase = 'done';
    for (const outlet of this.outlets) outlet.complete();
  }

  #endWork(): void {
    this.#steps = undefined;
    this.#inputIndex = undefined;
    this.#holdings.releaseInputs();
  }

  #emit(emissions: unknown): void {
    if (emissions === undefined || emissions === null) return;
    if (!isRecord(emissions) || ArrayBuffer.isView(emissions)) {
      throw new Error(`its work must give values by port, as in { ${this.outlets[0]?.name ?? 'out'}: … }`);
    }
    for (const name in emissions) {
      const outlet = this.outlets.find((candidate) => candidate.name === name);
      if (!outlet) {
        throw new Error(
          `it has no output "${name}". ${suggestName(name, Object.keys(this.planned.outputs))}`,
        );
      }
      if (emissions[name] !== undefined) outlet.send(emissions[name], this.#inputIndex);
    }
    this.#holdings.releaseSent();
  }
}
