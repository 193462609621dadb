import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Flowgraph } from '../src/index.ts';
import { scratchFolder } from './support/cli.ts';

const IMPORT = "import { defineBlock, param, port } from 'skywave-radar';";

/** A block of real samples, as source text. `work` sees `input` and `params`. */
const block = (work = 'return { out: input.data.map((x) => x * params.by) };', more = '') => `defineBlock({
  type: 'mine', summary: 'Scales.',
  params: { by: param.number({ description: 'The factor.', default: 2 }) },
  inputs: { in: port.samples() }, outputs: { out: port.samples() },
  describe: ({ inputs }) => ({ out: inputs.in }),
  create: ({ params }) => ({ work({ in: input }) {
    ${work}
  } }), ${more}
})`;

const SOURCE = `${IMPORT} export default defineBlock({
  type: 'three', summary: 'Counts.', params: {}, inputs: {}, outputs: { out: port.samples() },
  describe: () => ({ out: { kind: 'samples', type: 'complex', sampleRateHz: 1, centerFrequencyHz: 0, delayS: 0, facts: {} } }),
  create: () => ({ *produce() { yield { out: Float32Array.of(1, 0, 2, 0, 3, 0) }; } }),
});`;

function project(plugin, files) {
  const folder = scratchFolder();
  const flowgraph = {
    version: 1,
    plugins: ['./source.js', plugin],
    blocks: { source: { type: 'three' }, tried: { type: 'mine' } },
    connections: ['source -> tried'],
  };
  for (const [name, text] of Object.entries({
    ...files,
    'source.js': SOURCE,
    'graph.json': JSON.stringify(flowgraph),
  })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

async function run(plugin, files) {
  const graph = await Flowgraph.load(join(project(plugin, files), 'graph.json'));
  const seen = [];
  graph.observe('tried').subscribe(({ data }) => seen.push(...data));
  await graph.run();
  return seen;
}

const esmPackage = {
  'node_modules/@lab/blocks/package.json':
    '{ "name": "@lab/blocks", "type": "module", "exports": { "import": "./lib/index.js" } }',
  'node_modules/@lab/blocks/lib/index.js': "export * from './mine.js';",
  'node_modules/@lab/blocks/lib/mine.js': `${IMPORT} export const mine = ${block()};`,
};
const commonJs = `const { defineBlock, param, port } = require('skywave-radar'); module.exports = ${block()};`;

describe('a plug-in loads', () => {
  it.each([
    [
      'from TypeScript with a helper',
      './a.ts',
      {
        'a.ts': `${IMPORT} import { twice } from './b.js'; export default ${block('return { out: input.data.map(twice) };')};`,
        'b.ts': 'enum By { Two = 2 }\nexport const twice = (x: number): number => By.Two * x;',
      },
    ],
    [
      'from a JavaScript module',
      'a.js',
      { 'a.js': `${IMPORT} await 0; export const a = ${block()}; export const other = 1;` },
    ],
    ['from CommonJS', './a.cjs', { 'a.cjs': commonJs }],
    ['as a list', './a.mjs', { 'a.mjs': `${IMPORT} export default [${block()}];` }],
    [
      'saved by Notepad',
      './a.ts',
      { 'a.ts': Buffer.from(`\ufeff${IMPORT}\r\nexport default ${block()};`, 'utf16le') },
    ],
    ['from a package of several modules', '@lab/blocks', esmPackage],
    [
      'from a CommonJS package',
      'old',
      { 'node_modules/old/package.json': '{ "main": "main.js" }', 'node_modules/old/main.js': commonJs },
    ],
  ])('%s', async (_, plugin, files) => {
    expect(await run(plugin, files)).toEqual([2, 0, 4, 0, 6, 0]);
  });
});

describe('a faulty plug-in is named', () => {
  const exporting = (text) => `${IMPORT}\nexport default ${text};`;

  it.each([
    ['throws', block('throw new Error("no luck");'), /"tried".*a\.ts.*no luck/s],
    ['has a slip, with its line', block('return input.nothing.here;'), /"tried".*reading 'here'.*a\.ts:8/s],
    ['throws what is no error', block('throw "no luck";'), /"tried".*a\.ts.*no luck/s],
    ['rejects', block('return Promise.reject(new Error("later"));'), /"tried".*a\.ts.*later/s],
    ['emits the wrong shape', block('return { out: new Float32Array(3) };'), /"tried".*a\.ts.*3 values/s],
    [
      'emits NaN',
      block('return { out: input.data.map((x) => (x === 2 ? NaN : x)) };'),
      /"tried".*a\.ts.*NaN at sample 1/s,
    ],
    ['emits a plain array', block('return { out: [1, 2] };'), /"tried".*a\.ts.*not a Float32Array/s],
    ['emits on no port', block('return { output: input.data };'), /"tried".*a\.ts.*Did you mean "out"/s],
    ['has no work', block('', 'create: () => ({ wrok() {} })'), /"tried".*a\.ts.*work/s],
    ['creates nothing', block('', 'create() {}'), /"tried".*a\.ts.*work/s],
    ['describes nothing', block('', 'describe() {}'), /"tried".*a\.ts.*no description/s],
    ['has a port that is none', block('', 'inputs: { in: port.samples }'), /a\.ts.*port "in"/s],
    ['cannot be parsed', block('return {{;'), /a\.ts:8/],
    ['throws as it loads', 'JSON.parse("{")', /plug-in "\.\/a\.ts".*JSON/],
    ['imports what is not there', '1; import "absent"', /plug-in "\.\/a\.ts".*absent/],
    ['exports no block', '1', /plug-in "\.\/a\.ts": it exports no block/],
  ])('if it %s', async (_, text, message) => {
    await expect(run('./a.ts', { 'a.ts': exporting(text) })).rejects.toThrow(message);
  });
});
