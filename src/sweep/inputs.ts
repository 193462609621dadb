/** The files that a sweep's results depend on. */
import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { causeOf, InputError } from '../errors.ts';
import { shownPath } from '../runtime/loading/flowgraph-file.ts';

export interface InputFile {
  readonly path: string;
  readonly bytes: number;
  readonly sha256: string;
}

async function hashOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  try {
    await pipeline(createReadStream(path), hash);
  } catch (error) {
    throw new InputError(`${shownPath(path)}: cannot read it: ${causeOf(error)}`);
  }
  return hash.digest('hex');
}

export async function inputFile(path: string): Promise<InputFile> {
  return { path, bytes: statSync(path).size, sha256: await hashOf(path) };
}

function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.size} ${stats?.mtimeMs}`;
}

/** Threads read the files again at each point, so an edit in mid-sweep would mix two experiments. */
export function changeGuard(paths: readonly string[]): () => void {
  const stamps = paths.map(stampOf);
  return () => {
    const changed = paths.find((path, index) => stampOf(path) !== stamps[index]);
    if (changed)
      throw new Error(`${shownPath(changed)} was changed while the sweep ran. Put it back to resume.`);
  };
}
