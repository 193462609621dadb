import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Flowgraph } from '../../src/flowgraph.ts';
import { scratchFolder } from './cli.ts';

/** Runs blocks, written as in a flowgraph file and joined in their order, and gives what the last one sent. */
export async function runChain(blocks, options = {}) {
  const [ids, path] = [Object.keys(blocks), join(scratchFolder(), 'chain.json')];
  writeFileSync(path, JSON.stringify({ version: 1, blocks, connections: [ids.join(' -> ')] }));
  const graph = await Flowgraph.load(path);
  const pieces = [];
  graph.observe(ids.at(-1)).subscribe(({ data }) => pieces.push(Array.from(data)));
  const { streams } = await graph.run({ seed: 1, ...options });
  return { description: streams[`${ids.at(-1)}.out`], data: Float32Array.from(pieces.flat()) };
}
