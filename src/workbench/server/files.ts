/** Reading and saving text files. A version tells whether a file has changed on the disk since it was read. */
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { causeOf, InputError } from '../../errors.ts';
import { writeFilesAtomically } from '../../formats/atomic-write.ts';
import { decodeReversibly } from './encoding.ts';
import { HttpError } from './http-error.ts';
import { route, TEXT } from './route.ts';
import type { Workspace } from './workspace.ts';

export const MOST_FILE_BYTES = 4 * 2 ** 20;

export interface TextFile {
  readonly path: string;
  readonly text: string;
  readonly version: string;
}

const versionOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('base64url');

function readBytes(absolute: string): Uint8Array {
  const stats = statSync(absolute);
  if (!stats.isFile()) throw new Error('it is not a file');
  if (stats.size > MOST_FILE_BYTES) throw new Error(`it is larger than ${MOST_FILE_BYTES / 2 ** 20} MB`);
  return readFileSync(absolute);
}

export function readTextFile(workspace: Workspace, path: string): TextFile {
  const absolute = workspace.resolve(path);
  try {
    const bytes = readBytes(absolute);
    return { path, text: decodeReversibly(bytes).text, version: versionOf(bytes) };
  } catch (error) {
    throw new HttpError(existsSync(absolute) ? 400 : 404, `${path}: cannot read it: ${causeOf(error)}`);
  }
}

/** `version` is that of the file to replace. Without one, only a new file is written. */
export function saveTextFile(
  workspace: Workspace,
  { path, text, version }: { path: string; text: string; version?: string },
): TextFile {
  const absolute = workspace.resolve(path, 'write');
  if (!/\.jsonc?$/i.test(path)) throw new InputError(`${path}: the name must end in .json`);
  if (!existsSync(absolute)) {
    writeFilesAtomically({ [absolute]: text });
    return readTextFile(workspace, path);
  }
  const before = readTextFile(workspace, path);
  if (version === undefined) throw new HttpError(409, `${path} exists already.`);
  if (version !== before.version)
    throw new HttpError(409, `${path} has changed on the disk since it was opened.`);
  if (text === before.text) return before;
  const target = realpathSync(absolute);
  const { mode } = statSync(target);
  if ((mode & 0o222) === 0) throw new InputError(`${path}: it is read-only. Save a copy.`);
  writeFilesAtomically({ [target]: decodeReversibly(readBytes(target)).encode(text) });
  chmodSync(target, mode);
  return readTextFile(workspace, path);
}

export const FILE_ROUTES = {
  'files/read': route({
    input: { path: TEXT },
    handle: ({ path }: { path: string }, { workspace }) => readTextFile(workspace, path),
  }),
  'files/save': route({
    input: { path: TEXT, text: TEXT, version: TEXT },
    optional: ['version'],
    handle: (file: { path: string; text: string; version?: string }, { workspace }) =>
      saveTextFile(workspace, file),
  }),
};
