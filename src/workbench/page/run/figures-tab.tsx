/** What the run's own blocks show. */
import { type ReactNode, useState } from 'react';
import type { Figure } from '../../../runtime/figures.ts';
import type { RunStatus } from '../../server/runs/watched-run.ts';
import { FigureView } from '../plots/figure-view.tsx';
import { TabList } from '../shell/tab-list.tsx';
import { Placeholder } from './frame-view.tsx';
import { hasEnded } from './run-store.ts';

function absenceOf(status: RunStatus, figures?: readonly Figure[]): string {
  if (!hasEnded(status)) return 'Figures come at the end of the run. The Signal tab is live.';
  if (status.phase !== 'done') return 'Only a run that reaches its end has figures.';
  return figures ? 'This flowgraph shows no figure. A probe or a map-plot block makes one.' : 'Drawing…';
}

export function FiguresTab({
  status,
  figures,
}: {
  status: RunStatus;
  figures?: readonly Figure[];
}): ReactNode {
  const [chosen, choose] = useState(0);
  if (!figures?.length) return <Placeholder>{absenceOf(status, figures)}</Placeholder>;
  const rank = Math.min(chosen, figures.length - 1);
  const titles = figures.map(({ title }) => title);
  return (
    <div className="figures-tab">
      {figures.length > 1 && (
        <TabList
          label="Figures"
          className="figure-list"
          isVertical
          tabs={titles}
          selected={rank}
          onSelect={choose}
        />
      )}
      <FigureView key={rank} figure={figures[rank]} />
    </div>
  );
}
