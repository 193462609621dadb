import type { Axis } from '../dsp/axis.ts';
import { hertz, withPrefix } from '../quantities.ts';

/**
 * What blocks tell the blocks downstream, beyond rate and shape. The runtime only carries it. A library
 * of blocks adds its own optional fields by declaration merging.
 */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface StreamFacts {}

/** The record types that streams can carry, by name. Extended by declaration merging. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface RecordTypes {}

/** A stream of float32 samples, interleaved re, im when complex. |x|² is power in watts. */
export interface SamplesDescription {
  readonly kind: 'samples';
  readonly type: 'complex' | 'real';
  readonly sampleRateHz: number;
  /** The frequency that 0 Hz in the stream stands for. 0 at baseband and for real passband. */
  readonly centerFrequencyHz: number;
  /** Latency of the filters so far: sample n shows the signal at time n / sampleRateHz − delayS. */
  readonly delayS: number;
  /** How many samples will come: Infinity for an endless stream, undefined where it is not known. */
  readonly length?: number;
  /** Noise correlation from sample to sample, as in {@link Axis.correlation}. Undefined means white. */
  readonly correlation?: Float64Array;
  readonly facts: Readonly<StreamFacts>;
}

/** A stream of row-major matrices: dwells (pulses × range) or maps (range × Doppler). */
export interface MatrixDescription {
  readonly kind: 'matrix';
  readonly layout: 'dwell' | 'map';
  readonly type: 'complex' | 'power';
  readonly rows: Axis;
  readonly columns: Axis;
  readonly facts: Readonly<StreamFacts>;
}

/** A stream of lists of plain objects, such as the detections of each scan. */
export interface RecordsDescription<Type extends string = string> {
  readonly kind: 'records';
  readonly type: Type;
  /** How many lists will come, as in {@link SamplesDescription.length}. */
  readonly length?: number;
  readonly facts: Readonly<StreamFacts>;
}

export type StreamDescription = SamplesDescription | MatrixDescription | RecordsDescription;

/** Marks one sample by its absolute index. On a matrix, the index is the row. */
export type Tag =
  | { readonly type: 'pulse'; readonly index: number; readonly pulse: number }
  | { readonly type: 'scan'; readonly index: number; readonly scan: number }
  | { readonly type: 'time'; readonly index: number; readonly utc: string }
  /** The samples from here on stand in for lost ones, for `durationS`. */
  | { readonly type: 'gap'; readonly index: number; readonly durationS: number };

/** A run of samples, or one whole matrix. */
export interface DataBuffer {
  /** The absolute index of the first sample, or the number of the matrix (its scan), from 0. */
  readonly index: number;
  /** The number of samples or cells. `data` is twice as long when they are complex. */
  readonly length: number;
  readonly data: Float32Array;
  readonly tags: readonly Tag[];
}

export interface RecordsBuffer<Item = unknown> {
  /** The number of the list (its scan), from 0. */
  readonly index: number;
  readonly records: readonly Item[];
}

export type RecordOf<Type> = Type extends keyof RecordTypes ? RecordTypes[Type] : unknown;

export type BufferOf<Description> =
  Description extends RecordsDescription<infer Type> ? RecordsBuffer<RecordOf<Type>> : DataBuffer;

/** Floats per sample or cell. */
export function floatsPerItem(description: SamplesDescription | MatrixDescription): 1 | 2 {
  return description.type === 'complex' ? 2 : 1;
}

export function cellsOf({ rows, columns }: MatrixDescription): number {
  return rows.count * columns.count;
}

/** A description in words, for messages and reports. */
export function summarizeStream(description: StreamDescription): string {
  if (description.kind === 'records') return `${description.type} records`;
  if (description.kind === 'matrix') {
    const { type, layout, rows, columns } = description;
    return `${type} ${layout}s of ${rows.count} × ${columns.count} (${rows.name} × ${columns.name})`;
  }
  const { type, sampleRateHz, centerFrequencyHz } = description;
  const centre = centerFrequencyHz === 0 ? '' : ` around ${hertz(centerFrequencyHz)}`;
  return `${type} samples at ${withPrefix(sampleRateHz, 'S/s')}${centre}`;
}
