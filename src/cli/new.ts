import { lstatSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { BUILT_IN_BLOCKS } from '../blocks/index.ts';
import { causeOf, InputError } from '../errors.ts';
import { writeFilesAtomically } from '../formats/atomic-write.ts';
import { packagePath } from '../formats/package-files.ts';
import { withSchemaFor } from '../formats/schema-reference.ts';
import { readText } from '../formats/text.ts';
import { findFlowgraph, shippedSubgraphs, shownPath } from '../runtime/loading/flowgraph-file.ts';
import { relocateFlowgraph } from '../runtime/loading/relocate.ts';

export function register(command: Command): void {
  command
    .command('block')
    .description('A working detector, its test, and a flowgraph that scores it beside the built-in CFAR')
    .argument('<name>', 'the block’s type, such as my-detector, with a folder before it if you like')
    .action(newBlock);
  command
    .command('flowgraph')
    .description('A small radar to build on, or a copy of an example')
    .argument('<name>', 'the file to write, with or without .json')
    .option('--from <example>', 'the name of an example, or the path of a flowgraph')
    .action(newFlowgraph);
}

const template = (file: string): string => readText(packagePath('templates', file));

/** A path as it can be pasted into a shell. */
const shellWord = (path: string): string =>
  /^[\w./\\:-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;

function isTaken(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${causeOf(error)}`);
  }
}

function writeNewFiles(files: Record<string, string>, nextSteps: readonly string[]): void {
  const paths = Object.keys(files);
  const taken = paths.filter(isTaken);
  if (taken.length > 0) {
    throw new InputError(
      `nothing was written, because it would overwrite ${taken.join(', ')}\n    Choose another name.`,
    );
  }
  writeFilesAtomically(files);
  console.log([`Wrote ${paths.join(', ')}. Next:`, ...nextSteps].join('\n  '));
}

function newBlock(path: string): void {
  const type = basename(path).replace(/\.ts$/, '');
  if (!/^\p{L}[\p{L}\d_-]*$/u.test(type)) {
    const rule = 'Start with a letter, and go on with letters, digits, - and _, as in my-detector.';
    throw new InputError(`"${type}" cannot name a block\n    ${rule}`);
  }
  if (BUILT_IN_BLOCKS.some((block) => block.type === type) || shippedSubgraphs().has(type)) {
    throw new InputError(`"${type}" is a built-in block\n    Choose another name, such as my-${type}.`);
  }
  const stem = join(dirname(path), type);
  const files = ['.ts', '.test.ts', '.json'].map((ending) => [
    stem + ending,
    withSchemaFor(stem, template(`my-detector${ending}`).replaceAll('my-detector', type)),
  ]);
  writeNewFiles(Object.fromEntries(files), [
    `skywave test ${shellWord(`${stem}.test.ts`)}`,
    `skywave run ${shellWord(`${stem}.json`)}`,
  ]);
}

function newFlowgraph(name: string, { from }: { readonly from?: string }): void {
  if (/(^|[/\\])\.*$/.test(name.trim())) {
    throw new InputError(`"${name}" cannot name a flowgraph\n    Give a file name, such as my-radar.`);
  }
  const path = /\.jsonc?$/i.test(name) ? name : `${name}.json`;
  const original = from === undefined ? undefined : findFlowgraph(from);
  const title = JSON.stringify(basename(path).replace(/\.\w+$/, ''));
  const text = original
    ? relocateFlowgraph(readText(original), shownPath(original), dirname(original), dirname(resolve(path)))
    : template('my-flowgraph.json').replace('"my-flowgraph"', () => title);
  writeNewFiles({ [path]: withSchemaFor(path, text) }, [`skywave run ${shellWord(path)}`]);
}
