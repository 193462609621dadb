import { type ReactNode, useRef } from 'react';
import { record } from '../../../document/history.ts';
import { JsonBox } from '../../shell/json-box.tsx';
import { usePreview } from '../preview-store.ts';
import { newGesture, step } from '../scenario-store.ts';

/** The file itself, for the fields that the form leaves out and for mending broken JSON. */
export function TextEditor({ text }: { text: string }): ReactNode {
  const gesture = useRef('');
  const problems = usePreview(({ parts }) => parts.problems);
  const faults = problems?.map(
    ({ place, message }) => ({ line: place?.line, severity: 'error', message }) as const,
  );
  const begin = (): void => {
    gesture.current = newGesture();
  };
  const write = (typed: string): void => step((history) => record(history, () => typed, gesture.current));
  return <JsonBox text={text} faults={faults ?? []} write={write} onFocus={begin} onPointerDown={begin} />;
}
