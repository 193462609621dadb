/** The results of the latest run, under the flowgraph or the scenario. */
import './run.css';
import { ChevronDown, ChevronUp, Maximize2, Minimize2 } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { clamp } from '../plots/view.ts';
import { ErrorBoundary } from '../shell/error-boundary.tsx';
import { IconButton } from '../shell/icon-button.tsx';
import { TabList } from '../shell/tab-list.tsx';
import { useWorkbench } from '../store.ts';
import { DetectionsTab } from './detections-tab.tsx';
import { FiguresTab } from './figures-tab.tsx';
import { Placeholder } from './frame-view.tsx';
import { MessagesTab } from './messages-tab.tsx';
import { StatusLine } from './run-status.tsx';
import { type RunState, rejoinRun, showTab, type Tab, useRun } from './run-store.ts';
import { SignalTab } from './signal-tab.tsx';

const TABS: readonly Tab[] = ['detections', 'signal', 'figures', 'messages'];
/** Of the window's height. */
const PERCENT = { least: 28, usual: 48, most: 86, step: 4 };

function labelsOf({ status, list, figures }: RunState): ReactNode[] {
  const [errors, warnings] = [status?.errors.length ?? 0, status?.warnings.length ?? 0];
  const label = (text: string, count = 0, tone = ''): ReactNode => (
    <>
      {text} {count > 0 && <span className={`run-count ${tone}`}>{count}</span>}
    </>
  );
  return [
    label('Detections', list?.total),
    label('Signal'),
    label('Figures', figures?.length),
    label('Messages', errors + warnings, errors > 0 ? 'is-error' : 'is-warning'),
  ];
}

function Content({ run: { status, list, figures, tab, output, isActive } }: { run: RunState }): ReactNode {
  const openPath = useWorkbench(({ view, document }) => (view === 'graph' ? document?.path : undefined));
  const isOfAnother = tab === 'signal' && output !== undefined && status?.path !== (openPath ?? status?.path);
  if (!status || !list || isOfAnother) {
    const subject = tab === 'signal' ? (output ?? 'what passes along any connection') : `its ${tab}`;
    return (
      <Placeholder>
        {isActive ? 'Starting…' : `Run the flowgraph (Ctrl+Enter) to see ${subject}.`}
      </Placeholder>
    );
  }
  if (tab === 'detections') return <DetectionsTab status={status} list={list} />;
  if (tab === 'signal') return <SignalTab status={status} />;
  return tab === 'figures' ? (
    <FiguresTab status={status} figures={figures} />
  ) : (
    <MessagesTab status={status} />
  );
}

function ResizeHandle({
  percent,
  onResize,
}: {
  percent: number;
  onResize: (percent: number) => void;
}): ReactNode {
  const resize = (wanted: number): void =>
    onResize(clamp(Math.round(10 * wanted) / 10, [PERCENT.least, PERCENT.most]));
  return (
    <hr
      className="run-handle"
      tabIndex={0}
      aria-label="Height of the results"
      aria-valuemin={PERCENT.least}
      aria-valuemax={PERCENT.most}
      aria-valuenow={percent}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={({ currentTarget, pointerId, clientY }) => {
        if (currentTarget.hasPointerCapture(pointerId)) resize(100 * (1 - clientY / innerHeight));
      }}
      onKeyDown={({ key }) => {
        if (key === 'ArrowUp' || key === 'ArrowDown')
          resize(percent + (key === 'ArrowUp' ? 1 : -1) * PERCENT.step);
      }}
    />
  );
}

/** Selecting a connection shows it. Before any run the panel stays shut, since the user is still wiring. */
function followSelection(): () => void {
  return useWorkbench.subscribe(({ selectedOutput: output, document }, before) => {
    // A tab that is chosen while the page is still opening its first file stays chosen.
    if (before.document && document?.path !== before.document.path)
      useRun.setState({ output: undefined, chosenTab: undefined });
    if (output === undefined || output === before.selectedOutput) return;
    useRun.setState(({ isOpen, status }) => ({
      output,
      tab: 'signal',
      chosenTab: 'signal',
      isOpen: isOpen || status?.path === document?.path,
    }));
  });
}

export function RunPanel(): ReactNode {
  const run = useRun();
  const { isOpen, tab, status, output } = run;
  const [percent, setPercent] = useState(PERCENT.usual);
  const isLarge = percent === PERCENT.most;
  useEffect(followSelection, []);
  useEffect(() => void rejoinRun(), []);
  return (
    <section
      className="run-panel"
      aria-label="Results"
      style={{ height: isOpen ? `${percent}vh` : undefined }}
    >
      {isOpen && <ResizeHandle percent={percent} onResize={setPercent} />}
      <header>
        <TabList
          label="Results"
          className="tabs"
          tabs={labelsOf(run)}
          selected={isOpen ? TABS.indexOf(tab) : -1}
          onSelect={(rank) => showTab(TABS[rank])}
        />
        {status ? (
          <StatusLine status={status} />
        ) : (
          <div className="run-status muted">{output && `Run the flowgraph to see ${output}.`}</div>
        )}
        {isOpen && (
          <IconButton
            label={isLarge ? 'Make the results smaller' : 'Make the results larger'}
            onClick={() => setPercent(isLarge ? PERCENT.usual : PERCENT.most)}
            icon={isLarge ? Minimize2 : Maximize2}
          />
        )}
        <IconButton
          label={isOpen ? 'Hide the results' : 'Show the results'}
          onClick={() => useRun.setState({ isOpen: !isOpen })}
          icon={isOpen ? ChevronDown : ChevronUp}
        />
      </header>
      {isOpen && (
        // A tab that is in use counts as chosen, and is not taken away when the run ends.
        <div role="tabpanel" aria-label={tab} onFocus={() => showTab(tab)}>
          <ErrorBoundary key={tab}>
            <Content run={run} />
          </ErrorBoundary>
        </div>
      )}
    </section>
  );
}
