/** The entry point of the other threads of a run. */
import { dirname } from 'node:path';
import { workerData } from 'node:worker_threads';
import { BUILT_IN_BLOCKS } from './blocks/index.ts';
import { hostModules } from './flowgraph.ts';
import type { BlockDefinition } from './runtime/block.ts';
import type { BlockOrigin } from './runtime/execution/threads/recipe.ts';
import { serveScans } from './runtime/execution/threads/serve-scans.ts';
import { loadPlugin } from './runtime/loading/plugins.ts';

async function importBlock({ type, plugin }: BlockOrigin): Promise<BlockDefinition> {
  const blocks = plugin ? (await loadPlugin(plugin, dirname(plugin), hostModules)).blocks : BUILT_IN_BLOCKS;
  const block = blocks.find((candidate) => candidate.type === type);
  if (!block) throw new Error(`there is no block "${type}"`);
  return block;
}

// Standard output is for the run's results.
console.log = console.info = console.error;
void serveScans(workerData, importBlock, new Set(BUILT_IN_BLOCKS));
