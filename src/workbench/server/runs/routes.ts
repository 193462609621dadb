/** One run at a time. Pages ask for what is latest when they are ready for it, so a slow one only skips frames. */
import { type Area, MARGIN } from '../../../report/frame.ts';
import { boxWithin, legendOf } from '../../../report/layout.ts';
import type { GeoFigure } from '../../../runtime/figures.ts';
import { MOST_SEED } from '../../../runtime/loading/flowgraph-file.ts';
import { HttpError } from '../http-error.ts';
import { route, TEXT, TEXTS_BY_NAME } from '../route.ts';
import { detectionData, detectionList } from './detection-list.ts';
import { type FrameRequest, SAMPLE_VIEWS } from './frames.ts';
import type { RunRequest } from './messages.ts';
import { WatchedRun } from './watched-run.ts';

export interface OfRun {
  readonly id: string;
}

const WHOLE = { type: 'integer', minimum: 0 };
const PIXELS = { type: 'number', minimum: 0, maximum: 20_000 };
const BINS = Array.from({ length: 11 }, (_, power) => 64 * 2 ** power);

let latest: WatchedRun | undefined;
let lastStart: Promise<unknown> = Promise.resolve();

function runOf({ id }: OfRun): WatchedRun {
  if (latest?.status.id !== id) throw new HttpError(410, 'A later run has taken the place of this one.');
  return latest;
}

/** Resolves when no run has a process. */
export async function endRuns(): Promise<void> {
  await lastStart;
  await latest?.discard();
}

export const RUN_ROUTES = {
  'runs/start': route({
    input: {
      path: TEXT,
      texts: TEXTS_BY_NAME,
      settings: { type: 'object' },
      seed: { ...WHOLE, maximum: MOST_SEED },
    },
    optional: ['texts', 'settings', 'seed'],
    handle(request: RunRequest, { workspace }) {
      workspace.resolve(request.path);
      workspace.resolveTexts(request.texts ?? {});
      // The earlier run must let go of its radios and files first.
      const started = endRuns().then(() => {
        latest = new WatchedRun(request, workspace);
        return latest.status;
      });
      lastStart = started.catch(() => {});
      return started;
    },
  }),
  'runs/latest': route({ input: {}, handle: (_: object) => lastStart.then(() => latest?.status ?? null) }),
  /** Answers once the status is newer than `version`. */
  'runs/status': route({
    input: { id: TEXT, version: WHOLE },
    async handle(input: OfRun & { readonly version: number }, { signal }) {
      const run = runOf(input);
      await run.until(() => run.status.version > input.version, signal);
      return run.status;
    },
  }),
  'runs/stop': route({
    input: { id: TEXT, force: { type: 'boolean' } },
    optional: ['force'],
    handle(input: OfRun & { readonly force?: boolean }) {
      const run = runOf(input);
      run.stop();
      if (input.force && !run.hasEnded) run.kill();
    },
  }),
  'runs/frame': route({
    input: {
      id: TEXT,
      port: TEXT,
      view: { enum: SAMPLE_VIEWS },
      bins: { enum: BINS },
      scan: { type: 'number' },
      seen: WHOLE,
    },
    optional: ['view', 'bins', 'scan', 'seen'],
    handle: (input: OfRun & FrameRequest, { signal }) => runOf(input).frame(input, signal),
  }),
  'runs/detections': route({
    input: { id: TEXT },
    handle: (input: OfRun) => detectionList(runOf(input).scoresheet),
  }),
  'runs/detection-data': route({
    input: { id: TEXT },
    handle: (input: OfRun) => detectionData(runOf(input).scoresheet),
  }),
  'runs/figures': route({
    input: { id: TEXT },
    handle: async (input: OfRun, { signal }) => (await runOf(input).drawings(signal)).figures,
  }),
  'plots/geo': route({
    input: { figure: { type: 'object' }, width: PIXELS, height: PIXELS },
    async handle({ figure, ...size }: Area & { readonly figure: GeoFigure }) {
      const { drawGeo } = await import('../../../report/geo.ts');
      return drawGeo(figure, boxWithin(size, legendOf(figure.series), MARGIN.right)).source;
    },
  }),
  'runs/report': route({
    input: { id: TEXT },
    async handle(input: OfRun, { signal }) {
      const { report } = await runOf(input).drawings(signal);
      if (report === undefined) throw new HttpError(404, 'Only a run that reaches its end has a report.');
      return report;
    },
  }),
};
