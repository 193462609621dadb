import { type ReactNode, useEffect, useRef } from 'react';
import { lineEndOf } from '../../document/json-text.ts';
import { edit, endGesture, shownOutline, useEditor } from './editor-store.ts';
import { useFindings } from './findings.ts';

/** The file as it will be saved. A browser's text box knows only LF, so the file's line ends are put back. */
export function TextView(): ReactNode {
  const { text } = useEditor(shownOutline);
  const view = useEditor((state) => state.textView);
  const findings = useFindings().filter(({ here }) => here);
  const box = useRef<HTMLTextAreaElement>(null);
  const lines = text.split(/\r\n?|\n/);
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
    edit((before) => typed.replaceAll('\n', lineEndOf(before.text)), { gesture: 'text' });
  };
  return (
    <div className="text-view">
      <div aria-hidden>
        {lines
          .map((_, i) => i + 1)
          .map((number) => {
            const finding = findings.find(({ line }) => line === number);
            return (
              <div key={number} className={finding?.severity} title={finding?.message}>
                {number}
              </div>
            );
          })}
      </div>
      <textarea
        ref={box}
        aria-label="JSON"
        spellCheck={false}
        wrap="off"
        rows={lines.length + 1}
        cols={lines.reduce((most, { length }) => Math.max(most, length), 0) + 4}
        value={lines.join('\n')}
        onChange={({ target }) => write(target.value)}
        onBlur={endGesture}
      />
    </div>
  );
}
