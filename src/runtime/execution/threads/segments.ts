/** Finds the parts of a graph that any thread can run, one scan at a time. */
import { group } from 'd3-array';
import { type Plan, type PlannedBlock, portName, type Wire } from '../../graph.ts';
import type { MatrixDescription } from '../../streams.ts';

/** Blocks with independent scans, fed only by one stream of matrices and by each other. */
export interface Segment {
  /** The "block.port" that feeds it. */
  readonly entry: string;
  readonly input: MatrixDescription;
  readonly blocks: PlannedBlock[];
  /** Those that end at its blocks. */
  readonly wires: Wire[];
  /** Its "block.port"s that something outside it wants. */
  readonly exits: string[];
}

/** Samples are numbered by counting them, which no one thread could do. */
function isIndependent(block: PlannedBlock): boolean {
  const sendsSamples = Object.values(block.outputs).some(({ kind }) => kind === 'samples');
  return !sendsSamples && !!block.definition.independentScans?.(block);
}

/** `canTravel` tells the blocks that another thread can import. */
export function findSegments(
  plan: Plan,
  observedPorts: readonly string[],
  canTravel: (block: PlannedBlock) => unknown,
): Segment[] {
  const feeding = group(plan.wires, ({ to }) => to.block);
  const segmentsByEntry = new Map<string, Segment>();
  const segmentsByBlock = new Map<string, Segment>();
  for (const block of plan.blocks) {
    const wires = feeding.get(block.id) ?? [];
    const entries = new Set(
      wires.map(({ from }) => segmentsByBlock.get(from.block)?.entry ?? portName(from)),
    );
    if (entries.size !== 1 || !isIndependent(block) || !canTravel(block)) continue;
    const [entry] = entries;
    const input = block.inputs[wires[0].to.port];
    if (!segmentsByEntry.has(entry) && input.kind === 'matrix') {
      segmentsByEntry.set(entry, { entry, input, blocks: [], wires: [], exits: [] });
    }
    const segment = segmentsByEntry.get(entry);
    if (!segment) continue;
    segment.blocks.push(block);
    segment.wires.push(...wires);
    segmentsByBlock.set(block.id, segment);
  }
  const leaving = plan.wires.filter(
    ({ from, to }) => segmentsByBlock.get(from.block) !== segmentsByBlock.get(to.block),
  );
  const wanted = new Set([...observedPorts, ...leaving.map(({ from }) => portName(from))]);
  for (const { id, outputs } of plan.blocks) {
    const ports = Object.keys(outputs).map((port) => portName({ block: id, port }));
    segmentsByBlock.get(id)?.exits.push(...ports.filter((port) => wanted.has(port)));
  }
  return [...segmentsByEntry.values()];
}
