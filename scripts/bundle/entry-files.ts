import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';

/** Writes dist/NAME.js for each entry point: an ES module with its exports, taken from the one bundle. */
export async function writeEntryFiles(entryPoints: Record<string, string>): Promise<void> {
  const common = { outdir: 'dist', format: 'esm', platform: 'node', logLevel: 'error' } as const;
  await build({ ...common, entryPoints: ['src/launcher.ts'] });
  const { metafile } = await build({
    ...common,
    entryPoints,
    bundle: true,
    packages: 'external',
    write: false,
    metafile: true,
  });
  for (const name of Object.keys(entryPoints)) {
    const { exports } = metafile.outputs[`dist/${name}.js`];
    const lines = [
      '#!/usr/bin/env node',
      "import { entryPoints } from './launcher.js';",
      `const entry = entryPoints['${name}']();`,
      ...exports.map((key) =>
        key === 'default' ? 'export default entry.default;' : `export const ${key} = entry.${key};`,
      ),
    ];
    writeFileSync(`dist/${name}.js`, `${lines.join('\n')}\n`, { mode: 0o755 });
  }
}
