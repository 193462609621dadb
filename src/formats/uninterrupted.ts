/** Ctrl-C, a request to end, and the closing of the terminal. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let holds = 0;

/** Where nobody else listens, the signal now does what it would have done. */
function passOn(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  process.off(signal, passOn);
  process.kill(process.pid, signal);
}

function release(): void {
  if (--holds === 0) for (const signal of STOP_SIGNALS) process.off(signal, passOn);
}

/** Holds Ctrl-C and its like off until a short synchronous task is over. */
export function uninterrupted<Result>(task: () => Result): Result {
  // First in line, or a listener that was added with `once` would be gone before it is counted.
  if (holds++ === 0) for (const signal of STOP_SIGNALS) process.prependListener(signal, passOn);
  try {
    return task();
  } finally {
    // A signal is delivered when the event loop polls, which it does between two turns.
    setImmediate(() => setImmediate(release));
  }
}
