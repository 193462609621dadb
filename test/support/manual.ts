import { readFileSync } from 'node:fs';

/** The fenced examples of a page of the manual, in order. */
export const examplesOf = (page: string) =>
  [...readFileSync(`docs/${page}`, 'utf8').matchAll(/^```(\w+)\n(.*?)\n```/gms)].map(
    ([, language, text]) => ({ language, text }),
  );
