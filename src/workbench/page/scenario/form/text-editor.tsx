import { range } from 'd3-array';
import { type ReactNode, useRef } from 'react';
import { record } from '../../../document/history.ts';
import { lineEndOf } from '../../../document/json-text.ts';
import { usePreview } from '../preview-store.ts';
import { newGesture, step } from '../scenario-store.ts';

/** The file itself, for the fields that the form leaves out and for mending broken JSON. */
export function TextEditor({ text }: { text: string }): ReactNode {
  const gesture = useRef('');
  const problems = usePreview(({ parts }) => parts.problems);
  // A text area has only LF.
  const lines = text.split(/\r\n?|\n/);
  const begin = (): void => {
    gesture.current = newGesture();
  };
  return (
    <div className="scenario-text">
      <div aria-hidden>
        {range(1, lines.length + 1).map((line) => (
          <div
            key={line}
            className={problems?.some(({ place }) => place?.line === line) ? 'faulty' : undefined}
          >
            {line}
          </div>
        ))}
      </div>
      <textarea
        rows={lines.length + 1}
        aria-label="Scenario text"
        spellCheck={false}
        wrap="off"
        value={lines.join('\n')}
        onFocus={begin}
        onPointerDown={begin}
        onChange={({ target }) =>
          step((history) =>
            record(history, () => target.value.replaceAll('\n', lineEndOf(text)), gesture.current),
          )
        }
      />
    </div>
  );
}
