/** The server's side of a run: its process, and the latest that is known of it. Nothing queues for a page. */
import type { ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import type { Progress } from '../../../runtime/execution/run-plan.ts';
import type { Figure } from '../../../runtime/figures.ts';
import { type StreamDescription, summarizeStream } from '../../../runtime/streams.ts';
import { startTask } from '../task.ts';
import type { Workspace } from '../workspace.ts';
import { type Frame, type FrameRequest, frameOf } from './frames.ts';
import type { Detector, Look, News, Order, Outcome, RunRequest, Sight, Snapshot, Start } from './messages.ts';
import { Scoresheet } from './scoresheet.ts';

/** How long a run has to hear that it must stop, then to close its blocks, and then to hand over its data. */
const PATIENCE_MS = { hearing: 3000, closing: 15_000, handingOver: 120_000 };

const KILLED =
  'The run did not stop when it was asked, so its process was ended. Its blocks were not closed.';

export interface RunStatus extends Required<Omit<Outcome, 'phase' | 'progress'>> {
  readonly id: string;
  readonly path: string;
  /** Counts changes. */
  readonly version: number;
  readonly phase: 'starting' | 'running' | 'stopping' | Outcome['phase'];
  readonly elapsedS: number;
  readonly seed?: number;
  readonly progress?: Pick<Progress, 'fraction' | 'samples'>;
  readonly outputs: Readonly<
    Record<string, { readonly kind: StreamDescription['kind']; readonly summary: string }>
  >;
  readonly aliases: Start['aliases'];
  readonly detectors: readonly Pick<Detector, 'name' | 'map'>[];
  /** Counts changes to the detections. */
  readonly listVersion: number;
  /** What plug-ins have written to the console. */
  readonly printed: readonly string[];
}

interface Asked {
  readonly port: string;
  sight?: Sight;
}

export class WatchedRun {
  status: RunStatus;
  scoresheet = new Scoresheet({ streams: {}, detectors: [] });
  /** Resolves once the process has gone, and all that it sent has arrived. */
  readonly closed: Promise<void>;
  #drawn?: { readonly figures: readonly Figure[]; readonly report: string };
  readonly #child: ChildProcess;
  readonly #changes = new EventEmitter().setMaxListeners(0);
  readonly #startMs = performance.now();
  /** What the run handed over at its end. Before that, the last look at each output, in case it never does. */
  readonly #snapshots = new Map<string, Snapshot | undefined>();
  readonly #handedOver = new Set<string>();
  #asked?: Asked;
  #start?: Start;
  #killTimer?: NodeJS.Timeout;
  #isClosed = false;

  constructor(request: RunRequest, workspace: Workspace) {
    this.status = {
      ...{ id: randomUUID(), path: request.path, version: 0, listVersion: 0, phase: 'starting', elapsedS: 0 },
      ...{ outputs: {}, aliases: {}, detectors: [], errors: [], warnings: [], printed: [], counters: {} },
    };
    this.#child = startTask('run', workspace).on('message', (news: News) => this.#hear(news));
    this.closed = new Promise((resolve) => {
      this.#child.once('close', (code, signal) => resolve(this.#close(signal ?? `status ${code}`)));
    });
    this.#order({ type: 'run', request });
  }

  get hasEnded(): boolean {
    return !['starting', 'running', 'stopping'].includes(this.status.phase);
  }

  /** Asks first, so that radios and files are closed. A run that does not answer is killed. */
  stop(): void {
    if (this.hasEnded || this.status.phase === 'stopping') return;
    this.#update({ phase: 'stopping' });
    this.#order({ type: 'stop' });
    this.#killAfter(PATIENCE_MS.hearing);
  }

  kill(): void {
    this.#child.kill('SIGKILL');
  }

  /** Stops it, and does not wait for its data. */
  async discard(): Promise<void> {
    this.stop();
    await this.until(() => this.hasEnded);
    this.kill();
    await this.closed;
  }

  async until(isSo: () => boolean, signal?: AbortSignal): Promise<void> {
    while (!isSo() && !this.#isClosed) await once(this.#changes, 'change', { signal });
  }

  async drawings(signal: AbortSignal): Promise<{ figures: readonly Figure[]; report?: string }> {
    await this.until(() => this.#drawn !== undefined, signal);
    return this.#drawn ?? { figures: [] };
  }

  /** The latest frame, or why there is none. Null if the page has it already. */
  async frame(request: FrameRequest, signal: AbortSignal): Promise<Frame | { absence: string } | null> {
    await this.until(() => this.#start !== undefined, signal);
    if (!this.#start) return { absence: 'The run ended before anything flowed.' };
    const { streams, aliases, unkept } = this.#start;
    const { scan, view, seen } = request;
    const port = Object.hasOwn(aliases, request.port) ? aliases[request.port] : request.port;
    if (!Object.hasOwn(streams, port))
      return { absence: `This run has no output ${port}. Run again to see it.` };
    if (unkept.includes(port))
      return { absence: 'There is no room to keep this output. A probe or a map-plot block can show it.' };
    const sight = await this.#look({ port, scan, seen, withHistory: view === 'history' }, signal);
    if (sight && sight.stamp === seen) return null;
    if (!sight) await this.until(() => this.#handedOver.has(port), signal);
    const snapshot = sight ? sight.snapshot : this.#snapshots.get(port);
    if (snapshot)
      return { ...frameOf(streams[port], snapshot, request, this.scoresheet), stamp: sight?.stamp };
    if (sight) return { absence: 'Nothing has passed here yet.' };
    return {
      absence: this.#handedOver.has(port)
        ? 'Nothing passed here.'
        : 'Its data were lost with the run’s process.',
    };
  }

  /** Undefined once the run has ended. Then it only hastens the handing over of that output. */
  async #look(look: Look, signal: AbortSignal): Promise<Sight | undefined> {
    // One at a time, so that a run which cannot answer gathers no backlog.
    while (this.#asked && !this.hasEnded) await once(this.#changes, 'change', { signal });
    const asked: Asked = { port: look.port };
    if (!this.hasEnded) this.#asked = asked;
    this.#order({ type: 'look', look });
    await this.until(() => asked.sight !== undefined || this.hasEnded, signal);
    return asked.sight;
  }

  #order(order: Order): void {
    if (this.#child.connected) this.#child.send(order);
  }

  #killAfter(patienceMs: number): void {
    clearTimeout(this.#killTimer);
    this.#killTimer = setTimeout(() => this.kill(), patienceMs);
  }

  #update(changes: Partial<RunStatus>): void {
    const elapsedS = this.hasEnded ? this.status.elapsedS : (performance.now() - this.#startMs) / 1000;
    const versions = { version: this.status.version + 1, listVersion: this.scoresheet.version };
    this.status = { ...this.status, elapsedS, ...changes, ...versions };
    this.#changes.emit('change');
  }

  #hear(news: News): void {
    switch (news?.type) {
      case 'started':
        this.#begin(news.start);
        break;
      case 'progress':
        for (const list of news.lists) this.scoresheet.add(list);
        this.#update(news.standing);
        break;
      case 'printed':
        this.#update({ printed: [...this.status.printed, news.text] });
        break;
      case 'looked':
        if (!this.#asked) break;
        this.#asked.sight = news.sight;
        if (news.sight.snapshot) this.#snapshots.set(this.#asked.port, news.sight.snapshot);
        this.#asked = undefined;
        break;
      case 'stopping':
        if (this.hasEnded) break;
        this.#update({ phase: 'stopping' });
        this.#killAfter(PATIENCE_MS.closing);
        break;
      case 'ended':
        this.#update(news.outcome);
        this.#killAfter(PATIENCE_MS.handingOver);
        break;
      case 'kept':
        this.#snapshots.set(news.port, news.snapshot);
        this.#handedOver.add(news.port);
        break;
      case 'drawn':
        this.#drawn = news;
    }
    this.#changes.emit('change');
  }

  #begin(start: Start): void {
    const { seed, warnings, streams, aliases, detectors } = start;
    this.#start = start;
    this.scoresheet = new Scoresheet(start);
    const outputs = Object.entries(streams).map(([port, one]) => [
      port,
      { kind: one.kind, summary: summarizeStream(one) },
    ]);
    const phase = this.status.phase === 'starting' ? 'running' : this.status.phase;
    this.#update({ phase, seed, warnings, detectors, aliases, outputs: Object.fromEntries(outputs) });
  }

  #close(cause: string): void {
    clearTimeout(this.#killTimer);
    this.#isClosed = true;
    const { phase, warnings } = this.status;
    if (phase === 'stopping') this.#update({ phase: 'stopped', warnings: [...warnings, KILLED] });
    else if (!this.hasEnded)
      this.#update({ phase: 'failed', errors: [`The run’s process ended without a result (${cause}).`] });
    this.#changes.emit('change');
  }
}
