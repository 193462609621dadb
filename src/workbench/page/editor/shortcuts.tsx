/** The editor's keys, and the page that lists them. */
import { redo, undo } from '../../document/history.ts';
import { isDialogOpen, showDialog } from '../shell/dialog.tsx';
import { attempt } from '../store.ts';
import { changeHistory, NOTHING, select, selectedBlocks, shownOutline, useEditor } from './editor-store.ts';
import { chooseAndOpen, enterBlock, goBackTo, save, saveAs } from './file-actions.ts';
import { deleteSelection, duplicateSelection } from './graph-actions.ts';

interface Shortcut {
  readonly keys: readonly string[];
  readonly does: string;
  /** Whether it also works while the user types in a field. */
  readonly inFields?: boolean;
  run(): void;
}

function focus(selector: string): void {
  const element = document.querySelector<HTMLElement>(selector);
  element?.focus();
  if (element instanceof HTMLInputElement) element.select();
}

const focusBlock = (id: string | undefined): void =>
  focus(id === undefined ? '.canvas' : `.react-flow__node[data-id="${CSS.escape(id)}"]`);

/** Leaves a field for the diagram, then drops the selection, then leaves a nested flowgraph. */
function stepBack(): void {
  const { selection, trail } = useEditor.getState();
  if (document.activeElement?.closest('.inspector, .palette')) focusBlock(selectedBlocks()[0]);
  else if (selection.blocks.length > 0 || selection.link) select(NOTHING);
  else goBackTo(trail.length - 2);
}

function selectNeighbour(step: 1 | -1): void {
  const ids = [...shownOutline().blocks.keys()];
  const index = ids.indexOf(selectedBlocks()[0]);
  const id = ids.at((index < 0 ? Math.min(step, 0) : index + step) % ids.length);
  if (id === undefined) return;
  select({ blocks: [id] });
  focusBlock(id);
}

/** A name that is being typed is part of what is saved. */
function saveWith(action: () => Promise<unknown>): void {
  document.querySelector<HTMLElement>('[data-uncommitted]:focus')?.blur();
  attempt(action);
}

const SHORTCUTS: readonly Shortcut[] = [
  {
    keys: ['/', 'Ctrl+K'],
    does: 'Search the palette. Enter adds the block after the selected one.',
    run: () => focus('.palette input'),
  },
  { keys: ['N'], does: 'Select the next block', run: () => selectNeighbour(1) },
  { keys: ['P'], does: 'Select the previous block', run: () => selectNeighbour(-1) },
  {
    keys: ['F2'],
    does: 'Rename the block. Tab leads on to its parameters.',
    run: () => focus('.inspector :is(input, textarea)'),
  },
  {
    keys: ['C'],
    does: 'Choose what feeds the block',
    run: () => focus('.inspector [aria-label^="Source of"]'),
  },
  {
    keys: ['I'],
    does: 'Look inside a nested flowgraph',
    run: () => attempt(() => enterBlock(selectedBlocks()[0])),
  },
  {
    keys: ['Escape'],
    does: 'Leave the form, the selection or the nested flowgraph',
    inFields: true,
    run: stepBack,
  },
  { keys: ['Delete', 'Backspace'], does: 'Delete what is selected', run: deleteSelection },
  { keys: ['Ctrl+D'], does: 'Duplicate the selected blocks', run: duplicateSelection },
  { keys: ['Ctrl+Z'], does: 'Undo', inFields: true, run: () => changeHistory(undo) },
  { keys: ['Ctrl+Y', 'Ctrl+Shift+Z'], does: 'Redo', inFields: true, run: () => changeHistory(redo) },
  { keys: ['Ctrl+O'], does: 'Open', inFields: true, run: () => attempt(chooseAndOpen) },
  { keys: ['Ctrl+S'], does: 'Save', inFields: true, run: () => saveWith(save) },
  { keys: ['Ctrl+Shift+S'], does: 'Save as', inFields: true, run: () => saveWith(saveAs) },
  { keys: ['?'], does: 'Show this list', run: showShortcuts },
];

/** Those that the browser, the diagram and the run bar handle themselves. */
const OTHER_KEYS = [
  { keys: ['Ctrl+Enter', 'Ctrl+.'], does: 'Run, and stop' },
  { keys: ['Tab', 'Enter'], does: 'Reach a block or a connection, and select it' },
];

export function showShortcuts(): void {
  void showDialog('Keys', () => (
    <dl className="shortcuts">
      {[...OTHER_KEYS, ...SHORTCUTS].map(({ keys, does }) => (
        <div key={does}>
          <dt>
            {keys.map((key) => (
              <kbd key={key}>{key}</kbd>
            ))}
          </dt>
          <dd>{does}</dd>
        </div>
      ))}
    </dl>
  ));
}

function nameOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const name = key.length === 1 ? key.toUpperCase() : key;
  return ctrlKey || metaKey ? `Ctrl+${shiftKey ? 'Shift+' : ''}${name}` : name;
}

export function handleKey(event: KeyboardEvent): void {
  // A field that the browser fills in sends an event without a key.
  if (!event.key || event.altKey || isDialogOpen()) return;
  const name = nameOf(event);
  const shortcut = SHORTCUTS.find(({ keys }) => keys.includes(name));
  const target = event.target as HTMLElement;
  const isOurs = target === document.body || target.closest('.editor, .file-bar, .views');
  const isInField = target.matches('input, select, textarea');
  const keepsOwnSteps =
    /\+[YZ]$/.test(name) &&
    isInField &&
    (!isOurs || target.matches('[type="search"], [data-uncommitted], .json-box *'));
  const applies = name.startsWith('Ctrl+')
    ? shortcut?.inFields || !isInField || name === 'Ctrl+K'
    : isOurs && (shortcut?.inFields || !isInField);
  const dropsDraft = name === 'Escape' && target.matches('[data-uncommitted]');
  if (!shortcut || !applies || keepsOwnSteps || dropsDraft) return;
  event.preventDefault();
  event.stopPropagation();
  shortcut.run();
}
