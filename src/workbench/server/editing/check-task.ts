/** The editor's questions whose answers need a flowgraph's plug-ins. */
import { assumeRadiosTuneAsAsked } from '../../../blocks/radio/radio-params.ts';
import { hostModules } from '../../../flowgraph.ts';
import { setUnsavedTexts } from '../../../formats/text.ts';
import { answerCalls } from '../task-calls.ts';
import type { Workspace } from '../workspace.ts';
import { ownTypes } from './block-types.ts';
import { checkReport } from './check-report.ts';

export interface Draft {
  /** The outermost flowgraph, and those that lead from it to the one that is shown. */
  readonly paths: readonly string[];
  /** Of every open file. */
  readonly texts: Readonly<Record<string, string>>;
}

export interface CheckQuestion extends Draft {
  readonly wanted: 'report' | 'types';
}

export function start(workspace: Workspace): void {
  assumeRadiosTuneAsAsked();
  answerCalls(({ wanted, paths, texts }: CheckQuestion): Promise<unknown> => {
    setUnsavedTexts(workspace.resolveTexts(texts));
    if (wanted === 'report') return checkReport(paths[0], texts, workspace);
    return ownTypes(
      paths.map((path) => workspace.resolve(path)),
      workspace,
      hostModules,
    );
  });
}
