/** Writes dist/: one script of all that runs in Node, whose modules run only once imported, and the page. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { writeCodeCache } from './bundle/code-cache.ts';
import { writeEditorSchemas } from './bundle/editor-schemas.ts';
import { writeEntryFiles } from './bundle/entry-files.ts';
import { lazyBuiltins } from './bundle/lazy-builtins.ts';
import { writeLicences } from './bundle/licences.ts';
import { precompiledValidators } from './bundle/validators.ts';

/** Each becomes dist/NAME.js. */
const entryPoints = {
  skywave: 'src/cli/main.ts',
  index: 'src/index.ts',
  physics: 'src/physics/index.ts',
  'scan-thread': 'src/scan-thread.ts',
  'radio-bridge': 'src/sdr/bridge/main.ts',
  'radio-sentinel': 'src/sdr/bridge/sentinel.ts',
  'sweep-thread': 'src/sweep/trial/thread.ts',
  'workbench-task': 'src/workbench/server/task-main.ts',
};

/** Node reads ASCII twice as fast. Without template literals, esbuild escapes all but patterns itself. */
function inAscii(script: string): string {
  return script.replace(/\\[ -~]|\\?([\x80-\uffff])/g, (kept, character?: string) =>
    character ? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}` : kept,
  );
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');

const { metafile, outputFiles } = await build({
  stdin: {
    contents: Object.entries(entryPoints)
      .map(([name, path]) => `exports['${name}'] = () => require('./${path}');`)
      .join('\n'),
    resolveDir: '.',
  },
  write: false,
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  // For Node, RxJS names a CommonJS build that is twice the size.
  alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
  external: ['bullmq', 'ioredis', 'jiti', 'koffi', 'piscina', 'world-atlas', 'zeromq'],
  // src/launcher.ts gives the script its `require` and its URL, and no means to import().
  banner: { js: "(function (exports, require, bundleUrl) { 'use strict';" },
  footer: { js: '})' },
  define: { 'import.meta.url': 'bundleUrl' },
  supported: { 'dynamic-import': false, 'template-literal': false },
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  legalComments: 'none',
  plugins: [lazyBuiltins, precompiledValidators],
  metafile: true,
  logLevel: 'warning',
});
writeFileSync('dist/bundle.cjs', inAscii(outputFiles[0].text));
await writeEntryFiles(entryPoints);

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

writeLicences(Object.keys({ ...metafile.inputs, ...page.metafile.inputs }), 'dist/THIRD-PARTY-LICENCES.txt');
writeEditorSchemas();
writeCodeCache();
