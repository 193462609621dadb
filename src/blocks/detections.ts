/** Gathers the detections of a run, so that a flowgraph needs no sink for them. */
import { isRecord } from '../formats/json-document.ts';
import { showValue } from '../formats/schema-check.ts';
import { blockFailure, type Plan, type PlannedBlock } from '../runtime/graph.ts';
import type { RecordsBuffer, StreamDescription } from '../runtime/streams.ts';
import type { Detection } from './facts.ts';

const isDetections = (stream: StreamDescription): boolean =>
  stream.kind === 'records' && stream.type === 'detections';

/** The outputs whose detections no other block goes on to refine. */
export function finalDetectionPorts(plan: Plan): { block: PlannedBlock; port: string }[] {
  const refiners = new Set(
    plan.blocks.filter(({ outputs }) => Object.values(outputs).some(isDetections)).map(({ id }) => id),
  );
  const refined = new Set(
    plan.wires.filter(({ to }) => refiners.has(to.block)).map(({ from }) => `${from.block}.${from.port}`),
  );
  return plan.blocks.flatMap((block) =>
    Object.keys(block.outputs)
      .filter((port) => isDetections(block.outputs[port]) && !refined.has(`${block.id}.${port}`))
      .map((port) => ({ block, port })),
  );
}

/** The lists that each block sent, as one list: by scan, and strongest first within a scan. */
export function mergeDetections(
  sent: readonly { block: PlannedBlock; buffer: RecordsBuffer }[],
): Detection[] {
  return sent
    .flatMap(({ block, buffer }) => buffer.records.map((record) => completed(record, block, buffer.index)))
    .sort((a, b) => a.scan - b.scan || b.snrDb - a.snrDb);
}

function completed(record: unknown, block: PlannedBlock, scan: number): Detection {
  const fields = isRecord(record) ? record : {};
  const missing = ['rangeKm', 'dopplerHz', 'snrDb'].find((name) => !Number.isFinite(fields[name]));
  if (missing) {
    throw blockFailure(
      block,
      new Error(`a detection's ${missing} is ${showValue(fields[missing])}, not a finite number`),
    );
  }
  const { rangeKm, dopplerHz } = fields;
  return { block: block.id, scan, rangeKm, dopplerHz, radialSpeedKmh: null, ...fields } as Detection;
}
