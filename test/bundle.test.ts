import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { Flowgraph } from '../src/flowgraph.ts';
import { scratchFolder, skywave } from './support/cli.ts';

const built = (name) => JSON.stringify(pathToFileURL(`dist/${name}.js`));

const evaluate = (script) =>
  JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', script], {
      encoding: 'utf8',
      env: { ...process.env, NODE_OPTIONS: '' },
    }),
  );

it('starts from the code cache', () => {
  expect(evaluate(`console.log((await import(${built('launcher')})).usesCodeCache)`)).toBe(true);
});

it('runs without the code cache, as under another Node', () => {
  const copy = scratchFolder();
  for (const entry of ['dist', 'flowgraphs', 'package.json']) {
    cpSync(entry, join(copy, entry), { recursive: true });
  }
  const caches = readdirSync('dist').filter((name) => name.endsWith('.cache'));
  expect(caches).toHaveLength(1);
  const check = () =>
    execFileSync(process.execPath, [join(copy, 'dist/skywave.js'), 'check', 'saavedra-2020'], {
      encoding: 'utf8',
    });
  writeFileSync(join(copy, 'dist', caches[0]), 'made under other flags');
  expect(check()).toMatch(/no errors/);
  rmSync(join(copy, 'dist', caches[0]));
  expect(check()).toMatch(/no errors/);
});

it('checks the examples without compiling a schema or reserving sample memory', () => {
  const script = `
    const made = [];
    const { grow } = WebAssembly.Memory.prototype;
    const { Flowgraph, defineBlock, param } = await import(${built('index')});
    globalThis.Function = new Proxy(Function, { construct: (real, args) => (made.push('validator'), new real(...args)) });
    WebAssembly.Memory.prototype.grow = function (pages) { return made.push('memory'), grow.call(this, pages); };
    for (const name of ['saavedra-2020', 'ship', 'superhet', 'detectors']) await (await Flowgraph.load(name)).check();
    const byChecks = made.splice(0);
    const graph = await Flowgraph.load('noise-only');
    graph.add('own', defineBlock({
      type: 'own', params: { count: param.integer({ default: 1 }) }, inputs: {}, outputs: {},
      describe: () => ({}), create: () => ({ produce() {} }),
    }));
    await graph.run();
    console.log(JSON.stringify({ byChecks, byRun: made }));`;
  expect(evaluate(script)).toEqual({ byChecks: [], byRun: ['validator', 'memory'] });
});

it('fills in the same defaults and finds the same faults as the sources', async () => {
  const bundled = await import(resolve('dist/index.js'));
  const [ours, theirs] = await Promise.all(
    [Flowgraph, bundled.Flowgraph].map(async (from) => {
      const { resolved } = await (await from.load('saavedra-2020')).run({ seed: 1 });
      const faulty = await from.load('saavedra-2020', { 'cfar.pfa': 2, 'cfar.detectr': 'os' });
      return { resolved, problems: await faulty.check().catch(({ problems }) => problems) };
    }),
  );
  expect(ours.problems).toHaveLength(2);
  expect(theirs).toEqual(ours);
});

it('keeps the letters beyond ASCII in patterns and in texts', () => {
  const cwd = scratchFolder();
  const blocks = { a: { type: 'signal-source', sampleRateHz: 8, samples: 8 }, b: { type: 'gian' } };
  writeFileSync(
    join(cwd, 'g.json'),
    JSON.stringify({ version: 1, blocks: { ...blocks, c: { type: 'null-sink' } }, connections: ['a → b'] }),
  );
  const { stderr } = skywave(['check', 'g.json'], { cwd });
  expect(stderr).toContain('"… -> c.in"');
  expect(stderr).not.toContain('→');
});
