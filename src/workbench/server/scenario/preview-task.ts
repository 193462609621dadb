/** The process that works out previews. Each question asks for one more step of one. */

import { answerCalls } from '../task-calls.ts';
import type { Workspace } from '../workspace.ts';
import type { Preview, PreviewRequest } from './messages.ts';
import { Previewer } from './previewer.ts';

export interface PreviewQuestion extends PreviewRequest {
  /** The same for all the steps of one preview. */
  readonly id: number;
}

export type PreviewStep = IteratorResult<Preview | undefined, undefined>;

/** A page that gives a preview up does not say so, and the oldest is forgotten. Each open page needs one. */
const MOST_UNFINISHED = 8;

export function start(workspace: Workspace): void {
  const previewer = new Previewer(workspace.dataDirectory);
  const unfinished = new Map<number, Generator<Preview | undefined>>();
  answerCalls(({ id, ...request }: PreviewQuestion): PreviewStep => {
    const steps = unfinished.get(id) ?? previewer.preview(request);
    unfinished.delete(id);
    const step = steps.next();
    if (!step.done) unfinished.set(id, steps);
    for (const old of [...unfinished.keys()].slice(0, -MOST_UNFINISHED)) unfinished.delete(old);
    return step;
  });
}
