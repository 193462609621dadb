/** The process of one run. It hands over what it has kept, and exits. */
import { basename, extname, sep } from 'node:path';
import { format } from 'node:util';
import { causeOf } from '../../../errors.ts';
import { Flowgraph, type RunResult, type RunStart } from '../../../flowgraph.ts';
import { formatProblem, type Problem, ProblemsError } from '../../../formats/problems.ts';
import { setUnsavedTexts } from '../../../formats/text.ts';
import { LIMITS } from '../../../limits.ts';
import type { AnyBuffer } from '../../../runtime/execution/outlet.ts';
import type { Progress } from '../../../runtime/execution/run-plan.ts';
import type { StreamDescription } from '../../../runtime/streams.ts';
import { EXAMPLES_FOLDER, type Workspace } from '../workspace.ts';
import { findDetectors } from './detectors.ts';
import type { Look, News, Order, Outcome, PortList, RunRequest } from './messages.ts';
import { plainRecords, Taps } from './taps.ts';

const PROGRESS_MS = 100;
/** After a look the run has 50 times as long to itself, however fast pages ask. */
const REST_PER_LOOK = 50;
const STOP = new Error('stopped');
const PRINTED = { lines: 500, characters: 2000 };

/** Resolves when the message has left, or the server has gone. */
const send = (news: News): Promise<void> =>
  new Promise((resolve) => process.send?.(news, undefined, undefined, () => resolve()));

/** An example goes by its name, and advice that is meant for "skywave run" becomes the workbench's. */
const forPage = (message: string): string =>
  message
    .replaceAll(EXAMPLES_FOLDER + sep, '')
    .replace(/Give it one with --set .*/, 'Give it one under Variables.')
    .replace('without --allow-tx', 'without "skywave serve --allow-tx"');

const warningsOf = (problems: readonly Problem[]): string[] =>
  problems.slice(0, LIMITS.problems).map((problem) => forPage(formatProblem(problem, 'warning')));

/** With only the facts that plots need. Others may be large, or hold functions. */
function forPlots(stream: StreamDescription): StreamDescription {
  const { timing, carrierHz, isPower, isRelativePower, cellStatistics } = stream.facts;
  const isRelative = isRelativePower || cellStatistics?.kind === 'ratio';
  return { ...stream, facts: { timing, carrierHz, isPower, isRelativePower: isRelative } };
}

function sendConsoleToPage(): void {
  let lines = 0;
  const print = (...values: unknown[]): void => {
    if (++lines > PRINTED.lines + 1) return;
    const text = lines > PRINTED.lines ? '… and more, which is left out.' : format(...values);
    send({ type: 'printed', text: text.slice(0, PRINTED.characters) });
  };
  Object.assign(console, { log: print, info: print, debug: print, warn: print, error: print });
}

class Run {
  readonly #stopper = new AbortController();
  #taps = new Taps({});
  #listedPorts = new Set<string | undefined>();
  #lists: PortList[] = [];
  #progress?: Progress;
  #looks = Promise.resolve();
  #watchedPort?: string;
  #hasEnded = false;

  constructor(readonly workspace: Workspace) {}

  readonly stop = (): void => {
    this.#stopper.abort(STOP);
    send({ type: 'stopping' });
  };

  /** An error that no block was there to catch. The blocks are closed all the same. */
  readonly fail = (error: unknown): void => {
    if (this.#hasEnded) exitWith(error);
    else this.#stopper.abort(new Error(causeOf(error)));
  };

  look(look: Look): void {
    this.#watchedPort = look.port;
    this.#looks = this.#looks.then(async () => {
      if (this.#hasEnded) return;
      const startMs = performance.now();
      const sent = send({ type: 'looked', sight: this.#taps.look(look) });
      const restMs = REST_PER_LOOK * (performance.now() - startMs);
      await Promise.all([sent, new Promise((resolve) => setTimeout(resolve, restMs).unref())]);
    });
  }

  async run({ path, texts = {}, settings, seed }: RunRequest): Promise<void> {
    const ticker = setInterval(() => this.#sendProgress(), PROGRESS_MS).unref();
    const end = async (outcome: Outcome): Promise<void> => {
      clearInterval(ticker);
      this.#hasEnded = true;
      this.#sendProgress();
      await send({ type: 'ended', outcome });
      await this.#handOver();
    };
    let flowgraph: Flowgraph;
    let result: RunResult;
    try {
      setUnsavedTexts(this.workspace.resolveTexts(texts));
      flowgraph = await Flowgraph.load(this.workspace.resolve(path), settings);
      result = await flowgraph.run({
        seed,
        dataDirectory: this.workspace.dataDirectory,
        allowTransmit: this.workspace.allowTransmit,
        signal: this.#stopper.signal,
        peek: (port, buffer) => this.#peek(port, buffer),
        onStart: (start) => this.#begin(start),
        onProgress: (progress) => {
          this.#progress = progress;
        },
      });
    } catch (error) {
      return end(this.#outcomeOf(error));
    }
    await end({ phase: 'done' });
    await this.#sendDrawings(result, flowgraph);
  }

  #begin(start: RunStart): void {
    const detectors = findDetectors(start);
    const streams = Object.fromEntries(
      Object.entries(start.streams).map(([port, one]) => [port, forPlots(one)]),
    );
    this.#taps = new Taps(streams);
    this.#listedPorts = new Set(detectors.flatMap(({ port, truth, scores }) => [port, truth, scores]));
    const { unkept } = this.#taps;
    const warnings = warningsOf(start.warnings);
    send({
      type: 'started',
      start: { seed: start.seed, aliases: start.aliases, warnings, streams, detectors, unkept },
    });
  }

  #peek(port: string, buffer: AnyBuffer): void {
    this.#taps.push(port, buffer);
    if ('records' in buffer && this.#listedPorts.has(port)) {
      this.#lists.push({ port, index: buffer.index, records: plainRecords(buffer.records) });
    }
  }

  #sendProgress(): void {
    const { counters, warnings = [], fraction, samples = 0 } = this.#progress ?? {};
    const standing = counters
      ? { progress: { fraction, samples }, counters, warnings: warningsOf(warnings) }
      : {};
    send({ type: 'progress', standing, lists: this.#lists.splice(0) });
  }

  /** What a page is waiting for goes first. */
  async #handOver(): Promise<void> {
    for (;;) {
      const kept = this.#taps.takeNext(this.#watchedPort);
      if (!kept) return;
      await send({ type: 'kept', ...kept });
    }
  }

  #outcomeOf(error: unknown): Outcome {
    if (error === STOP) return { phase: 'stopped' };
    if (!(error instanceof ProblemsError)) return { phase: 'failed', errors: [forPage(causeOf(error))] };
    const errors = [...new Set(error.problems.map((problem) => forPage(formatProblem(problem, 'error'))))];
    return { phase: 'failed', errors, warnings: warningsOf(error.warnings) };
  }

  async #sendDrawings(result: RunResult, { origin }: Flowgraph): Promise<void> {
    const { renderRunReport } = await import('../../../report/run-report.ts');
    const path = origin?.path ?? '';
    const { figures } = result;
    await send({
      type: 'drawn',
      figures,
      report: renderRunReport(result, basename(path, extname(path)), origin),
    });
  }
}

async function exitWith(error: unknown): Promise<void> {
  await send({ type: 'ended', outcome: { phase: 'failed', errors: [causeOf(error)] } });
  process.exit(1);
}

export function start(workspace: Workspace): void {
  const run = new Run(workspace);
  sendConsoleToPage();
  // Ctrl-C in the server's terminal reaches this process too.
  for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) process.on(event, run.stop);
  process.on('uncaughtException', run.fail);
  process.on('message', (order: Order) => {
    if (order.type === 'stop') run.stop();
    else if (order.type === 'look') run.look(order.look);
    else {
      // The scheduler knows a promise that nothing will settle by the event loop running dry.
      process.channel?.unref();
      run.run(order.request).then(() => process.exit(), exitWith);
    }
  });
}
