/** The seed, and the button that runs or stops what the view shows. */
import './run.css';
import { Pin, PinOff, Play, Square } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { isDialogOpen } from '../shell/dialog.tsx';
import { IconButton } from '../shell/icon-button.tsx';
import { notify } from '../store.ts';
import { stopRun, useRun } from './run-store.ts';

const isSeed = (text: string): boolean => /^\s*\d*\s*$/.test(text) && Number.isSafeInteger(Number(text));

interface Props {
  readonly purpose: string;
  readonly canRun: boolean;
  run(seed?: number): unknown;
}

function runWithSeed(run: Props['run']): void {
  const { seedText } = useRun.getState();
  if (isSeed(seedText)) run(seedText.trim() === '' ? undefined : Number(seedText));
  else notify('A seed is a whole number, such as 1.', 'error');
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

export function RunControls({ purpose, canRun, run }: Props): ReactNode {
  const isActive = useRun((state) => state.isActive);
  const isStopping = useRun(({ status }) => status?.phase === 'stopping');
  useEffect(() => {
    const press = (event: KeyboardEvent): void => {
      if (!(event.ctrlKey || event.metaKey) || event.repeat) return;
      if (event.key === 'Enter' && !isDialogOpen()) runWithSeed(run);
      else if (event.key === '.' && useRun.getState().isActive) stopRun();
      else return;
      event.preventDefault();
    };
    addEventListener('keydown', press);
    return () => removeEventListener('keydown', press);
  }, [run]);
  return (
    <div className="run-controls">
      <SeedField />
      <button
        type="button"
        className={isActive ? 'run-button is-stop' : 'run-button primary'}
        title={isActive ? 'Stop (Ctrl+.)' : `${purpose} (Ctrl+Enter)`}
        disabled={!isActive && !canRun}
        // The second click of a double click would undo the first.
        onClick={({ detail }) => detail < 2 && (isActive ? stopRun() : runWithSeed(run))}
      >
        {isActive ? <Square /> : <Play />}
        {!isActive && 'Run'}
        {isActive && (isStopping ? 'Force stop' : 'Stop')}
      </button>
    </div>
  );
}
