import { CircleAlert, CircleCheck, LoaderCircle, TriangleAlert } from 'lucide-react';
import { type ReactNode, type Ref, useState } from 'react';
import { fileNameOf } from '../../paths.ts';
import { NOTHING, select, shownOutline, useEditor } from './editor-store.ts';
import { type ShownFinding, useFindings } from './findings.ts';

function goTo({ owner, here, line }: ShownFinding): void {
  const isInForm = owner !== undefined || ['variables', 'plugins', 'seed'].includes(String(here?.[0]));
  if (isInForm) select(owner === undefined ? NOTHING : { blocks: [owner] });
  if (here && (!isInForm || useEditor.getState().textView)) useEditor.setState({ textView: { line } });
}

function tally(findings: readonly ShownFinding[]): string {
  const counts = (['error', 'warning'] as const).flatMap((noun) => {
    const { length } = findings.filter(({ severity }) => severity === noun);
    return length === 0 ? [] : `${length} ${noun}${length > 1 ? 's' : ''}`;
  });
  return counts.join(', ') || 'No problems';
}

const ICONS = { error: CircleAlert, warning: TriangleAlert, good: CircleCheck };

/** `viewButtons` is given the element for the buttons of the diagram. */
export function StatusBar({ viewButtons }: { viewButtons: Ref<HTMLDivElement> }): ReactNode {
  const findings = useFindings();
  const isChecking = useEditor((state) => state.isChecking);
  const isKnown = useEditor((state) => state.report !== undefined);
  const isBroken = useEditor((state) => !shownOutline(state).root);
  const showsText = useEditor((state) => state.textView !== undefined) || isBroken;
  const [isOpen, setIsOpen] = useState(false);
  const [first] = findings;
  const tone = first?.severity ?? 'good';
  const Icon = isChecking ? LoaderCircle : ICONS[tone];
  return (
    <>
      {(isOpen || isBroken) && first && (
        <ul className="problems" aria-label="Problems">
          {[...new Map(findings.map((finding) => [`${finding.line} ${finding.message}`, finding]))].map(
            ([key, finding]) => {
              const { severity, owner, brief, suggestion, file, line } = finding;
              const Mark = ICONS[severity];
              return (
                <li key={key}>
                  <button type="button" className={`quiet ${severity}`} onClick={() => goTo(finding)}>
                    <Mark />
                    <span>
                      {owner !== undefined && <b>{owner} </b>}
                      {brief.replace(/\.?$/, '.')} <span className="muted">{suggestion}</span>
                    </span>
                    {file && (
                      <small className="muted">
                        {fileNameOf(file)}
                        {line && `:${line}`}
                      </small>
                    )}
                  </button>
                </li>
              );
            },
          )}
        </ul>
      )}
      <footer className="status-bar">
        <button
          type="button"
          className={`quiet tally ${tone}`}
          aria-expanded={first && isOpen}
          aria-busy={isChecking}
          onClick={() => setIsOpen(!isOpen)}
        >
          <Icon />
          <span role="status" aria-label="Check">
            {isKnown ? tally(findings) : 'Checking…'}
          </span>
          {first && !isOpen && !isBroken && (
            <span className="muted">
              {first.owner !== undefined && `${first.owner}: `}
              {first.brief}
            </span>
          )}
        </button>
        <div ref={viewButtons} className="view-buttons" />
        <div className="choices">
          <button
            type="button"
            aria-pressed={!showsText}
            disabled={isBroken}
            onClick={() => useEditor.setState({ textView: undefined })}
          >
            Diagram
          </button>
          <button type="button" aria-pressed={showsText} onClick={() => useEditor.setState({ textView: {} })}>
            JSON
          </button>
        </div>
      </footer>
    </>
  );
}
