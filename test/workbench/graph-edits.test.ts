import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BUILT_IN_BLOCKS } from '../../src/blocks/index.ts';
import { setUnsavedTexts } from '../../src/formats/text.ts';
import { portName } from '../../src/runtime/graph.ts';
import { shippedExamples } from '../../src/runtime/loading/flowgraph-file.ts';
import { loadGraph } from '../../src/runtime/loading/load.ts';
import { checkWiring } from '../../src/runtime/wiring.ts';
import {
  addBlock,
  duplicateBlocks,
  removeBlock,
  renameBlock,
  renameVariable,
  replaceType,
} from '../../src/workbench/document/block-edits.ts';
import { connect, disconnect, splice } from '../../src/workbench/document/link-edits.ts';
import { linkName, Outline } from '../../src/workbench/document/outline.ts';
import { layOut } from '../../src/workbench/page/editor/canvas/layout.ts';
import { builtInTypes } from '../../src/workbench/server/editing/block-types.ts';
import { Workspace } from '../../src/workbench/server/workspace.ts';

const TYPES = new Map(
  builtInTypes(new Workspace({ folder: resolve(), allowTransmit: false })).map((entry) => [
    entry.type,
    entry,
  ]),
);
const outlineOf = (text: string) => new Outline(text, TYPES);
const example = (name: string) => readFileSync(`flowgraphs/${name}.json`, 'utf8');
const end = (name: string) => ({ block: name.split('.')[0], port: name.split('.')[1] });
const link = (from: string, to: string) => ({ from: end(from), to: end(to) });
const ship = example('ship');

/** Ports named in mid-chain, on either side, and chains that overlap. */
const TANGLED = `{ "version": 1, "blocks": {
  "a": { "type": "noise-source" }, "sum": { "type": "add" }, "air": { "type": "channel" }, // a note
  "g": { "type": "gain" }, "score": { "type": "score" }, "all": { "type": "compare" }, "end": { "type": "null-sink" } },
  "connections": ["a->sum.b → air.truth -> score.truth -> all.c", "a -> g -> sum", "sum.out -> air -> end",] }`;

/** What feeds each input, as the command line reads the text. */
async function feedsIn(text: string) {
  const path = resolve('flowgraphs/edited.json');
  setUnsavedTexts(new Map([[path, text]]));
  const { graph } = await loadGraph(path, { library: BUILT_IN_BLOCKS, hostModules: async () => ({}) });
  const problems = [...graph.problems];
  const { wires } = checkWiring(graph, problems);
  expect(
    problems.filter(({ message }) =>
      /fed by both|no block|has no (in|out)put|connection "|JSON/.test(message),
    ),
  ).toEqual([]);
  return Object.fromEntries(wires.map(({ from, to }) => [portName(to), portName(from)]));
}

it('gives the loader just the connections that a run of edits asked for', async () => {
  const step = fc.tuple(
    fc.constantFrom('connect', 'disconnect', 'splice', 'rename', 'remove'),
    fc.nat(),
    fc.nat(),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(ship, example('detectors'), TANGLED),
      fc.array(step, { minLength: 1, maxLength: 8 }),
      async (start, steps) => {
        let [text, feeds] = [start, await feedsIn(start)];
        for (const [count, [kind, i, j]] of steps.entries()) {
          const outline = outlineOf(text);
          const ids = [...outline.blocks.keys()];
          const [inputs, outputs] = ['inputs', 'outputs'].map((side) =>
            ids.flatMap((id) => outline.typeOf(id)[side].map(({ name }) => `${id}.${name}`)),
          );
          const [id, fresh, fed] = [
            ids[i % ids.length],
            `<b> ${count}$&`,
            Object.keys(feeds)[i % Object.keys(feeds).length],
          ];
          fc.pre(fed !== undefined);
          if (kind === 'connect') {
            const [from, to] = [outputs[i % outputs.length], inputs[j % inputs.length]];
            fc.pre(end(from).block !== end(to).block);
            text = connect(outline, link(from, to));
            feeds[to] = from;
          } else if (kind === 'disconnect') {
            text = disconnect(outline, ({ to }) => portName(to) === fed);
            delete feeds[fed];
          } else if (kind === 'splice') {
            text = splice(outlineOf(addBlock(text, fresh, 'head')), link(feeds[fed], fed), fresh);
            feeds = { ...feeds, [`${fresh}.in`]: feeds[fed], [fed]: `${fresh}.out` };
          } else if (kind === 'rename') {
            text = renameBlock(outline, id, fresh);
            const renamed = (name: string) => (end(name).block === id ? `${fresh}.${end(name).port}` : name);
            feeds = Object.fromEntries(Object.entries(feeds).map((pair) => pair.map(renamed)));
          } else {
            text = removeBlock(outline, id);
            const source = feeds[`${id}.${outline.firstPort(id, 'inputs')}`];
            const healed = Object.entries(feeds).map(([to, from]) => [
              to,
              from === `${id}.out` && source && outline.fits(link(source, to)) ? source : from,
            ]);
            feeds = Object.fromEntries(healed.filter((pair) => pair.every((name) => end(name).block !== id)));
          }
          expect(await feedsIn(text)).toEqual(feeds);
        }
      },
    ),
    { seed: 10, numRuns: 50 },
  );
});

describe('a chain', () => {
  it('takes a block in, and gives it up again without a trace', () => {
    const spliced = splice(
      outlineOf(addBlock(ship, 'loss', 'gain')),
      link('radar.out', 'channel.in'),
      'loss',
    );
    expect(spliced).toContain('"radar -> loss -> channel -> framer -> compress');
    expect(removeBlock(outlineOf(spliced), 'loss')).toBe(ship);
  });

  it('is cut in two where it stands', () => {
    const cut = disconnect(outlineOf(ship), ({ to }) => to.block === 'window');
    expect(cut).toBe(ship.replace('compress -> window', 'compress",\n    "window'));
  });
});

describe('a block', () => {
  it('keeps its connections and its common parameters under another type', () => {
    const { text, dropped } = replaceType(outlineOf(ship), 'framer', TYPES.get('land-clutter'));
    expect([text, dropped]).toEqual([ship.replace('dwell-framer', 'land-clutter'), []]);
    const other = replaceType(outlineOf(ship), 'cfar', TYPES.get('clutter-map'));
    expect(other.text).toBe(
      ship.replace('"cfar", "detector": "os", "along": "range", "pfa": "=pfa"', '"clutter-map"'),
    );
    expect(other.dropped).toEqual(['detector', 'along', 'pfa']);
  });

  it('moves its connections to the ports of another type', async () => {
    const { text } = replaceType(outlineOf(TANGLED), 'sum', TYPES.get('gain'));
    expect(await feedsIn(text)).toMatchObject({ 'sum.in': 'a.out', 'air.in': 'sum.out' });
  });

  it('is copied with what feeds it', async () => {
    const { text, copies } = duplicateBlocks(outlineOf(ship), ['cfar', 'group']);
    expect(copies).toEqual(['cfar2', 'group2']);
    const added = { 'cfar2.in': 'doppler.out', 'group2.in': 'cfar2.out', 'group2.map': 'doppler.out' };
    expect(await feedsIn(text)).toEqual({ ...(await feedsIn(ship)), ...added });
  });

  it('is renamed in the ports of its flowgraph too', () => {
    const text = example('blocks/superhet-receiver');
    expect(renameBlock(outlineOf(text), 'rfNoise', 'lna')).toBe(text.replace(/\brfNoise\b/g, 'lna'));
  });
});

it('renames a variable in expressions, but no function, text or part of a number', () => {
  const text = (name: string) =>
    `{ "variables": { "${name}": 1, "e": "=${name} + max(${name}, 1e3) + ('max' == maximum)" }, "title": "=max" }`;
  expect(renameVariable(outlineOf(text('max')), 'max', 'top')).toBe(text('top'));
});

it.each([...shippedExamples().keys()])(
  'lays out %s with no block over another or over a connection',
  (name) => {
    const outline = outlineOf(example(name));
    const boxes = [...outline.blocks.keys()].map((id) => {
      const [inputs, outputs] = ['inputs', 'outputs'].map(
        (side) => new Map(outline.typeOf(id)[side].map((port, i) => [port.name, 20 + 18 * i])),
      );
      return {
        id,
        inputs,
        outputs,
        width: 60 + 6 * id.length,
        height: 24 + 18 * Math.max(inputs.size, outputs.size),
      };
    });
    for (const room of [
      { width: 810, height: 280 },
      { width: 810, height: 610 },
      { width: 1250, height: 930 },
    ]) {
      const { positions, routes } = layOut(boxes, outline.links, room);
      expect([...routes.keys()].sort()).toEqual(outline.links.map(linkName).sort());
      const rectangles = boxes.map((box) => ({ ...box, ...positions.get(box.id) }));
      const segments = [...routes.values()].flatMap((corners) =>
        corners.slice(1).map(({ x, y }, i) => ({
          x: Math.min(x, corners[i].x),
          y: Math.min(y, corners[i].y),
          width: Math.abs(x - corners[i].x),
          height: Math.abs(y - corners[i].y),
        })),
      );
      expect(segments.filter(({ width, height }) => width > 0 && height > 0)).toEqual([]);
      for (const a of rectangles) {
        const meets = (b) =>
          b !== a &&
          a.x < b.x + b.width &&
          b.x < a.x + a.width &&
          a.y < b.y + b.height &&
          b.y < a.y + a.height;
        expect([...rectangles, ...segments].filter(meets)).toEqual([]);
      }
    }
  },
);
