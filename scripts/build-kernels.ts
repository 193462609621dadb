/**
 * Compiles the AssemblyScript kernels into one TypeScript module that holds the binary and its
 * signatures, so that the sources, the tests and the bundle all load them without reading a file.
 */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = 'src/dsp/kernels/assembly';
const GENERATED = 'src/dsp/kernels/generated.ts';
const FLAGS =
  '--optimizeLevel 3 --shrinkLevel 0 --enable simd --runtime stub --noAssert --use abort= ' +
  '--importMemory --noExportMemory --bindings raw --outFile kernels.wasm';

/** Decorators on functions are not TypeScript, so the sources spell them as comments. */
function readWithDecorators(name: string, directory: string): string | null {
  const path = join(directory, name);
  return existsSync(path) ? readFileSync(path, 'utf8').replaceAll('// @inline', '@inline') : null;
}

function hashOfSources(): string {
  const sources = readdirSync(SOURCES, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.ts'),
  );
  const paths = [process.argv[1], ...sources.sort().map((name) => join(SOURCES, name))];
  return createHash('sha256')
    .update(paths.map((path) => readFileSync(path, 'utf8')).join())
    .digest('hex');
}

const hash = hashOfSources();
if (existsSync(GENERATED) && readFileSync(GENERATED, 'utf8').includes(hash)) process.exit(0);
const { default: asc } = await import('assemblyscript/asc');

// Top-level files export kernels; those in folders are their helpers.
const entries = readdirSync(SOURCES).filter((name) => name.endsWith('.ts'));
const outputs = new Map<string, string | Uint8Array>();
const { error } = await asc.main([...entries.map((name) => `${SOURCES}/${name}`), ...FLAGS.split(' ')], {
  stderr: process.stderr,
  readFile: readWithDecorators,
  writeFile: (name, contents) => void outputs.set(name, contents),
});
if (error) process.exit(1);

const signatures = [...String(outputs.get('kernels.d.ts')).matchAll(/export function (.+)/g)];
const binary = Buffer.from(outputs.get('kernels.wasm') ?? '').toString('base64');
writeFileSync(
  GENERATED,
  `// Written by scripts/build-kernels.ts from ${SOURCES}, hash ${hash}.
export interface Kernels {
${signatures.map(([, signature]) => `  ${signature}`).join('\n')}
}
export const KERNELS_BASE64: string = '${binary}';
`,
);
