/** Results replace earlier ones all together, or not at all. */
import { linkSync, lstatSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { checkFileAccess } from '../confinement.ts';
import { causeOf } from '../errors.ts';
import { uninterrupted } from './uninterrupted.ts';

/** By path. A null removes an earlier result that has no successor. */
export type FileContents = Readonly<Record<string, string | Uint8Array | null>>;

/** The name under which a file is written until it is whole. */
export function temporaryPath(path: string): string {
  return `${path}.${process.pid}.partial`;
}

const sparePath = (path: string): string => `${path}.${process.pid}.earlier`;

/** Runs a step in the writing of `path`, and names the file if it fails. */
export function writing<Result>(path: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw new Error(`cannot write ${path}: ${causeOf(error)}`, { cause: error });
  }
}

/** Makes its folder. A rename would fail on a folder of that name, and would destroy a device or a pipe. */
export function prepareToWrite(path: string): void {
  checkFileAccess(path, 'write');
  writing(path, () => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats && !stats.isFile()) {
      throw new Error(`it is ${stats.isDirectory() ? 'a folder' : 'a device or a pipe'}, not a file`);
    }
    mkdirSync(dirname(path), { recursive: true });
  });
}

/** Gives an earlier file a second name to be restored from. False if there is none. */
function keepSpare(path: string): boolean {
  if (!lstatSync(path, { throwIfNoEntry: false })) return false;
  try {
    linkSync(path, sparePath(path));
  } catch {
    // Not every file system has links.
    renameSync(path, sparePath(path));
  }
  return true;
}

function removeQuietly(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // Its name says that it is no result, and the error that led here matters more.
  }
}

/** Files that wait under temporary names until `commit`. */
export class PendingFiles {
  readonly #changes = new Map<string, 'replace' | 'remove'>();
  /** Where each adopted file is now, by the path that it is to have. */
  readonly adopted = new Map<string, string>();

  write(files: FileContents): void {
    for (const path of Object.keys(files)) checkFileAccess(path, 'write');
    for (const [path, contents] of Object.entries(files)) {
      if (contents === null) {
        if (statSync(path, { throwIfNoEntry: false })?.isFile()) this.#changes.set(resolve(path), 'remove');
        continue;
      }
      writing(path, () => this.#claim(path));
      prepareToWrite(path);
      writing(path, () => writeFileSync(temporaryPath(path), contents));
    }
  }

  /** Takes charge of a file that the caller writes, piece by piece, under the name that this returns. */
  reserve(path: string): string {
    prepareToWrite(path);
    writing(path, () => this.#claim(path));
    return temporaryPath(path);
  }

  /** Takes charge of a finished file that is worth keeping, as `from`, even if there is no `commit`. */
  adopt(path: string, from: string): void {
    this.reserve(path);
    checkFileAccess(from, 'write');
    this.adopted.set(resolve(path), from);
  }

  /** If one file cannot be replaced, as when a spreadsheet holds it open, the others are put back. */
  commit(): void {
    const undo: (() => void)[] = [];
    const replace = (path: string, change: 'replace' | 'remove'): void => {
      const from = this.adopted.get(path);
      const hadEarlier = this.#changes.size > 1 && keepSpare(path);
      undo.push(() => hadEarlier && renameSync(sparePath(path), path));
      if (change === 'remove') rmSync(path, { force: true });
      else renameSync(from ?? temporaryPath(path), path);
      if (from) undo.push(() => renameSync(path, from));
      else if (!hadEarlier) undo.push(() => removeQuietly(path));
    };
    uninterrupted(() => {
      try {
        for (const [path, change] of this.#changes) writing(path, () => replace(path, change));
      } catch (error) {
        for (const step of undo.reverse()) step();
        this.#removeSpares();
        throw error;
      }
      this.#removeSpares();
      this.#changes.clear();
      this.adopted.clear();
    });
  }

  /** Removes whatever has not been committed. */
  discard(): void {
    for (const path of this.#changes.keys()) removeQuietly(temporaryPath(path));
    this.#changes.clear();
    this.adopted.clear();
  }

  #claim(path: string): void {
    if (this.#changes.get(resolve(path)) === 'replace') throw new Error('two results have this name');
    this.#changes.set(resolve(path), 'replace');
  }

  #removeSpares(): void {
    for (const path of this.#changes.keys()) removeQuietly(sparePath(path));
  }
}

/** Writes every file under a temporary name before it renames any, so a failure leaves the old ones. */
export function writeFilesAtomically(files: FileContents): void {
  const pending = new PendingFiles();
  uninterrupted(() => {
    try {
      pending.write(files);
      pending.commit();
    } finally {
      pending.discard();
    }
  });
}
