/** The command that runs one trial by itself. */
import { dirname, resolve } from 'node:path';
import { isReadableFile } from '../confinement.ts';
import { shownPath } from '../runtime/loading/flowgraph-file.ts';
import type { Sweep } from './sweep.ts';
import type { Trial } from './trial/messages.ts';

const quoted = (word: string): string =>
  /^[\w./:=+,@-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;

export function replayCommand(
  { subject, directories }: Sweep,
  { seed, settings }: Trial,
  data?: string,
): string {
  const textOf = (name: string, value: unknown): string => {
    if (typeof value !== 'string') return JSON.stringify(value);
    // A path from a sweep file is relative to that file, and one after --set to the working directory.
    const path = resolve(directories[name] ?? dirname(subject.path), value);
    return directories[name] !== process.cwd() && isReadableFile(path) ? shownPath(path) : value;
  };
  const isLink = subject.kind === 'link';
  return [
    ...['skywave', isLink ? 'link' : 'run', shownPath(subject.path)],
    ...Object.entries(settings).flatMap(([name, value]) => ['--set', `${name}=${textOf(name, value)}`]),
    ...(subject.ship === undefined ? [] : ['--ship', subject.ship]),
    ...(data === undefined ? [] : ['--data', data]),
    ...(isLink ? [] : ['--seed', String(seed)]),
  ]
    .map(quoted)
    .join(' ');
}
