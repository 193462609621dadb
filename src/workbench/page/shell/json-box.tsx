import './json-box.css';
import type { ComponentProps, ReactNode } from 'react';
import { lineEndOf } from '../../document/json-text.ts';

interface LineFault {
  readonly line?: number;
  readonly severity: 'error' | 'warning';
  readonly message: string;
}

interface Props extends ComponentProps<'textarea'> {
  readonly text: string;
  readonly faults: readonly LineFault[];
  write(text: string): void;
}

/** A file as it will be saved. A browser's text box knows only LF, so the file's line ends are put back. */
export function JsonBox({ text, faults, write, ...textarea }: Props): ReactNode {
  const lines = text.split(/\r\n?|\n/);
  return (
    <div className="json-box">
      <div aria-hidden>
        {lines
          .map((_, i) => i + 1)
          .map((number) => {
            const fault = faults.find(({ line }) => line === number);
            return (
              <div key={number} className={fault?.severity} title={fault?.message}>
                {number}
              </div>
            );
          })}
      </div>
      <textarea
        aria-label="JSON"
        spellCheck={false}
        wrap="off"
        rows={lines.length + 1}
        cols={lines.reduce((most, { length }) => Math.max(most, length), 0) + 4}
        value={lines.join('\n')}
        onChange={({ target }) => write(target.value.replaceAll('\n', lineEndOf(text)))}
        {...textarea}
      />
    </div>
  );
}
