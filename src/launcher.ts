/**
 * Loads the bundle, for the small files in dist/ that stand for its entry points. It is one CommonJS script,
 * because only for a script can Node 20 take V8's bytecode from a file, which spares all parsing.
 */
// An import would load all that a module exports, and for node:fs that includes the streams.
const { existsSync, readFileSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { fileURLToPath } = process.getBuiltinModule('node:url');
const { Script } = process.getBuiltinModule('node:vm');

const bundleUrl = new URL('bundle.cjs', import.meta.url);
/** Bytecode suits only the Node that made it. Any other parses the source. */
const cacheUrl = new URL(`bundle-${process.version}-${process.platform}-${process.arch}.cache`, bundleUrl);

const script = new Script(readFileSync(bundleUrl, 'latin1'), {
  filename: fileURLToPath(bundleUrl),
  cachedData: existsSync(cacheUrl) ? readFileSync(cacheUrl) : undefined,
});

/** Each runs an entry point's modules, unless they have run already, and gives its exports. */
export const entryPoints: Record<string, () => object> = {};
script.runInThisContext()(entryPoints, createRequire(bundleUrl), bundleUrl.href);

export const usesCodeCache: boolean = script.cachedDataRejected === false;

/** For the build: adds the functions that have run so far to the cache. */
export function saveCodeCache(): void {
  writeFileSync(cacheUrl, script.createCachedData());
}
