import './app.css';
import { type ReactNode, useEffect } from 'react';
import { call } from '../api.ts';
import { RunControls } from '../run/run-controls.tsx';
import { RunPanel } from '../run/run-panel.tsx';
import { ScenarioView } from '../scenario/scenario-view.tsx';
import { showView, useWorkbench } from '../store.ts';
import { DialogHost } from './dialog.tsx';

export function App(): ReactNode {
  const view = useWorkbench((state) => state.view);
  useEffect(() => {
    const path = new URLSearchParams(location.hash.slice(1)).get('open') ?? 'example:ship.json';
    call('files/read', { path }).then((document) => useWorkbench.setState({ document }));
  }, []);
  return (
    <div className="app">
      <header className="top-bar">
        <div role="tablist" className="tabs">
          <button type="button" role="tab" aria-selected={view === 'graph'} onClick={() => showView('graph')}>
            Flowgraph
          </button>
          <button
            type="button"
            role="tab"
            aria-selected={view === 'scenario'}
            onClick={() => showView('scenario')}
          >
            Scenario
          </button>
        </div>
        <RunControls />
      </header>
      <main className="view">{view === 'scenario' && <ScenarioView />}</main>
      <RunPanel />
      <DialogHost />
    </div>
  );
}
