import { relative, resolve, sep } from 'node:path';
import { type Confinement, isInside } from '../../confinement.ts';
import { dataFolderPath } from '../../formats/data-folder.ts';
import { packagePath } from '../../formats/package-files.ts';
import { EXAMPLE_PREFIX, isExample } from '../paths.ts';
import { HttpError } from './http-error.ts';

export interface WorkspaceOptions {
  /** The folder that is served, as an absolute path. */
  readonly folder: string;
  readonly dataDirectory?: string;
  readonly allowTransmit: boolean;
}

export const EXAMPLES_FOLDER = packagePath('flowgraphs');

/** The served folder, and what the user allowed when they started the server. */
export class Workspace implements WorkspaceOptions {
  readonly folder: string;
  readonly dataDirectory?: string;
  readonly allowTransmit: boolean;

  constructor({ folder, dataDirectory, allowTransmit }: WorkspaceOptions) {
    this.folder = folder;
    this.dataDirectory = dataDirectory;
    this.allowTransmit = allowTransmit;
  }

  get confinement(): Confinement {
    return {
      who: 'the workbench',
      read: [this.folder, EXAMPLES_FOLDER, dataFolderPath(this.dataDirectory)],
      write: [this.folder],
      devices: ['radio', 'network'],
    };
  }

  /** The absolute path of a file that the page names. Refuses one that leads outside, by a link too. */
  resolve(path: string, access: 'read' | 'write' = 'read'): string {
    const isShipped = isExample(path);
    if (isShipped && access === 'write') {
      throw new HttpError(403, 'An example cannot be changed. Save a copy in your folder.');
    }
    const root = isShipped ? EXAMPLES_FOLDER : this.folder;
    const absolute = resolve(root, isShipped ? path.slice(EXAMPLE_PREFIX.length) : path);
    if (path.includes('\0') || !isInside(absolute, root)) {
      throw new HttpError(403, `${path}: the workbench may not ${access} outside its own folder`);
    }
    return absolute;
  }

  /** The page's name for a file, if it may open it. */
  nameOf(absolute: string): string | undefined {
    const from = (root: string): string => relative(root, absolute).replaceAll(sep, '/');
    if (isInside(absolute, EXAMPLES_FOLDER)) return EXAMPLE_PREFIX + from(EXAMPLES_FOLDER);
    return isInside(absolute, this.folder) ? from(this.folder) : undefined;
  }

  /** Unsaved texts by the page's names, as `setUnsavedTexts` takes them. */
  resolveTexts(texts: Readonly<Record<string, string>>): Map<string, string> {
    return new Map(Object.entries(texts).map(([path, text]) => [this.resolve(path), text]));
  }
}
