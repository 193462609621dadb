/** The programs and flowgraphs of the manual. Scenario and sweep files are run beside their commands' tests. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parse } from 'jsonc-parser';
import { expect, it } from 'vitest';
import { checkSchema } from '../../src/formats/schema-check.ts';
import { Flowgraph } from '../../src/index.ts';
import { blockEntries } from '../../src/report/block-reference.ts';
import { scratchFolder } from '../support/cli.ts';
import { examplesOf, PAGES } from '../support/manual.ts';

const examples = PAGES.flatMap((page) => examplesOf(page).map((example) => ({ page, ...example })));
const programs = examples.filter(({ language, text }) => language === 'ts' && text.startsWith('import '));
const jsonExamples = examples.filter(({ language }) => /^jsonc?$/.test(language));

/** A user's project, with Skywave installed. */
function project(): string {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve('.'), join(cwd, 'node_modules', 'skywave-radar'), 'junction');
  return cwd;
}

const node = (cwd, ...args) =>
  spawnSync(process.execPath, args, { cwd, encoding: 'utf8', env: { ...process.env, SKYWAVE_DATA: cwd } });

it('type-checks every program', () => {
  const cwd = project();
  for (const [i, { text }] of programs.entries()) writeFileSync(join(cwd, `${i}.mts`), text);
  const typeRoots = [resolve('node_modules/@types')];
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'nodenext',
    types: ['node'],
    typeRoots,
  };
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  expect(programs.length).toBeGreaterThan(4);
  expect(node(cwd, resolve('node_modules/typescript/bin/tsc'))).toMatchObject({ status: 0, stdout: '' });
});

it.each(programs.map(({ page, text }) => [page, text]))('runs a program of %s', (_, text) => {
  // A line that ends in a number states its value, to the digits shown.
  const checked = text.replace(
    /^(?:console\.log\((.*)\)|(\w.*)); \/\/ (-?\d+(?:\.(\d+))?)$/gm,
    (_line, logged, plain, stated, decimals = '') =>
      `strictEqual((${logged ?? plain}).toFixed(${decimals.length}), '${stated}');`,
  );
  const cwd = project();
  writeFileSync(join(cwd, 'program.mjs'), `import { strictEqual } from 'node:assert';\n${checked}`);
  const { status, stdout, stderr } = node(cwd, 'program.mjs');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).not.toMatch(/NaN|undefined/);
});

/** An example is a whole file, some members of an object, or some items of a list. */
function contentsOf(text: string) {
  for (const whole of [text, `{${text}}`, `[${text}]`]) {
    const errors = [];
    const value = parse(whole, errors, { allowTrailingComma: true });
    if (errors.length === 0) return value;
  }
  throw new Error(`this is no JSON: ${text}`);
}

it('gives blocks only parameters that they take', () => {
  const schemas = new Map(blockEntries().map(({ type, params }) => [type, params]));
  const given = jsonExamples.flatMap(({ page, text }) => {
    const value = contentsOf(text);
    const isOtherFile = 'version' in value && !value.blocks;
    return Object.values(isOtherFile ? {} : (value.blocks ?? value))
      .filter((block) => block?.type)
      .map((block) => ({ page, block }));
  });
  expect(given.length).toBeGreaterThan(20);
  for (const { page, block } of given) {
    const { type, ...params } = block;
    expect(schemas.has(type), `${page}: ${type}`).toBe(true);
    const isExpression = ({ path }) =>
      String(params[path[0]]).startsWith('=') && path[0] in schemas.get(type).properties;
    expect(
      checkSchema(schemas.get(type), params).filter((fault) => !isExpression(fault)),
      page,
    ).toEqual([]);
  }
});

async function runText(texts: Record<string, string>, variables = (_folder: string) => ({})) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(texts)) writeFileSync(join(folder, `${name}.json`), text);
  return (await Flowgraph.load(join(folder, 'main.json'), variables(folder))).run({ seed: 1 });
}

it('runs the first flowgraph with the nested one in it', async () => {
  const [tone, echo] = jsonExamples
    .filter(({ page }) => page === 'docs/flowgraphs.md')
    .map(({ text }) => text);
  const main = tone
    .replace('"sum": {', '"wall": { "type": "echo.json", "lag": 40 }, "sum": {')
    .replace('-> slower', '-> wall -> slower');
  const { blocks, warnings, figures } = await runText({ main, echo });
  expect(blocks.map(({ id }) => id)).toContain('wall/late');
  expect({ warnings, figures: figures.length }).toEqual({ warnings: [], figures: 1 });
});

it('converts a recording with the flowgraph for that', async () => {
  const { text } = jsonExamples.find(({ text }) => text.includes('converted.sigmf-meta'));
  const { counters } = await runText({ main: text }, (folder) => ({
    input: 'test/stored/version-1/echo.sigmf-meta',
    output: join(folder, 'converted.sigmf-meta'),
  }));
  expect(counters.save.samples).toBe(800);
});
