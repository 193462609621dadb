import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const FENCED = /^```(\w+)\n(.*?)\n```/gms;

/** The fenced examples of a page of the manual, in order. `page` is one of PAGES, or a name in docs/. */
export const examplesOf = (page: string) =>
  [...readFileSync(PAGES.includes(page) ? page : `docs/${page}`, 'utf8').matchAll(FENCED)].map(
    ([, language, text]) => ({ language, text }),
  );

/** One of PAGES, without its fenced examples. */
export const proseOf = (page: string) => readFileSync(page, 'utf8').replace(FENCED, '');
