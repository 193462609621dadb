import { type ReactNode, useEffect } from 'react';
import { redo, undo } from '../../document/history.ts';
import { parse, textAt } from '../../document/json-text.ts';
import { fileNameOf } from '../../paths.ts';
import { RunControls } from '../run/run-controls.tsx';
import { isDialogOpen } from '../shell/dialog.tsx';
import { FileButtons, FileTags } from '../shell/file-buttons.tsx';
import { attempt } from '../store.ts';
import { usePreview } from './preview-store.ts';
import { runScenario } from './run-results.ts';
import { chooseScenario, saveScenario, saveScenarioAs } from './scenario-files.ts';
import { isUnsaved, step, useScenario } from './scenario-store.ts';

/** With Ctrl or Command. */
const SHORTCUTS: Readonly<Record<string, () => void>> = {
  o: () => attempt(chooseScenario),
  s: () => attempt(saveScenario),
  'shift+s': () => attempt(saveScenarioAs),
  z: () => step(undo),
  'shift+z': () => step(redo),
  y: () => step(redo),
};

function takeShortcut(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || isDialogOpen()) return;
  const act = SHORTCUTS[`${event.shiftKey ? 'shift+' : ''}${event.key.toLowerCase()}`];
  if (!act) return;
  event.preventDefault();
  act();
}

/** In the top bar, while the scenario view is shown. */
export function ScenarioBar(): ReactNode {
  const state = useScenario();
  const { file, history } = state;
  const hasFaults = usePreview(({ parts }) => parts.problems !== undefined);
  const description = textAt(parse(history.text), ['description']);
  useEffect(() => {
    addEventListener('keydown', takeShortcut);
    return () => removeEventListener('keydown', takeShortcut);
  }, []);
  return (
    <>
      <div className="file-bar">
        <FileButtons
          history={history}
          open={chooseScenario}
          save={saveScenario}
          saveAs={saveScenarioAs}
          step={step}
        />
        {file && (
          <nav aria-label="Open scenario">
            <h1 title={file.path}>{fileNameOf(file.path)}</h1>
            <FileTags path={file.path} isUnsaved={isUnsaved(state)} />
          </nav>
        )}
        <span className="scenario-description muted" title={description}>
          {description}
        </span>
      </div>
      <RunControls
        purpose="Simulate one dwell along the beam"
        canRun={!!file && !hasFaults}
        run={runScenario}
      />
    </>
  );
}
