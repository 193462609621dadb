/** Keeps a second sweep out of a folder. */
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../errors.ts';

const LOCK_FILE = 'sweep.lock';
/** A lock that is still empty after this long was cut short, and is not being written. */
const WRITING_MS = 2000;

function isRunning(pid: number): boolean {
  if (pid === process.pid) return false;
  try {
    process.kill(pid, 0);
    // A killed process stays until its parent asks after it.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Who holds the lock, or nothing if they are gone. A process on another machine may still be there. */
function holderOf(path: string): string | undefined {
  const [, pid, host] = readFileSync(path, 'utf8').match(/^([1-9]\d*) (.*)\n/) ?? [];
  if (!pid) return Date.now() - statSync(path).mtimeMs < WRITING_MS ? 'just starting' : undefined;
  return host !== hostname() || isRunning(Number(pid)) ? `process ${pid} on ${host}` : undefined;
}

/** Gives the function that unlocks it. */
export function lockFolder(folder: string): () => void {
  const path = join(folder, LOCK_FILE);
  const unlock = (): void => rmSync(path, { force: true });
  try {
    writeFileSync(path, `${process.pid} ${hostname()}\n`, { flag: 'wx' });
    return unlock;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
  const holder = holderOf(path);
  if (holder) {
    throw new InputError(
      `another sweep is running in ${folder} (${holder})\n    Name another folder with --out. If none is running, delete ${path}.`,
    );
  }
  unlock();
  return lockFolder(folder);
}
