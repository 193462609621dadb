/** The check's findings, as they bear on the flowgraph that is shown. */
import { useMemo } from 'react';
import type { Path } from '../../document/json-text.ts';
import type { Finding } from '../../server/editing/check-report.ts';
import { type EditorState, shownOutline, shownPath, shownPrefix, useEditor } from './editor-store.ts';

export interface ShownFinding extends Finding {
  /** The shown block that it is in or about. */
  readonly owner?: string;
  /** Where in the shown file. */
  readonly here?: Path;
  /** The message without the name of its owner. */
  readonly brief: string;
}

const sentence = (text: string): string =>
  text.replace(/^[a-z](?=[a-z]* (?!must|gives))/, (letter) => letter.toUpperCase());

function shown(finding: Finding, state: EditorState): ShownFinding {
  const [outline, prefix] = [shownOutline(state), shownPrefix(state)];
  const here = finding.file === shownPath(state) ? finding.path : undefined;
  const ids = [...outline.blocks.keys()];
  const { block, file } = finding;
  const namesFile = (id: string): boolean =>
    outline.typeOf(id)?.flowgraph === file ||
    Object.values(Object(state.report?.values.blocks)[prefix + id] ?? {}).some((value) =>
      `/${value}`.endsWith(`/${file}`),
    );
  const holds = (id: string): boolean =>
    here ? here[0] === 'blocks' && here[1] === id : file !== undefined && namesFile(id);
  const owner =
    block === undefined
      ? ids.find(holds)
      : (ids.find((id) => block === prefix + id) ?? ids.find((id) => block.startsWith(`${prefix}${id}/`)));
  const [before, after] = finding.message.split(`block "${prefix}${owner}"`);
  const brief =
    after === undefined
      ? before
      : before.replace(/ of $/, '') +
        after.replace(/^( \(.*?\)(?=[: ]))?(: )?/, '').replace(/^ has /, 'it has ');
  // Advice on what to write in the file, or on the command line, does not help in a form.
  const isForTheFile = /^(Add it\b|Feed it |Give it one with --set|"skywave blocks")/.test(
    finding.suggestion ?? '',
  );
  return {
    ...finding,
    suggestion: isForTheFile ? undefined : finding.suggestion,
    owner,
    here,
    brief: sentence(brief),
  };
}

/** A flowgraph that is made to be a block has nothing to feed it while it is open by itself. */
function isOwnInput({ message }: Finding, state: EditorState): boolean {
  const exposed = state.trail.length === 1 ? shownOutline(state).exposed('inputs') : [];
  return exposed.some(({ end }) => message.startsWith(`input "${end.port}" of block "${end.block}"`));
}

export function useFindings(): ShownFinding[] {
  const state = useEditor();
  return useMemo(
    () =>
      (state.report?.findings ?? [])
        .filter((finding) => !isOwnInput(finding, state))
        .map((finding) => shown(finding, state)),
    [state],
  );
}
