/** The seed, and the button that runs or stops the open flowgraph. */
import './run.css';
import { Pin, PinOff, Play, Square } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { IconButton } from '../shell/icon-button.tsx';
import { notify, useWorkbench } from '../store.ts';
import { startRun, stopRun, useRun } from './run-store.ts';

const isSeed = (text: string): boolean => /^\s*\d*\s*$/.test(text) && Number.isSafeInteger(Number(text));

function runDocument(): void {
  const { document, unsaved } = useWorkbench.getState();
  const { seedText } = useRun.getState();
  if (!isSeed(seedText)) notify('A seed is a whole number, such as 1.', 'error');
  else if (document)
    startRun({ ...document, files: unsaved, seed: seedText.trim() === '' ? undefined : Number(seedText) });
}

function SeedField(): ReactNode {
  const seedText = useRun((state) => state.seedText);
  const lastSeed = useRun(({ status }) => status?.seed);
  const setSeed = (text: string): void => useRun.setState({ seedText: text });
  return (
    <span className="run-seed">
      <label title="The same seed gives the same run. Without one, a run takes the file’s seed or a new one.">
        Seed
        <input
          inputMode="numeric"
          placeholder="auto"
          value={seedText}
          aria-invalid={!isSeed(seedText)}
          onChange={({ target }) => setSeed(target.value)}
        />
      </label>
      {(seedText !== '' || lastSeed !== undefined) && (
        <IconButton
          label={seedText ? 'Clear the seed' : 'Keep the last seed'}
          onClick={() => setSeed(seedText ? '' : String(lastSeed))}
          icon={seedText ? PinOff : Pin}
        />
      )}
    </span>
  );
}

export function RunControls(): ReactNode {
  const isGraph = useWorkbench(({ view }) => view === 'graph');
  const hasDocument = useWorkbench(({ document }) => document !== undefined);
  const isActive = useRun((state) => state.isActive);
  const isStopping = useRun(({ status }) => status?.phase === 'stopping');
  useEffect(() => {
    const press = (event: KeyboardEvent): void => {
      if (!(event.ctrlKey || event.metaKey) || event.repeat) return;
      if (event.key === 'Enter' && useWorkbench.getState().view === 'graph') runDocument();
      else if (event.key === '.' && useRun.getState().isActive) stopRun();
      else return;
      event.preventDefault();
    };
    addEventListener('keydown', press);
    return () => removeEventListener('keydown', press);
  }, []);
  if (!isGraph) return null;
  return (
    <div className="run-controls">
      <SeedField />
      <button
        type="button"
        className={isActive ? 'run-button is-stop' : 'run-button primary'}
        title={isActive ? 'Stop (Ctrl+.)' : 'Run (Ctrl+Enter)'}
        disabled={!isActive && !hasDocument}
        // The second click of a double click would undo the first.
        onClick={({ detail }) => detail < 2 && (isActive ? stopRun() : runDocument())}
      >
        {isActive ? <Square /> : <Play />}
        {!isActive && 'Run'}
        {isActive && (isStopping ? 'Force stop' : 'Stop')}
      </button>
    </div>
  );
}
