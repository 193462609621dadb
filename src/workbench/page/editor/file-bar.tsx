import { ChevronRight, FilePlus, Keyboard } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { fileNameOf, isExample } from '../../paths.ts';
import { FileButtons } from '../shell/file-buttons.tsx';
import { IconButton } from '../shell/icon-button.tsx';
import { changeHistory, isUnsaved, shownFile, shownPath, useEditor } from './editor-store.ts';
import { attempt, chooseAndOpen, goBackTo, newFlowgraph, save, saveAs } from './file-actions.ts';
import { showShortcuts } from './shortcuts.tsx';

export function FileBar(): ReactNode {
  const state = useEditor();
  return (
    <div className="file-bar">
      <IconButton label="New" icon={FilePlus} onClick={() => attempt(newFlowgraph)} />
      <FileButtons
        history={shownFile(state)?.history}
        open={() => attempt(chooseAndOpen)}
        save={() => attempt(save)}
        saveAs={() => attempt(saveAs)}
        step={changeHistory}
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
