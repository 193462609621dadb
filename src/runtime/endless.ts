/** What keeps an endless stream running, and what only looks on. */
import { group } from 'd3-array';
import type { Plan, PlannedBlock } from './graph.ts';

type Graph = Pick<Plan, 'blocks' | 'wires'>;

function isEndless({ inputs, outputs }: PlannedBlock): boolean {
  const streams = [...Object.values(inputs), ...Object.values(outputs)];
  return (
    streams.length > 0 && streams.every((stream) => stream.kind !== 'matrix' && stream.length === Infinity)
  );
}

/** The passive blocks, and those that would work for ever for passive blocks alone. */
export function onlookersOf({ blocks, wires }: Graph): Set<string> {
  const leaving = group(wires, ({ from }) => from.block);
  const onlookers = new Set<string>();
  for (const block of blocks.toReversed()) {
    const feedsOnlookers = leaving.get(block.id)?.every(({ to }) => onlookers.has(to.block));
    if (block.definition.passive || (feedsOnlookers && isEndless(block))) onlookers.add(block.id);
  }
  return onlookers;
}

/** The last blocks of the chains that nothing ends. */
export function neverEnding(graph: Graph): PlannedBlock[] {
  const { blocks, wires } = graph;
  const onlookers = onlookersOf(graph);
  const feeding = group(wires, ({ to }) => to.block);
  // An onlooker ends with any other block that feeds it.
  const leftAlone = new Set<string>();
  for (const { id } of blocks) {
    const sources = feeding.get(id) ?? [];
    if (onlookers.has(id) && sources.every(({ from }) => leftAlone.has(from.block))) leftAlone.add(id);
  }
  const feeders = new Set(wires.map(({ from }) => from.block));
  return blocks.filter(
    (block) =>
      !feeders.has(block.id) && isEndless(block) && (!onlookers.has(block.id) || leftAlone.has(block.id)),
  );
}
