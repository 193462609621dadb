/** What a thread may touch while it runs flowgraphs for someone else: a queue's worker, or the workbench. */
import { existsSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError } from './errors.ts';

export type Device = 'radio' | 'network';

export interface Confinement {
  /** Who is confined, as in "the workbench". */
  readonly who: string;
  /** Files, and folders with all that is in them. */
  readonly read: readonly string[];
  readonly write: readonly string[];
  readonly devices: readonly Device[];
}

/** Linux gives up after as many. */
const MOST_LINKS = 40;

let current: Confinement | undefined;
let pathsRead: Set<string> | undefined;

/** Holds for this thread until it is called again. It binds our readers and writers, not a plug-in's own. */
export function confine(confinement: Confinement | undefined): void {
  current = confinement;
}

/** For handing on to a thread that this one starts. */
export function currentConfinement(): Confinement | undefined {
  return current;
}

/** Where a path leads through every link, whether or not anything is there yet. */
function destinationOf(path: string, links = 0): string {
  try {
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path) return path;
    const folder = destinationOf(dirname(path), links);
    const entry = join(folder, basename(path));
    const isFollowed = links < MOST_LINKS && isLink(entry);
    return isFollowed ? destinationOf(resolve(folder, readlinkSync(entry)), links + 1) : entry;
  }
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

export function isInside(path: string, root: string): boolean {
  const route = relative(destinationOf(root), destinationOf(path));
  return route.split(sep)[0] !== '..' && !isAbsolute(route);
}

export function mayAccess(path: string, access: 'read' | 'write'): boolean {
  return !current || current[access].some((root) => isInside(path, root));
}

/** Call before opening any path that a flowgraph, or a file that it names, could have chosen. */
export function checkFileAccess(path: string, access: 'read' | 'write'): void {
  if (access === 'read') pathsRead?.add(resolve(path));
  if (mayAccess(path, access)) return;
  throw new InputError(`${path}: ${current?.who} may not ${access} outside its own folder`);
}

/** Whether a file exists is a secret too, so a path that may not be read is refused either way. */
export function existsForReading(path: string): boolean {
  checkFileAccess(path, 'read');
  return existsSync(path);
}

/** For a name that may be a file or else a shipped example. What may not be read is not there. */
export function isReadableFile(path: string): boolean {
  return mayAccess(path, 'read') && existsSync(path) && !statSync(path).isDirectory();
}

export function checkDeviceAccess(device: Device): void {
  if (!current || current.devices.includes(device)) return;
  throw new InputError(`${current.who} may not use ${device === 'radio' ? 'a radio' : 'the network'}`);
}

/** Every path that `work` reads or looks for. Nothing else on this thread may read meanwhile. */
export async function pathsReadBy(work: () => Promise<void>): Promise<Set<string>> {
  const paths = new Set<string>();
  pathsRead = paths;
  try {
    await work();
    return paths;
  } finally {
    pathsRead = undefined;
  }
}
