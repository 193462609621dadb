import { Play, Square } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { redo, undo } from '../../document/history.ts';
import { parse, textAt } from '../../document/json-text.ts';
import { fileNameOf, isExample } from '../../paths.ts';
import { stopRun, useRun } from '../run/run-store.ts';
import { isDialogOpen } from '../shell/dialog.tsx';
import { FileButtons } from '../shell/file-buttons.tsx';
import { usePreview } from './preview-store.ts';
import { runScenario } from './run-results.ts';
import { chooseScenario, saveScenario, saveScenarioAs } from './scenario-files.ts';
import { isUnsaved, step, useScenario } from './scenario-store.ts';

/** With Ctrl or Command. */
const SHORTCUTS: Readonly<Record<string, () => unknown>> = {
  o: chooseScenario,
  s: saveScenario,
  'shift+s': saveScenarioAs,
  z: () => step(undo),
  'shift+z': () => step(redo),
  y: () => step(redo),
  enter: runScenario,
};

function takeShortcut(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || isDialogOpen()) return;
  const act = SHORTCUTS[`${event.shiftKey ? 'shift+' : ''}${event.key.toLowerCase()}`];
  if (!act) return;
  event.preventDefault();
  act();
}

function RunButton(): ReactNode {
  const isActive = useRun((state) => state.isActive);
  const canRun = usePreview(({ parts }) => parts.problems === undefined);
  return (
    <button
      type="button"
      className={isActive ? 'run-button is-stop' : 'run-button primary'}
      title={isActive ? 'Stop (Ctrl+.)' : 'Simulate one dwell along the beam (Ctrl+Enter)'}
      disabled={!isActive && !canRun}
      // The second click of a double click would undo the first.
      onClick={({ detail }) => detail < 2 && (isActive ? stopRun() : runScenario())}
    >
      {isActive ? <Square /> : <Play />}
      {isActive ? 'Stop' : 'Run'}
    </button>
  );
}

/** In the top bar, while the scenario view is shown. */
export function ScenarioBar(): ReactNode {
  const state = useScenario();
  const { file, history } = state;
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
            {isExample(file.path) && (
              <span className="tag" title="Saving makes a copy in your folder.">
                example
              </span>
            )}
            {isUnsaved(state) && <span className="tag unsaved">not saved</span>}
          </nav>
        )}
        <span className="scenario-description muted" title={description}>
          {description}
        </span>
      </div>
      {file && <RunButton />}
    </>
  );
}
