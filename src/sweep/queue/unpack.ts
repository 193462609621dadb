/** Turns a parcel from the queue into a job that can touch nothing but its own scratch folder. */
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../errors.ts';
import { isRecord } from '../../formats/json-document.ts';
import { packagePath } from '../../formats/package-files.ts';
import { LIMITS, MEGABYTE } from '../../limits.ts';
import { skywaveVersion } from '../manifest.ts';
import { identityOf } from '../plugin-identity.ts';
import type { Job } from '../trial/messages.ts';
import { Mirror } from './mirror.ts';
import { checked, PARCEL_FIELD, PARCEL_SCHEMA, type Parcel, PROTOCOL_VERSION } from './protocol.ts';

export interface Unpacked {
  readonly job: Job;
  readonly mirror: Mirror;
  /** The files of the plug-ins that it uses. */
  readonly codeFiles: readonly string[];
}

function readParcel(text: string): Parcel {
  const value: unknown = JSON.parse(text);
  const { version, skywave } = isRecord(value) ? value : { version: undefined, skywave: undefined };
  if (version !== PROTOCOL_VERSION || skywave !== skywaveVersion()) {
    throw new InputError(`it comes from Skywave ${skywave}, and the worker has ${skywaveVersion()}`);
  }
  return checked(PARCEL_SCHEMA, value, 'the job');
}

/** The worker's own plug-in that has the same code. */
function matchingPlugin({ name, sha256 }: Parcel['plugins'][number], allowed: readonly string[]): string {
  const match = allowed.find((path) => identityOf(path).sha256 === sha256);
  if (match) return match;
  if (allowed.some((path) => basename(path) === name)) {
    throw new InputError(
      `its copy of the plug-in ${name}, or of what that imports, differs from yours: the hashes do not match`,
    );
  }
  throw new InputError(
    `the plug-in ${name} is not allowed there. Install it, and start the worker with --allow-plugin.`,
  );
}

function writeFiles({ files }: Parcel, contents: Readonly<Record<string, Buffer>>, mirror: Mirror): void {
  let totalBytes = 0;
  for (const { path, sha256 } of files) {
    const bytes = contents[sha256];
    if (!bytes || createHash('sha256').update(bytes).digest('hex') !== sha256) {
      throw new InputError(`${basename(path)} did not arrive as it was sent`);
    }
    totalBytes += bytes.length;
    if (totalBytes > LIMITS.queuedFileBytes)
      throw new InputError(`it carries more than ${LIMITS.queuedFileBytes / MEGABYTE} MB`);
    mkdirSync(dirname(mirror.pathOf(path)), { recursive: true });
    writeFileSync(mirror.pathOf(path), bytes);
  }
  for (const { path, sha256 } of files) {
    const moved = mirror.redirectedFile(path, contents[sha256]);
    if (moved !== undefined) writeFileSync(mirror.pathOf(path), moved);
  }
}

/** `contents` are the fields of the parcel's hash, and `allowed` the paths of the worker's plug-ins. */
export function unpack(
  id: string,
  contents: Readonly<Record<string, Buffer>>,
  scratch: string,
  allowed: readonly string[],
): Unpacked {
  const parcel = readParcel(String(contents[PARCEL_FIELD]));
  const mirror = new Mirror(join(scratch, 'in'), parcel.home);
  const plugins = parcel.plugins.map((plugin) => ({
    ...plugin,
    directory: mirror.pathOf(plugin.directory),
    path: matchingPlugin(plugin, allowed),
  }));
  writeFiles(parcel, contents, mirror);
  // Even an empty one, so that the worker's own coefficient files play no part.
  const dataDirectory = mirror.pathOf(parcel.dataDirectory);
  mkdirSync(dataDirectory, { recursive: true });
  const output = join(scratch, 'out');
  const job: Job = {
    id,
    subject: { ...parcel.subject, path: mirror.pathOf(parcel.subject.path) },
    directories: Object.fromEntries(
      Object.entries(parcel.directories).map(([name, path]) => [name, mirror.pathOf(path)]),
    ),
    dataDirectory,
    plugins,
    shortNames: Object.fromEntries([
      ...Object.entries(parcel.shortNames).flatMap(([path, name]) => [
        [path, name],
        [mirror.pathOf(path), name],
      ]),
      ...plugins.map(({ path, name }) => [path, name]),
    ]),
    timeoutS: parcel.timeoutS,
    export: parcel.export && { ...parcel.export, folder: output },
    confinement: {
      who: 'a worker',
      read: [mirror.root, packagePath('flowgraphs'), ...plugins.map(({ path }) => path)],
      write: [output],
      devices: [],
    },
  };
  return { job, mirror, codeFiles: plugins.flatMap(({ path }) => identityOf(path).files) };
}
