import { type ReactNode, useEffect, useRef } from 'react';
import { JsonBox } from '../shell/json-box.tsx';
import { edit, endGesture, shownOutline, useEditor } from './editor-store.ts';
import { useFindings } from './findings.ts';

export function TextView(): ReactNode {
  const { text } = useEditor(shownOutline);
  const view = useEditor((state) => state.textView);
  const findings = useFindings().filter(({ here }) => here);
  const box = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    const element = box.current;
    if (!element || !view?.line) return;
    const start = element.value.split('\n', view.line - 1).reduce((sum, { length }) => sum + length + 1, 0);
    element.focus({ preventScroll: true });
    element.setSelectionRange(start, element.value.indexOf('\n', start));
    element.previousElementSibling?.children[view.line - 1]?.scrollIntoView({ block: 'center' });
  }, [view]);
  const write = (typed: string): void => {
    useEditor.setState({ textView: {} });
    edit(() => typed, { gesture: 'text' });
  };
  return <JsonBox ref={box} text={text} faults={findings} write={write} onBlur={endGesture} />;
}
