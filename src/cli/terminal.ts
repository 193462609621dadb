/** What every command's output has in common. */
import { onEncodingWarning } from '../formats/code-page.ts';
import { printable } from '../printable.ts';

/** `onFailure` hears of a fault in writing the results, such as a full disk. */
export function prepareOutput(onFailure: (error: Error) => void): void {
  // Names and messages quote users' files, whose control characters must not reach the terminal.
  for (const method of ['log', 'error'] as const) {
    const print = console[method];
    console[method] = (...parts: unknown[]): void =>
      print(...parts.map((part) => (typeof part === 'string' ? printable(part) : part)));
  }
  onEncodingWarning((message) => console.error(`warning: ${message}`));
  // A reader that leaves early, such as `head`, is no failure.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') onFailure(error);
  });
  // Nor is it a reason to give up a run that nobody watches its progress.
  process.stderr.on('error', () => {});
}
