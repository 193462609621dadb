/** The latest results for the open scenario. Old ones stay in view until new ones take their place. */
import { create } from 'zustand';
import { causeOf } from '../../../errors.ts';
import type { Coverage, Preview, PreviewRequest, Setting } from '../../server/scenario/messages.ts';
import { stream } from '../api.ts';

interface PreviewState {
  readonly parts: Preview;
  /** Those of them that belong to the latest request. */
  readonly fresh: Preview;
  readonly isWorking: boolean;
}

export const usePreview = create<PreviewState>(() => ({ parts: {}, fresh: {}, isWorking: false }));

let waiting: PreviewRequest | undefined;
let path: string | undefined;
/** Set once the request in hand has brought its budget and rays. Dropping it sooner would show nothing during a drag. */
let droppable: AbortController | undefined;

function isSameCoverage(a: Coverage, b: Coverage): boolean {
  const { snrDb: _, ...grid } = a;
  return (
    JSON.stringify(grid) === JSON.stringify({ ...b, snrDb: undefined }) &&
    a.snrDb.every((row, index) => row.every((db, cell) => Object.is(db, b.snrDb[index][cell])))
  );
}

function merged(parts: Preview, part: Preview): Preview {
  const next = { ...parts, ...part };
  if (part.setting) next.problems = undefined;
  if (part.budget) next.noLink = undefined;
  if (part.channels) next.channelFigure = part.channelFigure;
  if (part.noLink) next.budget = next.channels = undefined;
  // Keeping the object spares the map from outlining it again.
  if (part.coverage && parts.coverage && isSameCoverage(part.coverage, parts.coverage)) {
    next.coverage = parts.coverage;
  }
  return next;
}

async function fetchPreview(request: PreviewRequest): Promise<void> {
  const controller = new AbortController();
  const take = (part: Preview): void => {
    if (request.path !== path) return;
    usePreview.setState(({ parts, fresh }) => ({
      parts: merged(parts, part),
      fresh: waiting ? fresh : { ...fresh, ...part },
    }));
  };
  try {
    for await (const part of stream('scenario/preview', request, controller.signal)) {
      take(part);
      if (part.rays) droppable = controller;
      if (droppable && waiting) break;
    }
  } catch (error) {
    if (!controller.signal.aborted) take({ problems: [{ message: causeOf(error) }] });
  }
  droppable = undefined;
}

/** Only the latest of several requests is sent. */
export async function requestPreview(request: PreviewRequest): Promise<void> {
  const { isWorking, parts } = usePreview.getState();
  usePreview.setState({ parts: request.path === path ? parts : {}, fresh: {}, isWorking: true });
  waiting = request;
  path = request.path;
  droppable?.abort();
  if (isWorking) return;
  while (waiting) {
    const next = waiting;
    waiting = undefined;
    await fetchPreview(next);
  }
  usePreview.setState({ isWorking: false });
}

/** That of the latest request, once it is there. Undefined if the scenario has faults. */
export async function freshSetting(): Promise<Setting | undefined> {
  for (;;) {
    const { fresh, isWorking } = usePreview.getState();
    if (fresh.setting || fresh.problems || !isWorking) return fresh.setting;
    await new Promise<void>((resolve) => {
      const unsubscribe = usePreview.subscribe(() => resolve(unsubscribe()));
    });
  }
}
