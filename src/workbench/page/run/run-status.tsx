/** How the run stands, in a line. */
import { FileText } from 'lucide-react';
import type { ReactNode } from 'react';
import { causeOf } from '../../../errors.ts';
import { fileNameOf } from '../../paths.ts';
import type { RunStatus } from '../../server/runs/watched-run.ts';
import { call } from '../api.ts';
import { saveHtml } from '../plots/save.ts';
import { notify, useWorkbench } from '../store.ts';
import { hasEnded, useRun } from './run-store.ts';

function wordsOf({ phase, progress, elapsedS }: RunStatus): string {
  const time = `${elapsedS.toFixed(elapsedS < 9.95 ? 1 : 0)} s`;
  if (phase === 'done') return `Done in ${time}`;
  if (phase === 'stopped') return `Stopped after ${time}`;
  if (phase === 'failed') return 'Failed';
  if (phase === 'stopping') return 'Stopping…';
  if (phase === 'starting') return 'Starting…';
  if (progress?.fraction !== undefined) return `${Math.floor(100 * progress.fraction)} % in ${time}`;
  return progress?.samples ? `${(progress.samples / 1e6).toFixed(1)} million samples in ${time}` : 'Running…';
}

async function saveReport({ id, path }: RunStatus): Promise<void> {
  try {
    saveHtml(await call('runs/report', { id }), `${fileNameOf(path).replace(/\.json$/, '')} report`);
  } catch (error) {
    notify(causeOf(error), 'error');
  }
}

export function StatusLine({ status }: { status: RunStatus }): ReactNode {
  const { path, phase, seed, progress } = status;
  const texts = useRun((state) => state.texts);
  const isEdited = useWorkbench(({ document, unsaved }) => {
    if (!texts || document?.path !== path) return false;
    return Object.entries({ ...unsaved, [path]: document.text }).some(([name, text]) => texts[name] !== text);
  });
  return (
    <div className="run-status">
      {isEdited && <span className="run-edited">Edited since this run</span>}
      <span className="muted run-summary" title={path}>
        {fileNameOf(path)}
        {seed !== undefined && ` · seed ${seed}`}
      </span>
      {!hasEnded(status) && (
        <progress aria-label="Progress" value={phase === 'running' ? progress?.fraction : undefined} />
      )}
      <output
        aria-label="State of the run"
        aria-live={hasEnded(status) ? 'polite' : 'off'}
        data-phase={phase}
      >
        {wordsOf(status)}
      </output>
      {phase === 'done' && (
        <button
          type="button"
          className="quiet"
          title="Save the report, as one HTML file"
          onClick={() => saveReport(status)}
        >
          <FileText />
          Report
        </button>
      )}
    </div>
  );
}
