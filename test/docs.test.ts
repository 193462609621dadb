import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { blockReferencePage } from '../src/report/block-reference.ts';
import { scratchFolder, skywave } from './support/cli.ts';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const examplesIn = (page, language) =>
  [...readFileSync(page, 'utf8').matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map(
    ([, code]) => code,
  );

it('has a current block reference (npm run docs)', () => {
  expect(readFileSync('docs/blocks.md', 'utf8')).toBe(blockReferencePage());
});

it('links only to files that exist, and lists every page in the README', () => {
  const targetsOf = (page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!http|#)([^)#]+)/g)].map(([, link]) =>
      join(dirname(page), link),
    );
  expect(PAGES.flatMap(targetsOf).filter((target) => !existsSync(target))).toEqual([]);
  expect(targetsOf('README.md')).toEqual(expect.arrayContaining(PAGES.slice(1).map((page) => join(page))));
});

it('runs the files and commands of the flowgraph page', () => {
  const cwd = scratchFolder();
  const [tone, echo] = examplesIn('docs/flowgraphs.md', 'json');
  const withEcho = tone
    .replace('"sum": {', '"wall": { "type": "echo.json", "lag": 40 }, "sum": {')
    .replace('-> slower', '-> wall -> slower');
  for (const [name, text] of Object.entries({ tone, echo, withEcho }))
    writeFileSync(join(cwd, `${name}.json`), text);
  for (const command of [
    ...examplesIn('docs/flowgraphs.md', 'sh')[0].trim().split('\n'),
    'skywave run withEcho.json',
  ]) {
    expect(skywave(command.split(' ').slice(1), { cwd })).toMatchObject({
      status: 0,
      stderr: expect.not.stringContaining('warning'),
    });
  }
});

it('runs the program of the flowgraph page', () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve('.'), join(cwd, 'node_modules', 'skywave-radar'), 'junction');
  writeFileSync(join(cwd, 'program.mjs'), examplesIn('docs/flowgraphs.md', 'ts')[0]);
  const lines = spawnSync(process.execPath, ['program.mjs'], { cwd, encoding: 'utf8' })
    .stdout.trim()
    .split('\n');
  expect(lines[0]).toMatch(/^0 \d+$/);
  expect(Math.abs(Number(lines.at(-1)) - 1250)).toBeLessThan(5);
});
