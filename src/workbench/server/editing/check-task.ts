import { Flowgraph } from '../../../flowgraph.ts';
import { setUnsavedTexts } from '../../../formats/text.ts';
import { answerCalls } from '../task-calls.ts';
import type { Workspace } from '../workspace.ts';

export function start(workspace: Workspace): void {
  answerCalls(async ({ path, texts }: { path: string; texts: Record<string, string> }) => {
    setUnsavedTexts(workspace.resolveTexts(texts));
    return (await Flowgraph.load(workspace.resolve(path))).check(workspace);
  });
}
