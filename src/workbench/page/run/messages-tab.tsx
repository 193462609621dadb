/** Errors, warnings, what plug-ins printed, and the counters. */
import { CircleAlert, TriangleAlert } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import type { TableFigure } from '../../../runtime/figures.ts';
import type { RunStatus } from '../../server/runs/watched-run.ts';
import { FigureView } from '../plots/figure-view.tsx';
import { Placeholder } from './frame-view.tsx';

/** The advice is on lines of its own. */
function Message({ text, isError }: { text: string; isError: boolean }): ReactNode {
  const [first, ...advice] = text.split('\n');
  const [, place, cause] = first.match(/^(?:(.*?:\d+:\d+): )?(?:error: |warning: )?(.*)/s) ?? [];
  return (
    <li className={isError ? 'is-error' : 'is-warning'} role={isError ? 'alert' : undefined}>
      {isError ? <CircleAlert aria-hidden /> : <TriangleAlert aria-hidden />}
      <div>
        {cause} <span className="muted">{place}</span>
        {advice.length > 0 && <p>{advice.map((line) => line.trim()).join('\n')}</p>}
      </div>
    </li>
  );
}

export function MessagesTab({
  status: { errors, warnings, printed, counters },
}: {
  status: RunStatus;
}): ReactNode {
  const table = useMemo((): TableFigure => {
    const rows = Object.entries(counters).flatMap(([block, own]) =>
      Object.entries(own).map((counter) => [block, ...counter]),
    );
    return { kind: 'table', title: 'Counters', columns: ['Block', 'Counter', 'Value'], rows };
  }, [counters]);
  return (
    <div className="messages-tab">
      <section aria-label="Messages">
        <ul>
          {[...new Set([...errors, ...warnings])].map((text) => (
            <Message key={text} text={text} isError={errors.includes(text)} />
          ))}
        </ul>
        {printed.length > 0 && <pre>{printed.join('\n')}</pre>}
        {errors.length + warnings.length + printed.length === 0 && (
          <Placeholder>No errors or warnings.</Placeholder>
        )}
      </section>
      {table.rows.length > 0 && <FigureView figure={table} />}
    </div>
  );
}
