import { FolderOpen, Play, Redo2, Save, Square, Undo2 } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { redo, undo } from '../../document/history.ts';
import { EXAMPLE_PREFIX, isExample } from '../../paths.ts';
import { stopRun, useRun } from '../run/run-store.ts';
import { isDialogOpen } from '../shell/dialog.tsx';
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
      className="primary"
      title={isActive ? 'Stop (Ctrl+.)' : 'Simulate one dwell along the beam (Ctrl+Enter)'}
      disabled={!isActive && !canRun}
      // The second click of a double click would undo the first.
      onClick={({ detail }) => detail < 2 && (isActive ? stopRun() : runScenario())}
    >
      {isActive ? <Square /> : <Play />}
      {isActive ? 'Stop' : 'Run scenario'}
    </button>
  );
}

export function ScenarioBar({ description }: { description?: string }): ReactNode {
  const state = useScenario();
  const { file, history } = state;
  const path = file?.path ?? '';
  useEffect(() => {
    addEventListener('keydown', takeShortcut);
    return () => removeEventListener('keydown', takeShortcut);
  }, []);
  return (
    <div className="scenario-bar">
      <button type="button" className="quiet" title="Open a scenario (Ctrl+O)" onClick={chooseScenario}>
        <FolderOpen /> Open
      </button>
      <button type="button" className="quiet" title="Save (Ctrl+S)" disabled={!file} onClick={saveScenario}>
        <Save /> Save
      </button>
      <button
        type="button"
        className="quiet"
        title="Save a copy (Ctrl+Shift+S)"
        disabled={!file}
        onClick={saveScenarioAs}
      >
        Save as
      </button>
      <button
        type="button"
        className="quiet icon"
        aria-label="Undo"
        title="Undo (Ctrl+Z)"
        disabled={history.past.length === 0}
        onClick={() => step(undo)}
      >
        <Undo2 />
      </button>
      <button
        type="button"
        className="quiet icon"
        aria-label="Redo"
        title="Redo (Ctrl+Y)"
        disabled={history.future.length === 0}
        onClick={() => step(redo)}
      >
        <Redo2 />
      </button>
      <p title={description}>
        <b>{path.replace(EXAMPLE_PREFIX, '')}</b>
        {isExample(path) && <span className="scenario-tag">example</span>}
        {isUnsaved(state) && <span className="scenario-tag unsaved">not saved</span>}
        <span className="muted">{description}</span>
      </p>
      {file && <RunButton />}
    </div>
  );
}
