import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { causeOf, InputError } from '../errors.ts';
import { hostModules } from '../flowgraph.ts';
import { runScript } from '../runtime/loading/plugins.ts';

export function register(command: Command): void {
  command
    .argument('[paths...]', 'node:test files, or folders that hold *.test.ts and *.test.js', ['.'])
    .action(test);
}

function testFilesAt(path: string): string[] {
  if (!existsSync(path)) throw new InputError(`${path}: there is no such file or folder`);
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => /\.test\.[cm]?[jt]s$/.test(name));
  if (names.length > 0) return names.sort().map((name) => join(path, name));
  throw new InputError(`${resolve(path)} holds no test file\n    "skywave new block NAME" writes one.`);
}

/** Node's own test runner prints the results, and sets the exit status. */
async function test(paths: readonly string[]): Promise<void> {
  for (const file of paths.flatMap(testFilesAt)) {
    await runScript(resolve(file), hostModules).catch((error: unknown) => {
      throw new InputError(`${file}: ${causeOf(error)}`);
    });
  }
}
