/** Bundles the command and the library: loading their dependencies file by file doubles start-up. */
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: {
    skywave: 'src/cli/main.ts',
    index: 'src/index.ts',
    physics: 'src/physics/index.ts',
    'workbench-task': 'src/workbench/server/task-main.ts',
  },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  conditions: ['es2015'],
  external: ['bullmq', 'ioredis', 'jiti', 'koffi', 'piscina', 'world-atlas', 'zeromq'],
  // CommonJS dependencies call require() for Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
  },
  metafile: true,
  logLevel: 'warning',
});
chmodSync('dist/skywave.js', 0o755);

const page = await build({
  entryPoints: { page: 'src/workbench/page/main.tsx' },
  outdir: 'dist/workbench',
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  mainFields: ['browser', 'module', 'main'],
  metafile: true,
  logLevel: 'warning',
});

const bundledPackages = new Set(
  Object.keys({ ...metafile.inputs, ...page.metafile.inputs }).flatMap(
    (path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  ),
);
const notices = [...bundledPackages].sort().map((folder) => {
  const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `== ${name} (${license}) ==\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : ''}`;
});
writeFileSync('dist/THIRD-PARTY-LICENCES.txt', notices.join('\n'));
