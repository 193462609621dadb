import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, it } from 'vitest';

/** The folders of src/ that each folder may import, besides itself and the files beside them. */
const MAY_IMPORT = {
  dsp: [],
  physics: ['dsp'],
  formats: ['dsp', 'physics'],
  runtime: ['dsp', 'formats'],
  scenario: ['runtime', 'dsp', 'physics', 'formats'],
  sdr: ['dsp', 'formats'],
  blocks: ['sdr', 'scenario', 'runtime', 'dsp', 'physics', 'formats'],
  report: ['blocks', 'scenario', 'runtime', 'dsp', 'physics', 'formats'],
  sweep: ['report', 'blocks', 'scenario', 'runtime', 'dsp', 'physics', 'formats'],
  workbench: ['report', 'blocks', 'scenario', 'runtime', 'dsp', 'physics', 'formats'],
  cli: ['workbench', 'sweep', 'sdr', 'report', 'blocks', 'scenario', 'runtime', 'dsp', 'physics', 'formats'],
};

const imports = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => /\.tsx?$/.test(file) && file.includes('/'))
  .flatMap((file) =>
    [...readFileSync(`src/${file}`, 'utf8').matchAll(/(?:from |import\(?\s?)'([^']+)'/g)].map(([, name]) => ({
      file,
      layer: file.split('/')[0],
      name,
      target: name.startsWith('.') ? posix.join(posix.dirname(file), name) : undefined,
    })),
  );

it('imports point one way', () => {
  const between = imports.filter(
    ({ target, layer }) => target?.includes('/') && !target.startsWith(`${layer}/`),
  );
  expect(between.length).toBeGreaterThan(0);
  expect(between.filter(({ layer, target }) => !MAY_IMPORT[layer].includes(target.split('/')[0]))).toEqual(
    [],
  );
});

it('keeps RxJS, files and JSON out of dsp and physics', () => {
  const pure = imports.filter(({ layer }) => layer === 'dsp' || layer === 'physics');
  expect(pure.filter(({ name }) => /^(node:|rxjs|ajv|jsonc|csv)/.test(name))).toEqual([]);
});
