/** What the served folder and the package hold. Nothing is run to find out. */
import { type Dirent, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { getNodeValue } from 'jsonc-parser';
import { readText } from '../../../formats/text.ts';
import { membersOf, nodeAt, parse, textAt } from '../../document/json-text.ts';
import { EXAMPLE_PREFIX } from '../../paths.ts';
import type { Workspace } from '../workspace.ts';

export interface FileEntry {
  readonly path: string;
  readonly title?: string;
  readonly description: string;
  /** Whether it can serve as a block. */
  readonly hasPorts: boolean;
}

export interface PluginEntry {
  readonly path: string;
  /** Missing where the source does not spell it out. */
  readonly type?: string;
  readonly summary?: string;
}

export interface Listing {
  readonly files: readonly string[];
  readonly flowgraphs: readonly FileEntry[];
  readonly scenarios: readonly FileEntry[];
  readonly plugins: readonly PluginEntry[];
}

/** The server may be started in a home folder. */
const MOST_ENTRIES = 3000;
const MOST_READ_BYTES = 2 ** 19;
const PASSED_OVER = /^(\.|node_modules$|skywave-out$)/;

function entriesIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !PASSED_OVER.test(name));
  } catch {
    return [];
  }
}

/** The nearest first. Links to folders are not followed. */
function filesIn(root: string): string[] {
  const [folders, files]: string[][] = [[''], []];
  for (const folder of folders) {
    for (const entry of entriesIn(join(root, folder))) {
      if (folders.length + files.length >= MOST_ENTRIES) return files;
      if (entry.isDirectory()) folders.push(`${folder}${entry.name}/`);
      else files.push(folder + entry.name);
    }
  }
  return files;
}

function textOf(workspace: Workspace, path: string): string {
  try {
    const stats = statSync(workspace.resolve(path));
    return stats.isFile() && stats.size <= MOST_READ_BYTES ? readText(workspace.resolve(path)) : '';
  } catch {
    return '';
  }
}

/** A broken one is listed too, so that it can be mended. */
function entryIn(path: string, text: string, section: string): FileEntry[] {
  if (!text.includes(`"${section}"`)) return [];
  const root = parse(text);
  if (root && !nodeAt(root, [section])) return [];
  const lines = nodeAt(root, ['description']);
  const hasPorts = ['inputs', 'outputs'].some((side) => membersOf(nodeAt(root, [side])).size > 0);
  return [
    {
      path,
      title: textAt(root, ['title']),
      description: [lines && getNodeValue(lines)].flat().join(' '),
      hasPorts,
    },
  ];
}

function pluginsIn(path: string, text: string): PluginEntry[] {
  if (!text.includes('skywave-radar')) return [];
  const declarations = text.split(/\bdefine(?:Operator)?Block\s*\(/).slice(1);
  return declarations.map((source) => {
    const head = source.split(/\b(?:params|inputs|outputs)\s*:/)[0];
    const field = (name: string): string | undefined =>
      head.match(new RegExp(`\\b${name}\\s*:\\s*(['"])(.+?)\\1`))?.[2];
    return { path, type: field('type'), summary: field('summary') };
  });
}

export function listFiles(workspace: Workspace): Listing {
  const examples = filesIn(workspace.resolve(EXAMPLE_PREFIX)).map((path) => EXAMPLE_PREFIX + path);
  const files = [...filesIn(workspace.folder), ...examples];
  const scripts = files.filter((path) => /(?<!\.test|\.d)\.[cm]?[jt]s$/.test(path));
  const texts = files
    .filter((path) => /\.jsonc?$/i.test(path))
    .map((path) => [path, textOf(workspace, path)]);
  return {
    files,
    flowgraphs: texts.flatMap(([path, text]) => entryIn(path, text, 'blocks')),
    scenarios: texts.flatMap(([path, text]) =>
      text.includes('"blocks"') ? [] : entryIn(path, text, 'site'),
    ),
    plugins: scripts.flatMap((path) => pluginsIn(path, textOf(workspace, path))),
  };
}
