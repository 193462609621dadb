import { shownPath } from '../../runtime/loading/flowgraph-file.ts';
import type { Job } from './messages.ts';

const MOST_CHARACTERS = 1000;
/** A worker rewrites the paths in a file, which moves what follows them on the line. */
const COLUMN_NUMBER = /(?<=\w:\d+):\d+(?=: )/g;

/** A message on one line and with no folder of this machine, so that it reads the same wherever a trial ran. */
export function plainly(text: string, { shortNames }: Pick<Job, 'shortNames'>): string {
  const spellings = Object.entries(shortNames).flatMap(([path, name]) => [
    [path, name],
    [shownPath(path), name],
  ]);
  return spellings
    .filter(([path]) => /.[/\\].|\.\w+$/.test(path))
    .sort(([a], [b]) => b.length - a.length)
    .reduce((rest, [path, name]) => rest.replaceAll(path, () => name), text)
    .slice(0, MOST_CHARACTERS)
    .replace(COLUMN_NUMBER, '')
    .replace(/\s*\n\s*/g, ' ');
}
