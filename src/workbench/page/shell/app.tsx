import './app.css';
import { CircleAlert, X } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { fileNameOf } from '../../paths.ts';
import { Editor } from '../editor/editor.tsx';
import { FileBar } from '../editor/file-bar.tsx';

import { RunPanel } from '../run/run-panel.tsx';
import { ScenarioBar } from '../scenario/scenario-bar.tsx';
import { ScenarioView } from '../scenario/scenario-view.tsx';
import { showView, useWorkbench, type View } from '../store.ts';
import { DialogHost } from './dialog.tsx';
import { ErrorBoundary } from './error-boundary.tsx';
import { IconButton } from './icon-button.tsx';
import { TabList } from './tab-list.tsx';

const VIEWS: readonly View[] = ['graph', 'scenario'];
const NOTICE_MS = 5000;

const dismissNotice = (): void => useWorkbench.setState({ notice: undefined });

function Notice(): ReactNode {
  const notice = useWorkbench((state) => state.notice);
  useEffect(() => {
    const timer = notice?.tone === 'info' ? setTimeout(dismissNotice, NOTICE_MS) : undefined;
    return () => clearTimeout(timer);
  }, [notice]);
  return (
    <div aria-live="polite">
      {notice && (
        <div className={`notice ${notice.tone}`} role={notice.tone === 'error' ? 'alert' : undefined}>
          {notice.tone === 'error' && <CircleAlert />}
          <span>{notice.text}</span>
          <IconButton label="Dismiss" icon={X} onClick={dismissNotice} />
        </div>
      )}
    </div>
  );
}

export function App(): ReactNode {
  const view = useWorkbench((state) => state.view);
  const path = useWorkbench((state) => state.document?.path);
  const hasUnsaved = useWorkbench((state) => Object.keys(state.unsaved).length > 0);
  useEffect(() => {
    document.title = `${hasUnsaved ? '• ' : ''}${path ? `${fileNameOf(path)} – ` : ''}Skywave`;
    window.onbeforeunload = hasUnsaved ? (event) => event.preventDefault() : null;
  }, [path, hasUnsaved]);
  return (
    <div className="app">
      <header className="top-bar">
        <span className="brand">
          <svg viewBox="0 0 24 24" aria-hidden="true">
            <rect width="24" height="24" rx="5" />
            <path d="M4 18Q12-4 20 18" />
          </svg>
          Skywave
        </span>
        <TabList
          label="Views"
          className="tabs views"
          tabs={['Flowgraph', 'Scenario']}
          selected={VIEWS.indexOf(view)}
          onSelect={(rank) => showView(VIEWS[rank])}
        />
        {view === 'graph' ? <FileBar /> : <ScenarioBar />}
      </header>
      <main className="view">
        <ErrorBoundary key={view}>{view === 'graph' ? <Editor /> : <ScenarioView />}</ErrorBoundary>
        <Notice />
      </main>
      <ErrorBoundary>
        <RunPanel />
      </ErrorBoundary>
      <DialogHost />
    </div>
  );
}
