import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { blockReferencePage } from '../../src/report/block-reference.ts';
import { PAGES, proseOf } from '../support/manual.ts';

const linksOf = (page: string) =>
  [...proseOf(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)].map(([, file, anchor]) => ({
    page,
    target: file ? join(dirname(page), file) : page,
    anchor,
  }));

const anchorsOf = (page: string) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

it('has a current block reference (npm run docs)', () => {
  expect(readFileSync('docs/blocks.md', 'utf8')).toBe(blockReferencePage());
});

it('links only to files and headings that exist', () => {
  const isSound = ({ target, anchor }) =>
    existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
  expect(PAGES.flatMap(linksOf).filter((link) => !isSound(link))).toEqual([]);
});

it('lists every page in the README', () => {
  const targets = linksOf('README.md').map(({ target }) => target);
  expect(targets).toEqual(expect.arrayContaining(PAGES.slice(1).map((page) => join(page))));
});

it('names only source files and npm scripts that exist', () => {
  const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  const found = (pattern) =>
    PAGES.flatMap((page) => [...readFileSync(page, 'utf8').matchAll(pattern)].map(([, name]) => name));
  const paths = found(/[` ]((?:src|test|bench|validation|scripts|flowgraphs|templates)\/[\w./-]*\w)[`\s]/g);
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
  expect(found(/npm run ([\w:]+)/g).filter((name) => !(name in scripts))).toEqual([]);
});
