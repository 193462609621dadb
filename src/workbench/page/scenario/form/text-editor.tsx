import { type ReactNode, useRef } from 'react';
import { record } from '../../../document/history.ts';
import { lineEndOf } from '../../../document/json-text.ts';
import { newGesture, step } from '../scenario-store.ts';

/** The file itself, for the fields that the form leaves out and for mending broken JSON. */
export function TextEditor({ text }: { text: string }): ReactNode {
  const gesture = useRef('');
  const begin = (): void => {
    gesture.current = newGesture();
  };
  return (
    <textarea
      className="scenario-text"
      aria-label="Scenario text"
      spellCheck={false}
      wrap="off"
      // A text area has only LF.
      value={text.replace(/\r\n?/g, '\n')}
      onFocus={begin}
      onPointerDown={begin}
      onChange={({ target }) =>
        step((history) =>
          record(history, () => target.value.replaceAll('\n', lineEndOf(text)), gesture.current),
        )
      }
    />
  );
}
