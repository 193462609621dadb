/** New, open and save, and the way into nested flowgraphs and back. */

import { emptyFlowgraph, freeName } from '../../document/block-edits.ts';
import { type History, record, startHistory } from '../../document/history.ts';
import { mapTexts, membersOf, nodeAt, parse, textAt, textsUnder } from '../../document/json-text.ts';
import { EXAMPLE_PREFIX, fileNameOf, isExample } from '../../paths.ts';
import type { SavedCopy } from '../../server/editing/save-copy.ts';
import type { TextFile } from '../../server/files.ts';
import { call } from '../api.ts';
import { pathInAddress, showInAddress } from '../shell/address.ts';
import {
  askAboutChangedFile,
  askAboutUnsaved,
  chooseFile,
  isConflict,
  saveUnderName,
} from '../shell/file-dialogs.tsx';
import { inTurn } from '../shell/in-turn.ts';
import { notify } from '../store.ts';
import { checkAgain } from './checking.ts';
import {
  isUnsaved,
  NOTHING,
  type OpenFile,
  openFileOf,
  setOwnTypes,
  shownOutline,
  shownPath,
  updateFile,
  useEditor,
} from './editor-store.ts';

/** How one file names another. Between an example and the user's folder, only an absolute path does. */
export function pathFrom(file: string, target: string): string {
  const { folder, examplesFolder } = useEditor.getState();
  const bare = (path: string): string => path.replace(EXAMPLE_PREFIX, '');
  if (isExample(file) !== isExample(target))
    return `${isExample(target) ? examplesFolder : folder}/${bare(target)}`;
  const [from, to] = [bare(file).split('/').slice(0, -1), bare(target).split('/')];
  const shared = to.findIndex((name, i) => name !== from[i]);
  return ('../'.repeat(from.length - shared) || './') + to.slice(shared).join('/');
}

/** The page's name for an absolute path, if it is in the folder or shipped. */
export function pageNameOf(absolute: unknown): string | undefined {
  const { folder, examplesFolder } = useEditor.getState();
  const path = String(absolute).replaceAll('\\', '/');
  if (path.startsWith(`${examplesFolder}/`)) return EXAMPLE_PREFIX + path.slice(examplesFolder.length + 1);
  return path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : undefined;
}

export async function refreshListing(): Promise<void> {
  useEditor.setState({ listing: await call('editor/list', {}) });
}

function show(path: string, file: OpenFile): void {
  setOwnTypes([]);
  useEditor.setState({
    files: new Map([[path, file]]),
    trail: [{ path }],
    selection: NOTHING,
    report: undefined,
    textView: undefined,
  });
  showInAddress('open', file.version && path);
  checkAgain();
}

async function mayLeave(): Promise<boolean> {
  const unsaved = [...useEditor.getState().files].filter(([, file]) => isUnsaved(file)).map(([path]) => path);
  const choice = unsaved.length > 0 ? await askAboutUnsaved(unsaved) : 'Discard';
  return choice === 'Save' ? save() : choice === 'Discard';
}

export async function newFlowgraph(): Promise<void> {
  if (!(await mayLeave())) return;
  const name = freeName('untitled', (stem) => useEditor.getState().listing.files.includes(`${stem}.json`));
  show(`${name}.json`, openFileOf({ text: emptyFlowgraph() }));
}

export async function openFlowgraph(path: string): Promise<void> {
  if (await mayLeave()) show(path, openFileOf(await call('files/read', { path })));
}

export async function chooseAndOpen(): Promise<void> {
  await refreshListing();
  const path = await chooseFile('Open a flowgraph', useEditor.getState().listing.flowgraphs);
  if (path !== undefined) await openFlowgraph(path);
}

export async function enterBlock(block: string): Promise<void> {
  const type = shownOutline().typeOf(block);
  const path = type?.flowgraph;
  if (!type || path === undefined) return;
  const outer = shownPath(useEditor.getState());
  const file = useEditor.getState().files.get(path) ?? {
    ...openFileOf(await call('files/read', { path })),
    usedIn: { path: outer, type: type.type },
  };
  useEditor.setState((state) =>
    shownPath(state) === outer
      ? {
          files: new Map(state.files).set(path, file),
          trail: [...state.trail, { path, block }],
          selection: NOTHING,
        }
      : {},
  );
}

export function goBackTo(depth: number): void {
  const { trail } = useEditor.getState();
  const block = trail[depth + 1]?.block;
  if (depth < 0 || block === undefined) return;
  useEditor.setState({
    trail: trail.slice(0, depth + 1),
    selection: { blocks: [block] },
    textView: undefined,
  });
}

/** Takes what is on the disk as a step that can be undone. */
function takeFromDisk({ path, text, version }: TextFile): void {
  updateFile(path, ({ history }) => ({ history: record(history, () => text), savedText: text, version }));
}

const schemaOf = (text: string): string | undefined => textAt(parse(text), ['$schema']);

/** Changes `$schema` in every step, so that undoing does not bring back one that leads nowhere. */
function withSchema({ text, past, future }: History, from?: string, to?: string): History {
  const moved = (step: string): string =>
    mapTexts(step, textsUnder(nodeAt(parse(step), ['$schema'])), (own) => (own === from ? (to ?? own) : own));
  return { text: moved(text), past: past.map(moved), future: future.map(moved) };
}

/** Earlier steps are kept only if no path had to be rewritten, since theirs would now lead elsewhere. */
function historyForCopy(history: History, copy: string): History {
  const moved = withSchema(history, schemaOf(history.text), schemaOf(copy));
  return moved.text === copy ? moved : startHistory(copy);
}

/** Puts a copy in the place of the file that it was made from, also in the flowgraph that uses it. */
function adoptCopy(from: string, file: OpenFile, { path, text, version, dueSchema }: SavedCopy): void {
  const { usedIn } = file;
  const type = usedIn && path !== from ? pathFrom(usedIn.path, path) : usedIn?.type;
  const renamed = (name: string): string => (name === from ? path : name);

  const copy = {
    ...openFileOf({ text, version }),
    history: historyForCopy(file.history, text),
    dueSchema,
    usedIn: usedIn && type ? { ...usedIn, type } : undefined,
  };
  const follow = (other: OpenFile): OpenFile => ({
    ...other,
    usedIn: other.usedIn && { ...other.usedIn, path: renamed(other.usedIn.path) },
  });
  useEditor.setState(({ files, trail }) => ({
    files: new Map([...files].map(([name, other]) => [renamed(name), name === from ? copy : follow(other)])),
    trail: trail.map((level) => ({ ...level, path: renamed(level.path) })),
  }));
  if (!usedIn || !type) {
    showInAddress('open', path);
    return;
  }
  const retype = (outer: string): string => {
    const types = [...membersOf(nodeAt(parse(outer), ['blocks'])).values()].flatMap(
      (block) => nodeAt(block, ['type']) ?? [],
    );
    return mapTexts(outer, types, (name) => (name === usedIn.type ? type : name));
  };
  updateFile(usedIn.path, ({ history }) => ({ history: record(history, retype) }));
}

export async function saveAs(from: string = shownPath(useEditor.getState())): Promise<boolean> {
  const file = useEditor.getState().files.get(from);
  if (!file) return false;
  const saved = await saveUnderName(from, (path, version) =>
    call('editor/save-copy', { from, path, text: file.history.text, version }),
  );
  if (!saved) return false;
  adoptCopy(from, file, saved);
  notify(`Saved ${[saved.path, ...saved.companions].join(' and ')}.`);
  await refreshListing();
  return true;
}

async function saveFile(path: string, file: OpenFile): Promise<boolean> {
  const { version, savedText, dueSchema } = file;
  if (version === undefined || isExample(path)) return saveAs(path);
  let { history } = file;
  if (dueSchema && isUnsaved(file)) {
    history = withSchema(history, schemaOf(savedText), dueSchema);
    updateFile(path, () => ({ history, dueSchema: undefined }));
  }
  const { text } = history;
  try {
    const saved = await call('files/save', { path, text, version });
    updateFile(path, () => ({ savedText: text, version: saved.version }));
    notify(`Saved ${path}.`);
    return true;
  } catch (error) {
    if (!isConflict(error)) throw error;
    const choice = await askAboutChangedFile(path);
    if (choice === 'Load the other') takeFromDisk(await call('files/read', { path }));
    return choice === 'Save mine as a copy' && saveAs(path);
  }
}

async function saveAll(): Promise<boolean> {
  const state = useEditor.getState();
  // Inner ones first, since a copy of one changes the flowgraph that uses it.
  for (const path of [...state.files.keys()].reverse()) {
    const file = useEditor.getState().files.get(path);
    const isWanted = file && (isUnsaved(file) || path === state.trail[0].path);
    if (isWanted && !(await saveFile(path, file))) return false;
  }
  return true;
}

/** Saves the outermost flowgraph and those changed within it. */
export const save = inTurn(saveAll);

/** Follows what other programs have done to the folder, except to files with unsaved changes. */
export async function catchUpWithDisk(): Promise<void> {
  await refreshListing();
  for (const [path, { version }] of useEditor.getState().files) {
    const onDisk = version && (await call('files/read', { path }).catch(() => undefined));
    const file = useEditor.getState().files.get(path);
    if (!onDisk || onDisk.version === version || !file || file.version !== version || isUnsaved(file))
      continue;
    takeFromDisk(onDisk);
    notify(`${fileNameOf(path)} changed on the disk, and was loaded again.`);
  }
  checkAgain();
}

export async function openFromAddress(): Promise<void> {
  const path = pathInAddress('open');
  if (path !== undefined && path !== useEditor.getState().trail[0]?.path) await openFlowgraph(path);
}

export async function startEditor(): Promise<void> {
  const [start] = await Promise.all([call('editor/start', {}), refreshListing()]);
  useEditor.setState(start);
  try {
    await openFromAddress();
  } finally {
    if (useEditor.getState().trail.length === 0) await newFlowgraph();
  }
}
