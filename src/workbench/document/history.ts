/** A text with the steps that undo and redo walk. */
export interface History {
  readonly text: string;
  readonly past: readonly string[];
  readonly future: readonly string[];
  /** Names the field or the drag that made the last step, while that goes on. */
  readonly gesture?: string;
}

const MOST_STEPS = 500;

export const startHistory = (text: string): History => ({ text, past: [], future: [] });

/**
 * All changes of one gesture are one step, and each starts again from the text before the gesture. So a
 * field that is emptied and then filled keeps its place in the file, and its comment.
 */
export function record(history: History, change: (text: string) => string, gesture?: string): History {
  const goesOn = gesture !== undefined && gesture === history.gesture;
  const before = goesOn ? undo(history) : history;
  const text = change(before.text);
  if (text === before.text) return goesOn ? { ...before, future: [] } : history;
  return { text, past: [...before.past, before.text].slice(-MOST_STEPS), future: [], gesture };
}

export function undo(history: History): History {
  const { text, past, future } = history;
  return past.length === 0
    ? history
    : { text: past[past.length - 1], past: past.slice(0, -1), future: [text, ...future] };
}

export function redo(history: History): History {
  const { text, past, future } = history;
  return future.length === 0 ? history : { text: future[0], past: [...past, text], future: future.slice(1) };
}
