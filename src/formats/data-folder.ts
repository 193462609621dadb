/** The folder of coefficient files, which Skywave does not ship. */

import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { ituFileName } from './itu-coefficients.ts';
import { readText } from './text.ts';

/** Paths within the folder. Months count from 1. */
export const DATA_FILES = {
  map: (maps: 'ursi' | 'ccir', month: number): string => `iri/${maps}${month + 10}.asc`,
  indices: 'iri/ig_rz.dat',
  igrf: 'igrf/IGRF13.shc',
  noise: (month: number): string => `itu/${ituFileName(month)}`,
};

export const MONTHS = Array.from({ length: 12 }, (_, i) => i + 1);

function perUserFolder(): string {
  const { LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (process.platform === 'win32') {
    return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'skywave');
  }
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'skywave');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'skywave');
}

/** The folder given, or else SKYWAVE_DATA, or else the per-user one. It need not exist. */
export function dataFolderPath(given?: string): string {
  return resolve(given || process.env.SKYWAVE_DATA || perUserFolder());
}

/** Reads and parses each file once. */
export class DataFolder {
  readonly path: string;
  readonly #parsed = new Map<string, unknown>();

  /** `given` is the value of `--data`. A folder that is named there must exist, to be of use. */
  constructor(given?: string, { mayBeMissing = false } = {}) {
    this.path = dataFolderPath(given);
    if (given && !mayBeMissing && !(existsSync(this.path) && statSync(this.path).isDirectory())) {
      throw new InputError(`${given}: there is no such folder of coefficient files.`);
    }
  }

  /** @internal */
  has(file: string): boolean {
    return this.#parsed.has(file) || existsSync(join(this.path, file));
  }

  /** @internal A file's text, and the path that names it in messages. */
  textOf(file: string): [text: string, source: string] {
    const path = join(this.path, file);
    if (this.has(file)) return [readText(path, LIMITS.coefficientBytes), path];
    throw new InputError(`${path}: this coefficient file is missing. Fetch it with "skywave data install".`);
  }

  /** @internal */
  read<Contents>(file: string, parse: (text: string, source: string) => Contents): Contents {
    if (!this.#parsed.has(file)) this.#parsed.set(file, parse(...this.textOf(file)));
    return this.#parsed.get(file) as Contents;
  }
}
