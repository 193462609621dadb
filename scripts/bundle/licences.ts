import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

/** Writes the licence of each package that one of a bundle's input files belongs to. */
export function writeLicences(inputPaths: readonly string[], target: string): void {
  const folders = new Set(
    inputPaths.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `== ${name} (${license}) ==\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : ''}`;
  });
  writeFileSync(target, notices.join('\n'));
}
