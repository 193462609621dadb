import { ChevronRight, FilePlus, FolderOpen, Keyboard, Redo2, Save, SaveAll, Undo2 } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { redo, undo } from '../../document/history.ts';
import { fileNameOf, isExample } from '../../paths.ts';
import { IconButton } from '../shell/icon-button.tsx';
import { changeHistory, isUnsaved, shownFile, shownPath, useEditor } from './editor-store.ts';
import { attempt, chooseAndOpen, goBackTo, newFlowgraph, save, saveAs } from './file-actions.ts';
import { showShortcuts } from './shortcuts.tsx';

export function FileBar(): ReactNode {
  const state = useEditor();
  const { past = [], future = [] } = shownFile(state)?.history ?? {};
  return (
    <div className="file-bar">
      <IconButton label="New" icon={FilePlus} onClick={() => attempt(newFlowgraph)} />
      <IconButton label="Open" keys="Ctrl+O" icon={FolderOpen} onClick={() => attempt(chooseAndOpen)} />
      <IconButton label="Save" keys="Ctrl+S" icon={Save} onClick={() => attempt(save)} />
      <IconButton label="Save as" keys="Ctrl+Shift+S" icon={SaveAll} onClick={() => attempt(saveAs)} />
      <IconButton
        label="Undo"
        keys="Ctrl+Z"
        icon={Undo2}
        disabled={past.length === 0}
        onClick={() => changeHistory(undo)}
      />
      <IconButton
        label="Redo"
        keys="Ctrl+Y"
        icon={Redo2}
        disabled={future.length === 0}
        onClick={() => changeHistory(redo)}
      />
      <IconButton label="Keys" keys="?" icon={Keyboard} onClick={showShortcuts} />
      <nav aria-label="Open flowgraph">
        {state.trail.map(({ path, block }, depth) => {
          const name = block ?? fileNameOf(path);
          return (
            <Fragment key={path}>
              {depth > 0 && <ChevronRight />}
              {depth === state.trail.length - 1 ? (
                <h1 title={path}>{name}</h1>
              ) : (
                <button
                  type="button"
                  className="quiet"
                  title={`Back to ${path}`}
                  onClick={() => goBackTo(depth)}
                >
                  {name}
                </button>
              )}
            </Fragment>
          );
        })}
        {isExample(shownPath(state)) && (
          <span className="tag" title="Saving makes a copy in your folder.">
            example
          </span>
        )}
        {[...state.files.values()].some(isUnsaved) && <span className="tag unsaved">not saved</span>}
      </nav>
    </div>
  );
}
