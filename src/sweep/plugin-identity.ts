/** Tells whether two plug-ins are the same code, on one machine or on two. */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { readText } from '../formats/text.ts';
import { loadPlugin, type Plugin } from '../runtime/loading/plugins.ts';

export interface PluginIdentity {
  /** Of its source, of the files that it imports, and of the versions of the packages that they do. */
  readonly sha256: string;
  readonly files: readonly string[];
}

const IMPORT = /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)["']/g;
const ENDINGS = ['', '.ts', '.js', '.mjs', '.cjs', '.mts', '.cts', '.json', '/index.ts', '/index.js'];
/** These come from the running Skywave, whose own version is compared. */
const HOST_PACKAGES = ['skywave-radar', 'rxjs'];

function importedFile(specifier: string, importer: string): string | undefined {
  const path = resolve(dirname(importer), specifier);
  // TypeScript lets x.js stand for x.ts.
  const candidates = [...ENDINGS.map((ending) => path + ending), path.replace(/\.([cm]?)js$/, '.$1ts')];
  return candidates.find((candidate) => existsSync(candidate) && statSync(candidate).isFile());
}

function packageVersion(specifier: string, importer: string): string {
  const name = specifier.match(/^(@[^/]+\/)?[^/]+/)?.[0] ?? '';
  const folders = HOST_PACKAGES.includes(name) ? [] : (createRequire(importer).resolve.paths(name) ?? []);
  const manifest = folders.map((folder) => join(folder, name, 'package.json')).find(existsSync);
  return manifest ? `${name}@${JSON.parse(readFileSync(manifest, 'utf8')).version}` : '';
}

/** Imports are found by their look, so one whose name is worked out as it runs is not covered. */
export function identityOf(path: string): PluginIdentity {
  const hash = createHash('sha256');
  const files = new Set([path]);
  for (const file of files) {
    // As text, so that a checkout with other line ends is the same code.
    const source = readText(file);
    hash.update(`${source.length}\n${source}`);
    for (const [, specifier] of source.matchAll(IMPORT)) {
      if (!/^[./]/.test(specifier)) hash.update(packageVersion(specifier, file));
      else files.add(importedFile(specifier, file) ?? file);
    }
  }
  return { sha256: hash.digest('hex'), files: [...files] };
}

/** A loader that transpiles and runs each plug-in once. `choose` may name another in its place, or refuse. */
export function keepingLoaded(
  choose: (specifier: string, directory: string) => string = (specifier) => specifier,
): typeof loadPlugin {
  const loaded = new Map<string, Promise<Plugin>>();
  return async (specifier, directory, hostModules) => {
    const key = `${directory}\n${specifier}`;
    const plugin = loaded.get(key) ?? loadPlugin(choose(specifier, directory), directory, hostModules);
    loaded.set(key, plugin);
    return plugin;
  };
}
