/** Saves a flowgraph under another name, so that the paths in it still lead to the same data. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { isInside, isReadableFile } from '../../../confinement.ts';
import { writeFilesAtomically } from '../../../formats/atomic-write.ts';
import { withSchemaFor } from '../../../formats/schema-reference.ts';
import { readText } from '../../../formats/text.ts';
import { relocateFlowgraph } from '../../../runtime/loading/relocate.ts';
import { mapTexts, parse, textAt, textsUnder } from '../../document/json-text.ts';
import { isExample } from '../../paths.ts';
import { readTextFile, saveTextFile, type TextFile } from '../files.ts';
import { EXAMPLES_FOLDER, type Workspace } from '../workspace.ts';

export interface Copy {
  readonly from: string;
  readonly path: string;
  readonly text: string;
  /** That of a file to replace. */
  readonly version?: string;
}

export interface SavedCopy extends TextFile {
  readonly companions: readonly string[];
  /** The `$schema` that a copy needs, where it had to keep the example's. */
  readonly dueSchema?: string;
}

/** The shipped files that an example names, and those that they name in turn. */
function companionsOf(text: string, folder: string, found = new Set<string>()): Set<string> {
  for (const [name] of text.matchAll(/(?<=["'])[\w.][\w./-]*\.\w+(?=["'])/g)) {
    const path = resolve(folder, name);
    if (found.has(path) || !isInside(path, EXAMPLES_FOLDER) || !isReadableFile(path)) continue;
    companionsOf(readText(path), dirname(path), found.add(path));
  }
  return found;
}

/** The companions to write beside a copy, which then needs no change. Nothing if other files are in the way. */
function companionCopies(
  text: string,
  from: string,
  to: string,
  { folder }: Workspace,
): Record<string, Buffer> | undefined {
  const copies = [...companionsOf(text, from)].map((path) => {
    const target = resolve(to, relative(from, path));
    const shipped = readFileSync(path);
    return { target, shipped, bytes: Buffer.from(withSchemaFor(target, shipped.toString())) };
  });
  const isFree = ({ target, shipped, bytes }: (typeof copies)[number]): boolean =>
    isInside(target, folder) &&
    (!existsSync(target) ||
      (isReadableFile(target) && [shipped, bytes].some((ours) => ours.equals(readFileSync(target)))));
  if (!copies.every(isFree)) return undefined;
  return Object.fromEntries(
    copies.filter(({ target }) => !existsSync(target)).map(({ target, bytes }) => [target, bytes]),
  );
}

/** An example can name a user's file only by its absolute path, which a copy has no need of. */
function withNearPaths(text: string, to: string, { folder }: Workspace): string {
  return mapTexts(text, textsUnder(parse(text)), (value) =>
    isAbsolute(value) && isInside(value, folder) && !isInside(value, EXAMPLES_FOLDER)
      ? relative(to, value)
          .replaceAll(sep, '/')
          .replace(/^(?!\.\.\/)/, './')
      : value,
  );
}

export function saveCopy(workspace: Workspace, { from, path, text, version }: Copy): SavedCopy {
  const [source, target] = [dirname(workspace.resolve(from)), dirname(workspace.resolve(path, 'write'))];
  const companions = isExample(from) ? companionCopies(text, source, target, workspace) : undefined;
  const moved = companions || source === target ? text : relocateFlowgraph(text, from, source, target);
  const near = isExample(from) ? withNearPaths(moved, target, workspace) : moved;
  // An example that was not edited is copied byte for byte.
  const isVerbatim = companions && text === readTextFile(workspace, from).text;
  const mended = withSchemaFor(workspace.resolve(path, 'write'), near);
  const saved = saveTextFile(workspace, { path, text: isVerbatim ? text : mended, version });
  writeFilesAtomically(companions ?? {});
  return {
    ...saved,
    dueSchema: isVerbatim ? textAt(parse(mended), ['$schema']) : undefined,
    companions: Object.keys(companions ?? {}).flatMap((file) => workspace.nameOf(file) ?? []),
  };
}
