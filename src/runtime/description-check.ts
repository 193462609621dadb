import type { Axis } from '../dsp/axis.ts';
import { isRecord } from '../formats/json-document.ts';
import { LIMITS, MEGABYTE } from '../limits.ts';
import { canCarry, type Port, summarizePort } from './ports.ts';
import { floatsPerItem, type MatrixDescription, type StreamDescription, summarizeStream } from './streams.ts';

function isAxis(axis: Axis | undefined): boolean {
  return !!axis && Number.isInteger(axis.count) && axis.count > 0 && Number.isFinite(axis.start + axis.step);
}

/** What is wrong with the description that a block gave for one of its outputs, if anything. */
export function descriptionFault(port: Port, description: StreamDescription | undefined): string | undefined {
  if (!isRecord(description) || !isRecord(description.facts)) {
    return 'has no description with a kind and facts';
  }
  if (!canCarry(port, description)) {
    return `is declared as ${summarizePort(port)} but described as ${summarizePort(description)}`;
  }
  if (description.kind === 'samples') {
    const { sampleRateHz, centerFrequencyHz, delayS } = description;
    const isSound = sampleRateHz > 0 && Number.isFinite(sampleRateHz + centerFrequencyHz + delayS);
    return isSound ? undefined : 'needs a sampleRateHz above 0, a centerFrequencyHz and a delayS';
  }
  if (description.kind === 'matrix') {
    const { rows, columns } = description;
    if (!isAxis(rows) || !isAxis(columns)) {
      return 'needs rows and columns, each with a start, a step and a count';
    }
    return matrixSizeFault(description);
  }
  return undefined;
}

/** A block whose design grows with its matrices asks this first. */
export function matrixSizeFault(description: MatrixDescription): string | undefined {
  const bytes = 4 * floatsPerItem(description) * description.rows.count * description.columns.count;
  if (bytes <= LIMITS.matrixBytes) return undefined;
  const size = `${Math.ceil(bytes / MEGABYTE)} MB each`;
  return `would give ${summarizeStream(description)}, ${size}; the limit is ${LIMITS.matrixBytes / MEGABYTE} MB`;
}
