/** The open flowgraphs, what is selected in them, and what the server has said about them. */
import { create } from 'zustand';
import { portName } from '../../../runtime/graph.ts';
import type { BlockType, BlockTypes } from '../../document/block-type.ts';
import { type History, record, startHistory } from '../../document/history.ts';
import { type Link, linkName, Outline } from '../../document/outline.ts';
import type { CheckReport } from '../../server/editing/check-report.ts';
import type { Listing } from '../../server/editing/listing.ts';
import type { OutputOf } from '../api.ts';
import { useWorkbench } from '../store.ts';

export interface OpenFile {
  readonly history: History;
  /** As it was opened or last saved. */
  readonly savedText: string;
  /** Missing until it is on the disk. */
  readonly version?: string;
  /** An unedited copy of an example takes this `$schema` when its first edit is saved. */
  readonly dueSchema?: string;
  /** The flowgraph that it was opened from, and the type that it has there. */
  readonly usedIn?: { readonly path: string; readonly type: string };
}

export interface Level {
  readonly path: string;
  /** The block that it is in the level before. */
  readonly block?: string;
}

export interface Selection {
  readonly blocks: readonly string[];
  /** By `linkName`. */
  readonly link?: string;
}

export interface EditorState extends OutputOf<'editor/start'> {
  /** Outer ones before those nested in them. */
  readonly files: ReadonlyMap<string, OpenFile>;
  /** From the outermost flowgraph to the one that is shown. */
  readonly trail: readonly Level[];
  readonly selection: Selection;
  readonly types: BlockTypes;
  readonly listing: Listing;
  readonly report?: CheckReport;
  readonly isChecking: boolean;
  /** Set while the JSON is shown in place of the diagram. */
  readonly textView?: { readonly line?: number };
}

export const NOTHING: Selection = { blocks: [] };

export const useEditor = create<EditorState>(() => ({
  folder: '',
  examplesFolder: '',
  builtIn: [],
  files: new Map(),
  trail: [],
  selection: NOTHING,
  types: new Map(),
  listing: { files: [], flowgraphs: [], scenarios: [], plugins: [] },
  isChecking: false,
}));

export const openFileOf = ({ text, version }: { text: string; version?: string }): OpenFile => ({
  history: startHistory(text),
  savedText: text,
  version,
});

export const isUnsaved = ({ history, savedText }: OpenFile): boolean => history.text !== savedText;

export const shownPath = ({ trail }: EditorState): string => trail.at(-1)?.path ?? '';

export const shownFile = (state: EditorState): OpenFile | undefined => state.files.get(shownPath(state));

/** What the names of the shown blocks begin with in a run, such as "receiver/". */
export const shownPrefix = ({ trail }: EditorState): string =>
  trail
    .slice(1)
    .map(({ block }) => `${block}/`)
    .join('');

let lastOutline = new Outline('', new Map());

export function shownOutline(state: EditorState = useEditor.getState()): Outline {
  const text = shownFile(state)?.history.text ?? '';
  if (lastOutline.text !== text || lastOutline.types !== state.types)
    lastOutline = new Outline(text, state.types);
  return lastOutline;
}

export function selectedLink(state: EditorState = useEditor.getState()): Link | undefined {
  return shownOutline(state).links.find((link) => linkName(link) === state.selection.link);
}

/** Undoing can take away a block that is selected. */
export function selectedBlocks(state: EditorState = useEditor.getState()): string[] {
  return state.selection.blocks.filter((id) => shownOutline(state).blocks.has(id));
}

export function select(selection: Selection): void {
  useEditor.setState({ selection });
}

export function setOwnTypes(own: readonly BlockType[]): void {
  useEditor.setState(({ builtIn }) => ({
    types: new Map([...own, ...builtIn, ...own].map((entry) => [entry.type, entry])),
  }));
}

export function updateFile(
  path: string,
  change: (file: OpenFile) => Partial<OpenFile>,
  rest: Partial<EditorState> = {},
): void {
  const { files } = useEditor.getState();
  const file = files.get(path);
  if (file) useEditor.setState({ files: new Map(files).set(path, { ...file, ...change(file) }), ...rest });
}

export function changeHistory(change: (history: History) => History, rest?: Partial<EditorState>): void {
  updateFile(shownPath(useEditor.getState()), ({ history }) => ({ history: change(history) }), rest);
}

/** Changes the shown flowgraph as one step, which may go on for a `gesture`. */
export function edit(
  change: (outline: Outline) => string,
  { gesture, selection }: { gesture?: string; selection?: Selection } = {},
): void {
  const outline = shownOutline();
  const changeText = (text: string): string =>
    change(text === outline.text ? outline : outline.withText(text));
  changeHistory((history) => record(history, changeText, gesture), selection && { selection });
}

export function endGesture(): void {
  if (shownFile(useEditor.getState())?.history.gesture)
    changeHistory((history) => ({ ...history, gesture: undefined }));
}

function share(state: EditorState, before: EditorState): void {
  const shared = useWorkbench.getState();
  const [path, prefix, link] = [state.trail[0]?.path, shownPrefix(state), selectedLink(state)];
  const text = state.files.get(path)?.history.text;
  if (text === undefined) return;
  const others = Object.entries(shared.unsaved).filter(([name]) => !before.files.has(name));
  const own = [...state.files]
    .filter(([, file]) => isUnsaved(file))
    .map(([name, { history }]) => [name, history.text]);
  useWorkbench.setState({
    document:
      shared.document?.path === path && shared.document.text === text ? shared.document : { path, text },
    unsaved: state.files === before.files ? shared.unsaved : Object.fromEntries([...others, ...own]),

    selectedOutput: link && prefix + portName(link.from),
  });
}

useEditor.subscribe(share);
