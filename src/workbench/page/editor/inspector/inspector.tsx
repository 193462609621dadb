import './inspector.css';
import { ChevronLeft, Copy, Trash2, Unlink } from 'lucide-react';
import type { ReactNode } from 'react';
import { portName } from '../../../../runtime/graph.ts';
import type { Link } from '../../../document/outline.ts';
import {
  NOTHING,
  select,
  selectedBlocks,
  selectedLink,
  shownOutline,
  shownPath,
  shownPrefix,
  useEditor,
} from '../editor-store.ts';
import { useFindings } from '../findings.ts';
import { deleteSelection, duplicateSelection } from '../graph-actions.ts';
import { streamFacts } from '../words.ts';
import { BlockForm } from './block-form.tsx';
import { FlowgraphForm } from './flowgraph-form.tsx';
import { FindingsContext } from './form-context.ts';

function LinkForm({ link: { from, to } }: { link: Link }): ReactNode {
  const stream = useEditor((state) => state.report?.streams[shownPrefix(state) + portName(from)]);
  return (
    <>
      <h2>
        {portName(from)} → {portName(to)}
      </h2>
      {stream ? (
        <dl className="facts">
          {streamFacts(stream).map(([name, value]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      ) : (
        <p className="help">What it carries is known once the blocks before it have no errors.</p>
      )}
      <div className="type-row">
        <button type="button" onClick={deleteSelection}>
          <Unlink /> Disconnect
        </button>
      </div>
      <p className="help">A block that you add now goes into this connection.</p>
    </>
  );
}

function SeveralForm({ ids }: { ids: readonly string[] }): ReactNode {
  return (
    <>
      <h2>{ids.length} blocks</h2>
      <p className="help">{ids.join(', ')}</p>
      <div className="type-row">
        <button type="button" onClick={duplicateSelection}>
          <Copy /> Duplicate
        </button>
        <button type="button" onClick={deleteSelection}>
          <Trash2 /> Delete
        </button>
      </div>
    </>
  );
}

export function Inspector(): ReactNode {
  const state = useEditor();
  const findings = useFindings();
  const [ids, link] = [selectedBlocks(state), selectedLink(state)];
  let form = <FlowgraphForm />;
  if (link) form = <LinkForm link={link} />;
  else if (ids.length > 0) form = ids.length === 1 ? <BlockForm id={ids[0]} /> : <SeveralForm ids={ids} />;
  // By its place in the file, so that a form keeps the focus when its block is renamed.
  const subject = link ? 'link' : [...shownOutline(state).blocks.keys()].indexOf(ids[0]);
  return (
    <aside key={`${shownPath(state)} ${subject}`} className="inspector" aria-label="Inspector">
      {(link || ids.length > 0) && (
        <button type="button" className="quiet back" title="Escape" onClick={() => select(NOTHING)}>
          <ChevronLeft /> Variables and settings
        </button>
      )}
      <FindingsContext value={findings}>
        {shownOutline(state).root ? (
          form
        ) : (
          <p className="help">The forms come back once the JSON is mended.</p>
        )}
      </FindingsContext>
    </aside>
  );
}
