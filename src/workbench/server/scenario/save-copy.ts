/** Saves a scenario under another name, so that the paths in it still lead to the same files. */
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { withSchemaFor } from '../../../formats/schema-reference.ts';
import { elementsOf, mapTexts, nodeAt, parse, textsUnder } from '../../document/json-text.ts';
import { isExample } from '../../paths.ts';
import type { Copy } from '../editing/save-copy.ts';
import { saveTextFile, type TextFile } from '../files.ts';
import type { Workspace } from '../workspace.ts';

function relocated(text: string, from: string, to: string): string {
  const root = parse(text);
  const paths = [
    nodeAt(root, ['$schema']),
    ...['profile', 'grid'].map((name) => nodeAt(root, ['ionosphere', name])),
    ...elementsOf(nodeAt(root, ['ships'])).flatMap((ship) =>
      ['track', 'rcsFile'].map((name) => nodeAt(ship, [name])),
    ),
  ];
  return mapTexts(text, paths.flatMap(textsUnder), (path) =>
    isAbsolute(path) || URL.canParse(path) || from === to
      ? path
      : relative(to, resolve(from, path)).replaceAll(sep, '/'),
  );
}

export function saveScenarioCopy(workspace: Workspace, { from, path, text, version }: Copy): TextFile {
  const [source, target] = [workspace.resolve(from), workspace.resolve(path, 'write')].map(dirname);
  // The only path in an example is its $schema.
  const copy = isExample(from)
    ? withSchemaFor(workspace.resolve(path), text)
    : relocated(text, source, target);
  return saveTextFile(workspace, { path, text: copy, version });
}
