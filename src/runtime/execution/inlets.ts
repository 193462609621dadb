import type { Edge, Packet } from './edge.ts';

export interface Inlet {
  readonly name: string;
  readonly edge: Edge;
}

/**
 * One packet from each inlet, in step: equally many samples, and matrices and lists of the same scan.
 * Scans that some inlet has skipped are dropped from the others. 'dropped' reports that alone.
 */
export function takeInStep(inlets: readonly Inlet[]): Packet[] | 'dropped' | undefined {
  let samples = Number.POSITIVE_INFINITY;
  let scan = Number.NEGATIVE_INFINITY;
  for (const { edge } of inlets) {
    if (edge.size === 0) return undefined;
    const { buffer, slot } = edge.head;
    if (slot && edge.description.kind === 'samples') samples = Math.min(samples, buffer.length);
    else scan = Math.max(scan, buffer.index);
  }
  const behind = inlets.find(
    ({ edge }) => edge.description.kind !== 'samples' && edge.head.buffer.index < scan,
  );
  if (behind) {
    behind.edge.take().slot?.release();
    return 'dropped';
  }
  return inlets.map(({ edge }) =>
    edge.description.kind === 'samples' ? edge.takeSamples(samples) : edge.take(),
  );
}
