import { sum } from 'd3-array';
import { cellsOf, type DataBuffer, floatsPerItem, type StreamDescription } from '../../streams.ts';
import type { Surroundings } from '../assembly.ts';
import type { Edge, Packet } from '../edge.ts';
import type { Inlet } from '../inlets.ts';
import { fullEdgeOf, isUnwanted, type Outlet } from '../outlet.ts';
import type { Task } from '../scheduler.ts';
import { type Crew, ORDERS_PER_THREAD } from './crew.ts';
import type { Segment } from './segments.ts';
import { relay, type ScanResult, Stage } from './stage.ts';

/** Starting a thread takes about this long, so a run with less work than this starts none. */
const WORK_BEFORE_HIRING_MS = 100;
/** What handing a scan over costs this thread: a message, and copies in and out. */
const MESSAGE_MS = 0.2;
const COPIED_FLOATS_PER_MS = 1e6;

/** A scan whose turn to be sent on has not come. It has no result while another thread works on it. */
interface Job {
  result?: () => ScanResult<Packet>;
}

const floatsOf = (stream: StreamDescription): number =>
  stream.kind === 'matrix' ? cellsOf(stream) * floatsPerItem(stream) : 0;

/**
 * Stands for a segment in the scheduler. It gives each scan to a thread that has room, or else does it itself,
 * and sends the results on in the order of their scans.
 */
export class Spreader implements Task {
  readonly stage: Stage;
  readonly inlets: Inlet[] = [];
  /** Named "block.port", after the exits of the segment. */
  readonly outlets: readonly Outlet[];
  phase: 'working' | 'done' = 'working';
  readonly #segment: Segment;
  readonly #position: number;
  readonly #crew: Crew;
  readonly #surroundings: Surroundings;
  readonly #sharedFloats: number;
  readonly #idleShared: Float32Array[] = [];
  readonly #jobs: Job[] = [];
  readonly #own = { scans: 0, ms: 0 };
  #hasFailed = false;

  /** `position` is that of the segment in the crew's recipe. */
  constructor(segment: Segment, position: number, crew: Crew, surroundings: Surroundings) {
    this.stage = new Stage(segment, surroundings);
    this.outlets = this.stage.exitDescriptions.map((exit, i) => relay(segment.exits[i], exit, surroundings));
    this.#segment = segment;
    this.#position = position;
    this.#crew = crew;
    this.#surroundings = surroundings;
    this.#sharedFloats = sum([segment.input, ...this.stage.exitDescriptions], floatsOf);
  }

  get isWaiting(): boolean {
    return this.#jobs.length > 0 && !this.#jobs[0].result;
  }

  get blockingEdge(): Edge | undefined {
    return fullEdgeOf(this.outlets);
  }

  connect(outlets: ReadonlyMap<string, Outlet>): void {
    const { entry, blocks } = this.#segment;
    const isPassive = blocks.every(({ definition }) => definition.passive);
    const edge = (outlets.get(entry) as Outlet).connect(`${entry} -> ${blocks[0].id}`, isPassive);
    this.inlets.push({ name: 'in', edge });
  }

  step(): boolean {
    if (this.phase === 'done' || this.blockingEdge) return false;
    const [{ edge }] = this.inlets;
    if (edge.size > 0) this.#crew.poll();
    const hasRoom = !this.#hasFailed && this.#jobs.length <= (ORDERS_PER_THREAD + 1) * this.#crew.size;
    if (isUnwanted(this.outlets) || (edge.hasEnded && this.#jobs.length === 0)) this.#end();
    else if (this.#jobs[0]?.result) this.#sendOn();
    else if (edge.size > 0 && hasRoom) this.#start(edge.take() as Packet & { buffer: DataBuffer });
    else return false;
    return true;
  }

  #start(packet: Packet & { buffer: DataBuffer }): void {
    const job: Job = {};
    this.#jobs.push(job);
    const hand = this.#isWorthSharing() ? this.#crew.available() : undefined;
    if (!hand) {
      const result = this.#processHere(packet);
      job.result = () => result;
      return;
    }
    const shared = this.#idleShared.pop() ?? new Float32Array(new SharedArrayBuffer(4 * this.#sharedFloats));
    const scan = { ...packet.buffer, data: shared.subarray(0, packet.buffer.data.length) };
    scan.data.set(packet.buffer.data);
    packet.slot?.release();
    hand.give({ segment: this.#position, scan, room: shared.subarray(scan.data.length) }, (reply) => {
      job.result = () => {
        this.#idleShared.push(shared);
        if (!reply) return this.#processHere(this.stage.adopt(scan));
        return {
          ...reply,
          outputs: reply.outputs.map((sent) => sent.map((buffer) => this.stage.adopt(buffer))),
        };
      };
      this.#surroundings.wake();
    });
  }

  #processHere(packet: Packet): ScanResult<Packet> {
    // Only now is it known that there is more to come.
    if (this.#own.ms > WORK_BEFORE_HIRING_MS && this.#isWorthSharing()) this.#crew.hire();
    const startMs = performance.now();
    const result = this.stage.process(packet);
    this.#own.ms += performance.now() - startMs;
    this.#own.scans++;
    this.#hasFailed ||= result.failure !== undefined;
    return result;
  }

  #isWorthSharing(): boolean {
    return this.#own.ms / this.#own.scans > MESSAGE_MS + this.#sharedFloats / COPIED_FLOATS_PER_MS;
  }

  #sendOn(): void {
    const { outputs = [], notes = [], failure } = this.#jobs.shift()?.result?.() ?? {};
    for (const note of notes) this.#surroundings.note(note);
    if (failure) throw failure;
    for (const [i, packets] of outputs.entries())
      for (const packet of packets) this.outlets[i].forward(packet);
  }

  #end(): void {
    this.phase = 'done';
    this.inlets[0].edge.close();
    for (const outlet of this.outlets) outlet.complete();
  }
}
