/**
 * Segments as plain data, from which another thread builds them again. Facts may hold functions, which cannot
 * be sent. That thread gets them by calling `describe` on the block that first stated them.
 */
import type { BlockDefinition } from '../../block.ts';
import type { Plan, PlannedBlock } from '../../graph.ts';
import type { StreamDescription } from '../../streams.ts';
import type { Segment } from './segments.ts';

/** Enough for another thread to import a block. */
export interface BlockOrigin {
  readonly type: string;
  readonly plugin?: string;
}

/** Without the facts that are not plain; for each of those, the output that has it. */
interface PlainStream {
  readonly description: StreamDescription;
  readonly borrowed: Readonly<Record<string, { readonly block: string; readonly port: string }>>;
}

interface BlockRecipe extends BlockOrigin, Pick<PlannedBlock, 'id' | 'params'> {
  readonly inputs: Readonly<Record<string, PlainStream>>;
  /** Left out where the block is to describe them again. */
  readonly outputs?: Readonly<Record<string, PlainStream>>;
}

export interface Recipe {
  /** Each after those that it borrows from. */
  readonly blocks: readonly BlockRecipe[];
  readonly segments: readonly (Omit<Segment, 'blocks' | 'input'> & { readonly ids: readonly string[] })[];
}

/** Whether a structured clone of it is as good as itself. */
function isPlain(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return !['function', 'symbol'].includes(typeof value);
  if (ArrayBuffer.isView(value)) return true;
  const isBare = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  return isBare && Object.values(value).every(isPlain);
}

function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  map: (value: From) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
}

/** Nothing, if it needs a block that only this thread has, such as one that a program declares inline. */
export function writeRecipe(
  plan: Plan,
  segments: readonly Segment[],
  originOf: (block: PlannedBlock) => BlockOrigin | undefined,
): Recipe | undefined {
  const firstOutputs = new Map<unknown, { block: string; port: string }>();
  for (const { id, outputs } of plan.blocks.toReversed()) {
    for (const [port, { facts }] of Object.entries(outputs)) {
      for (const fact of Object.values(facts)) firstOutputs.set(fact, { block: id, port });
    }
  }
  const members = new Set(segments.flatMap(({ blocks }) => blocks));
  const lenders = new Set<string>();
  const toPlain = (description: StreamDescription): PlainStream => {
    const facts: Record<string, unknown> = {};
    const borrowed: Record<string, { block: string; port: string }> = {};
    for (const [name, fact] of Object.entries(description.facts)) {
      const lender = isPlain(fact) ? undefined : firstOutputs.get(fact);
      if (lender) borrowed[name] = lender;
      else facts[name] = fact;
    }
    for (const { block } of Object.values(borrowed)) lenders.add(block);
    return { description: { ...description, facts }, borrowed };
  };
  const blocks: BlockRecipe[] = [];
  for (const block of plan.blocks.toReversed()) {
    if (!members.has(block) && !lenders.has(block.id)) continue;
    const origin = originOf(block);
    if (!origin) return undefined;
    const [inputs, outputs] = [mapValues(block.inputs, toPlain), mapValues(block.outputs, toPlain)];
    const { id, params } = block;
    blocks.unshift({ ...origin, id, params, inputs, outputs: lenders.has(id) ? undefined : outputs });
  }
  const plainSegments = segments.map(({ entry, exits, wires, blocks }) => ({
    ...{ entry, exits, wires },
    ids: blocks.map(({ id }) => id),
  }));
  const recipe = { blocks, segments: plainSegments };
  return isPlain(recipe) ? recipe : undefined;
}

export async function followRecipe(
  recipe: Recipe,
  importBlock: (origin: BlockOrigin) => Promise<BlockDefinition>,
  dataDirectory?: string,
): Promise<Segment[]> {
  const planned: Record<string, PlannedBlock> = Object.create(null);
  const restore = ({ description, borrowed }: PlainStream): StreamDescription => {
    const facts = Object.entries(borrowed).map(([name, { block, port }]) => [
      name,
      Reflect.get(planned[block].outputs[port].facts, name),
    ]);
    return { ...description, facts: { ...description.facts, ...Object.fromEntries(facts) } };
  };
  for (const block of recipe.blocks) {
    const { id, params } = block;
    const [definition, inputs] = [await importBlock(block), mapValues(block.inputs, restore)];
    const outputs = block.outputs
      ? mapValues(block.outputs, restore)
      : await definition.describe({ id, params, inputs, dataDirectory, warn: () => {} });
    planned[id] = { id, definition, params, inputs, outputs };
  }
  return recipe.segments.map(({ ids, ...segment }) => {
    const { block, port } = segment.wires[0].to;
    const input = planned[block].inputs[port] as Segment['input'];
    return { ...segment, input, blocks: ids.map((id) => planned[id]) };
  });
}
