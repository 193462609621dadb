/** The other threads of a run, as its own thread sees them. */
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { type Confinement, currentConfinement } from '../../../confinement.ts';
import type { DataBuffer } from '../../streams.ts';
import type { RunSettings } from '../assembly.ts';
import type { AnyBuffer } from '../outlet.ts';
import type { Recipe } from './recipe.ts';
import type { ScanResult } from './stage.ts';

/** What a thread is started with. */
export interface Briefing {
  readonly recipe: Recipe;
  readonly settings: RunSettings;
  readonly confinement?: Confinement;
  readonly port: MessagePort;
}

/** The scan lies in shared memory, and `room` is more of it, for matrices that come back. */
export interface Order {
  readonly segment: number;
  readonly scan: DataBuffer;
  readonly room: Float32Array;
}

/** A thread says once that it is ready, and then answers each order in turn. */
export type Reply = 'ready' | ScanResult<AnyBuffer>;

/** Gets nothing if the thread has failed. */
type OnReply = (result?: ScanResult<AnyBuffer>) => void;

/** One to work on, and one waiting for when this thread is too busy to hand over the next. */
export const ORDERS_PER_THREAD = 2;

class Hand {
  readonly #worker: Worker;
  readonly #port: MessagePort;
  readonly #waiting: OnReply[] = [];
  #isReady = false;

  constructor(script: string, briefing: Omit<Briefing, 'port'>) {
    const { port1, port2 } = new MessageChannel();
    this.#port = port1.on('message', (reply: Reply) => this.#receive(reply));
    const workerData: Briefing = { ...briefing, port: port2 };
    // A fault is not reported from here: the run's own thread does the scan again, and meets it itself.
    this.#worker = new Worker(script, { workerData, transferList: [port2], execArgv: [] })
      .on('error', () => {})
      .on('exit', () => this.#abandon());
    this.#holdProcess();
  }

  /** How many more orders it can take. */
  get room(): number {
    return this.#isReady ? ORDERS_PER_THREAD - this.#waiting.length : 0;
  }

  give(order: Order, onReply: OnReply): void {
    this.#waiting.push(onReply);
    this.#port.postMessage(order);
    this.#holdProcess();
  }

  poll(): void {
    for (let got = receiveMessageOnPort(this.#port); got; got = receiveMessageOnPort(this.#port)) {
      this.#receive(got.message);
    }
  }

  dismiss(): void {
    this.#waiting.length = 0;
    this.#port.close();
    this.#worker.unref();
    void this.#worker.terminate();
  }

  #receive(reply: Reply): void {
    if (reply === 'ready') this.#isReady = true;
    else this.#waiting.shift()?.(reply);
    this.#holdProcess();
  }

  #abandon(): void {
    this.poll();
    this.#isReady = false;
    this.#port.close();
    for (const onReply of this.#waiting.splice(0)) onReply();
  }

  /** Only a thread that owes a reply keeps the process alive. */
  #holdProcess(): void {
    this.#port.unref();
    if (this.#waiting.length > 0) this.#worker.ref();
    else this.#worker.unref();
  }
}

export class Crew {
  readonly size: number;
  readonly #start: () => Hand;
  #hands?: Hand[];

  /** `script` must call `serveScans`. No thread starts before `hire`. */
  constructor(size: number, script: string, recipe: Recipe, settings: RunSettings) {
    this.size = size;
    this.#start = () => new Hand(script, { recipe, settings, confinement: currentConfinement() });
  }

  hire(): void {
    this.#hands ??= Array.from({ length: this.size }, this.#start);
  }

  /** Takes in the replies that have come, without waiting for a turn of the event loop. */
  poll(): void {
    for (const hand of this.#hands ?? []) hand.poll();
  }

  /** The least busy thread, if any has room. */
  available(): Pick<Hand, 'give'> | undefined {
    const [best] = (this.#hands ?? []).toSorted((a, b) => b.room - a.room);
    return best?.room > 0 ? best : undefined;
  }

  dismiss(): void {
    for (const hand of this.#hands ?? []) hand.dismiss();
  }
}
