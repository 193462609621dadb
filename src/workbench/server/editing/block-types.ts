/** The types of block that a flowgraph can use, as the editor needs them. */
import { dirname } from 'node:path';
import { BLOCK_FAMILIES } from '../../../blocks/index.ts';
import { isRecord } from '../../../formats/json-document.ts';
import { subgraphEntry } from '../../../report/block-reference.ts';
import type { BlockDefinition } from '../../../runtime/block.ts';
import { parseEndpoint } from '../../../runtime/graph.ts';
import {
  type FlowgraphFile,
  readFlowgraphFile,
  shippedSubgraphs,
} from '../../../runtime/loading/flowgraph-file.ts';
import { type HostModules, loadPlugin } from '../../../runtime/loading/plugins.ts';
import { resolveUserPath } from '../../../runtime/loading/scope.ts';
import { paramsSchema } from '../../../runtime/plan.ts';
import type { Ports } from '../../../runtime/ports.ts';
import type { BlockType, BlockTypes, PortType } from '../../document/block-type.ts';
import type { Workspace } from '../workspace.ts';

function definitionType(definition: BlockDefinition, family: string): BlockType {
  const portsOf = (ports: Ports): PortType[] =>
    Object.entries(ports).map(([name, { kind, type, layout, optional }]) => ({
      name,
      kind,
      type,
      layout,
      optional,
    }));
  const { type, summary = '', details, inputs, outputs } = definition;
  return {
    type,
    family,
    summary,
    details,
    inputs: portsOf(inputs),
    outputs: portsOf(outputs),
    params: paramsSchema(definition),
  };
}

function typeNameOf({ blocks = {} }: FlowgraphFile, id: string): string {
  const entry = blocks[id];
  return isRecord(entry) ? String(entry.type) : '';
}

/** Its ports are of the kinds of the inner ports behind them. */
function flowgraphType(type: string, path: string, known: BlockTypes, workspace: Workspace): BlockType {
  const { file } = readFlowgraphFile(path, []);
  const portsOf = (side: 'inputs' | 'outputs'): PortType[] =>
    Object.entries(file[side] ?? {}).map(([name, inner]) => {
      const { block, port } = parseEndpoint([inner].flat()[0] ?? '');
      const ports = known.get(typeNameOf(file, block))?.[side];
      return {
        optional: false,
        ...ports?.find((candidate) => candidate.name === (port ?? candidate.name)),
        name,
      };
    });
  const ports = { inputs: portsOf('inputs'), outputs: portsOf('outputs') };
  return { ...subgraphEntry(type, path), ...ports, flowgraph: workspace.nameOf(path) };
}

const byName = (types: readonly BlockType[]): Map<string, BlockType> =>
  new Map(types.map((entry) => [entry.type, entry]));

export function builtInTypes(workspace: Workspace): BlockType[] {
  const plain = Object.entries(BLOCK_FAMILIES).flatMap(([family, blocks]) =>
    blocks.map((block) => definitionType(block, family)),
  );
  const shipped = [...shippedSubgraphs()].map(([type, path]) =>
    flowgraphType(type, path, byName(plain), workspace),
  );
  return [...plain, ...shipped];
}

/**
 * The plug-ins' blocks and the nested files that the last of these flowgraphs can use, each of which is nested
 * in the one before. It runs the plug-ins. What cannot be loaded is left out, and the check says why.
 */
export async function ownTypes(
  paths: readonly string[],
  workspace: Workspace,
  hostModules: HostModules,
): Promise<BlockType[]> {
  const builtIn = builtInTypes(workspace);
  const plugins: BlockType[] = [];
  const nestedIn = new Map<string, BlockType[]>();

  async function visit(path: string): Promise<BlockType[]> {
    const known = nestedIn.get(path);
    if (known) return known;
    const nested: BlockType[] = [];
    nestedIn.set(path, nested);
    const { file } = readFlowgraphFile(path, []);
    for (const specifier of file.plugins ?? []) {
      const loaded = await loadPlugin(specifier, dirname(path), hostModules).catch(() => undefined);
      const plugin = loaded && (workspace.nameOf(loaded.path) ?? specifier);
      plugins.push(
        ...(loaded?.blocks ?? []).map((block) => ({ ...definitionType(block, 'plug-ins'), plugin })),
      );
    }
    const names = new Set(Object.keys(file.blocks ?? {}).map((id) => typeNameOf(file, id)));
    for (const type of [...names].filter((name) => /\.jsonc?$/i.test(name))) {
      const inner = resolveUserPath(dirname(path), type);
      await visit(inner)
        .then((own) =>
          nested.push(flowgraphType(type, inner, byName([...builtIn, ...plugins, ...own]), workspace)),
        )
        .catch(() => {});
    }
    return nested;
  }

  let nested: BlockType[] = [];
  for (const path of paths) nested = await visit(path).catch(() => []);
  return [...byName(plugins).values(), ...nested];
}
