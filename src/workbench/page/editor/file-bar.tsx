import { ChevronRight, FilePlus, Keyboard } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { fileNameOf } from '../../paths.ts';
import { RunControls } from '../run/run-controls.tsx';
import { startRun } from '../run/run-store.ts';
import { FileButtons, FileTags } from '../shell/file-buttons.tsx';
import { IconButton } from '../shell/icon-button.tsx';
import { attempt, useWorkbench } from '../store.ts';
import { changeHistory, isUnsaved, shownFile, shownOutline, shownPath, useEditor } from './editor-store.ts';
import { chooseAndOpen, goBackTo, newFlowgraph, save, saveAs } from './file-actions.ts';
import { showShortcuts } from './shortcuts.tsx';

function runFlowgraph(seed?: number): void {
  const { document, unsaved } = useWorkbench.getState();
  if (document) startRun({ ...document, files: unsaved, seed });
}

/** In the top bar, while the editor is shown. */
export function FileBar(): ReactNode {
  const state = useEditor();
  return (
    <>
      <div className="file-bar">
        <IconButton label="New" icon={FilePlus} onClick={() => attempt(newFlowgraph)} />
        <FileButtons
          history={shownFile(state)?.history}
          open={chooseAndOpen}
          save={save}
          saveAs={saveAs}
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
          <FileTags path={shownPath(state)} isUnsaved={[...state.files.values()].some(isUnsaved)} />
        </nav>
      </div>
      <RunControls
        purpose="Run"
        canRun={state.trail.length > 1 || shownOutline(state).blocks.size > 0}
        run={runFlowgraph}
      />
    </>
  );
}
