/** Keeps the report and the known types up with the text. */
import { causeOf } from '../../../errors.ts';
import { nodeAt, textsUnder } from '../../document/json-text.ts';
import type { CheckReport } from '../../server/editing/check-report.ts';
import type { Draft } from '../../server/editing/check-task.ts';
import { call } from '../api.ts';
import { useWorkbench } from '../store.ts';
import { type EditorState, setOwnTypes, shownOutline, useEditor } from './editor-store.ts';

const TYPING_PAUSE_MS = 120;

let timer: ReturnType<typeof setTimeout> | undefined;
let asking = new AbortController();
let asked = '';
let typesAsked = '';

export function draftOf({ trail, files }: EditorState): Draft {
  const open = Object.fromEntries([...files].map(([path, { history }]) => [path, history.text]));
  return { paths: trail.map(({ path }) => path), texts: { ...useWorkbench.getState().unsaved, ...open } };
}

/** All that the types depend on, so that typing a parameter loads no plug-in twice. */
function typesKey(state: EditorState): string {
  const { root, blocks } = shownOutline(state);
  const plugins = textsUnder(nodeAt(root, ['plugins'])).map(({ value }) => value);
  return JSON.stringify([
    state.trail,
    plugins,
    [...new Set(blocks.values())].filter((type) => !state.builtIn.some((known) => known.type === type)),
  ]);
}

async function check(signal: AbortSignal): Promise<CheckReport> {
  const state = useEditor.getState();
  const key = typesKey(state);
  if (key !== typesAsked) {
    setOwnTypes(await call('editor/types', draftOf(state), signal));
    typesAsked = key;
  }
  return call('editor/check', draftOf(state), signal);
}

function failedCheck(error: unknown): CheckReport {
  const finding = { severity: 'error', message: causeOf(error) } as const;
  return { findings: [finding], streams: {}, inputs: {}, values: { variables: {}, blocks: {} } };
}

function checkIfChanged(): void {
  const draft = draftOf(useEditor.getState());
  if (draft.paths.length === 0 || JSON.stringify(draft) === asked) return;
  asked = JSON.stringify(draft);
  clearTimeout(timer);
  asking.abort();
  asking = new AbortController();
  const { signal } = asking;
  useEditor.setState({ isChecking: true });
  timer = setTimeout(async () => {
    const report = await check(signal).catch(failedCheck);
    if (!signal.aborted) useEditor.setState({ report, isChecking: false });
  }, TYPING_PAUSE_MS);
}

/** For when plug-ins or data may have changed on the disk. */
export function checkAgain(): void {
  [asked, typesAsked] = ['', ''];
  checkIfChanged();
}

useEditor.subscribe((state, before) => {
  if (state.files !== before.files || state.trail !== before.trail) checkIfChanged();
});

useWorkbench.subscribe(({ view }, before) => {
  if (view === 'graph' && before.view !== 'graph') checkAgain();
});
