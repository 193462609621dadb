import './editor.css';
import { type ReactNode, useEffect, useState } from 'react';
import { EXAMPLE_PREFIX, fileNameOf, isExample } from '../../paths.ts';
import { ErrorBoundary } from '../shell/error-boundary.tsx';
import { attempt } from '../store.ts';
import { Canvas } from './canvas/canvas.tsx';
import { shownFile, shownOutline, useEditor } from './editor-store.ts';
import { openFlowgraph } from './file-actions.ts';
import { Inspector } from './inspector/inspector.tsx';
import { Palette } from './palette.tsx';
import { handleKey } from './shortcuts.tsx';
import { StatusBar } from './status-bar.tsx';
import { TextView } from './text-view.tsx';

const MOST_OWN_FILES = 6;
const FIRST_EXAMPLE = `${EXAMPLE_PREFIX}ship.json`;

/** What an empty canvas offers. */
function Welcome(): ReactNode {
  const flowgraphs = useEditor(({ listing }) => listing.flowgraphs).filter(({ hasPorts }) => !hasPorts);
  const examples = flowgraphs.filter(({ path }) => isExample(path));
  const groups = {
    'In your folder': flowgraphs.filter(({ path }) => !isExample(path)).slice(0, MOST_OWN_FILES),
    Examples: examples.sort((a, b) => +(b.path === FIRST_EXAMPLE) - +(a.path === FIRST_EXAMPLE)),
  };
  return (
    <div className="welcome">
      <h2>Start a flowgraph</h2>
      <p className="muted">
        Click or drag a block from the palette, or press <kbd>/</kbd> and type its name.
      </p>
      {Object.entries(groups).map(
        ([heading, entries]) =>
          entries.length > 0 && (
            <section key={heading} aria-label={heading}>
              <h3>{heading}</h3>
              {entries.map(({ path, title, description }) => (
                <button
                  key={path}
                  type="button"
                  title={description}
                  onClick={() => attempt(() => openFlowgraph(path))}
                >
                  <b>{(isExample(path) ? fileNameOf(path) : path).replace(/\.json$/, '')}</b>{' '}
                  <small className="muted">{title}</small>
                </button>
              ))}
            </section>
          ),
      )}
    </div>
  );
}

export function Editor(): ReactNode {
  const isOpen = useEditor((state) => shownFile(state) !== undefined);
  const showsText = useEditor((state) => state.textView !== undefined || !shownOutline(state).root);
  const isEmpty = useEditor((state) => shownOutline(state).blocks.size === 0);
  const [viewButtons, setViewButtons] = useState<HTMLElement | null>(null);
  useEffect(() => {
    // Before xyflow, which has a use of its own for Escape.
    window.addEventListener('keydown', handleKey, { capture: true });
    return () => window.removeEventListener('keydown', handleKey, { capture: true });
  }, []);
  if (!isOpen) return null;
  return (
    <div className="editor">
      <Palette />
      <div className="stage">
        <div className="sheet">
          {showsText ? (
            <TextView />
          ) : (
            <ErrorBoundary>
              <Canvas bar={viewButtons}>{isEmpty && <Welcome />}</Canvas>
            </ErrorBoundary>
          )}
        </div>
        <StatusBar viewButtons={setViewButtons} />
      </div>
      <Inspector />
    </div>
  );
}
