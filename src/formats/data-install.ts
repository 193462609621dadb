/** Puts coefficient files into the data folder, once every one of them has been parsed. */

import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { unzipSync } from 'fflate';
import { parseTar } from 'nanotar';
import { causeOf, InputError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { writeFilesAtomically } from './atomic-write.ts';
import { DATA_FILES } from './data-folder.ts';
import { DATA_SETS } from './data-sets.ts';
import { readBytes } from './file-bytes.ts';
import { asShc } from './igrf-coefficients.ts';
import { decodeText } from './text.ts';

/** A file as it was found or fetched. `source` is its path or address, and ends in its name. */
export interface SuppliedFile {
  readonly source: string;
  readonly bytes: Uint8Array;
}

/** The largest official file is about 1 MB. */
export const LARGEST_FILE_BYTES = 32_000_000;
const SEARCH_DEPTH = 3;

const nameOf = (source: string): string => basename(source).toLowerCase();
const isArchive = (source: string): boolean => /^00_ccir-ursi\.(tar|zip)$/.test(nameOf(source));

/** The place in the data folder for each file name. */
const DESTINATIONS = new Map([
  ...DATA_SETS.flatMap(({ files }) => files.map((file) => [nameOf(file), file] as const)),
  ['igrf13coeffs.txt', DATA_FILES.igrf],
]);

function pathsUnder(folder: string, depth: number): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'));
  const paths = entries.map(({ name }) => join(folder, name));
  const isFolder = (path: string): boolean =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
  return [
    ...paths,
    ...(depth > 0 ? paths.filter(isFolder) : []).flatMap((path) => pathsUnder(path, depth - 1)),
  ];
}

/** The coefficient files, and archives of them, in a folder of any layout. One file may stand for its folder. */
export function filesInFolder(folder: string): SuppliedFile[] {
  try {
    return (statSync(folder).isFile() ? [folder] : pathsUnder(folder, SEARCH_DEPTH))
      .filter((path) => DESTINATIONS.has(nameOf(path)) || isArchive(path))
      .map((path) => ({ source: path, bytes: readBytes(path, LIMITS.textBytes) }));
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`${folder}: cannot read it: ${causeOf(error)}`);
  }
}

function unpack({ source, bytes }: SuppliedFile): SuppliedFile[] {
  const isWanted = (name: string, size: number): boolean =>
    DESTINATIONS.has(nameOf(name)) && size <= LARGEST_FILE_BYTES;
  let members: [string, Uint8Array | undefined][];
  try {
    members = nameOf(source).endsWith('.zip')
      ? Object.entries(unzipSync(bytes, { filter: ({ name, originalSize }) => isWanted(name, originalSize) }))
      : parseTar(Uint8Array.from(bytes), { filter: ({ name, size }) => isWanted(name, size) }).map(
          ({ name, data }) => [name, data],
        );
  } catch {
    members = [];
  }
  if (members.length === 0) {
    throw new InputError(`${source}: it is damaged, or is not an archive of the maps.`);
  }
  return members.map(([name, data = new Uint8Array()]) => ({ source: `${source}/${name}`, bytes: data }));
}

/** Returns the files that it wrote. Of two with the same name, the first is taken. */
export function installFiles(supplied: readonly SuppliedFile[], folder: string): string[] {
  const candidates = supplied.flatMap((file) => (isArchive(file.source) ? unpack(file) : [file]));
  const checked = DATA_SETS.flatMap(({ files, check }) =>
    files.flatMap((file, index) => {
      const found = candidates.find(({ source }) => DESTINATIONS.get(nameOf(source)) === file);
      if (!found) return [];
      const decoded = decodeText(found.bytes, found.source);
      const text = file === DATA_FILES.igrf ? asShc(decoded) : decoded;
      check(text, found.source, index);
      return [{ file, text }];
    }),
  );
  writeFilesAtomically(Object.fromEntries(checked.map(({ file, text }) => [join(folder, file), text])));
  return checked.map(({ file }) => file);
}
