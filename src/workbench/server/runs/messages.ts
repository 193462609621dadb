/** What passes between the server and the process of a run. */
import type { Gates } from '../../../blocks/detection/matching.ts';
import type { RunResult, RunStart } from '../../../flowgraph.ts';
import type { Progress } from '../../../runtime/execution/run-plan.ts';
import type { Figure } from '../../../runtime/figures.ts';
import type { RecordsBuffer, StreamDescription } from '../../../runtime/streams.ts';

export interface RunRequest {
  readonly path: string;
  /** Unsaved texts, by path. */
  readonly texts?: Readonly<Record<string, string>>;
  readonly settings?: Readonly<Record<string, unknown>>;
  readonly seed?: number;
}

/** An output with final detections, and the outputs that go with it. */
export interface Detector {
  readonly port: string;
  readonly name: string;
  readonly map?: string;
  readonly truth?: string;
  /** The output of a score block that is wired to it. Without one, it is scored within `gates`. */
  readonly scores?: string;
  readonly gates?: Gates;
}

export interface SamplesSnapshot {
  readonly kind: 'samples';
  /** The index of the first sample. */
  readonly index: number;
  readonly data: Float32Array;
  /** Evenly spaced snippets from a longer time, end to end. */
  readonly history?: { readonly index: number; readonly stride: number; readonly data: Float32Array };
}

export interface MatrixSnapshot {
  readonly kind: 'matrix';
  /** Every scan that is kept, oldest first. */
  readonly scans: readonly number[];
  readonly matrices: ReadonlyMap<number, Float32Array>;
}

export interface RecordsSnapshot {
  readonly kind: 'records';
  readonly lists: readonly RecordsBuffer[];
  readonly total: number;
}

export type Snapshot = SamplesSnapshot | MatrixSnapshot | RecordsSnapshot;

/** A part of what is kept of an output. The latest scan, by default. */
export interface Look {
  readonly port: string;
  readonly scan?: number;
  readonly withHistory?: boolean;
  /** The stamp of an earlier look. No snapshot is sent while it holds. */
  readonly seen?: number;
}

export interface Sight {
  /** How many buffers the output has sent. */
  readonly stamp: number;
  readonly snapshot?: Snapshot;
}

export type Order =
  | { readonly type: 'run'; readonly request: RunRequest }
  | { readonly type: 'stop' }
  | { readonly type: 'look'; readonly look: Look };

export interface Standing {
  readonly progress?: Pick<Progress, 'fraction' | 'samples'>;
  readonly warnings?: readonly string[];
  readonly counters?: RunResult['counters'];
}

export interface Outcome extends Standing {
  readonly phase: 'done' | 'stopped' | 'failed';
  readonly errors?: readonly string[];
}

export interface Start {
  readonly seed: number;
  readonly warnings: readonly string[];
  readonly streams: Readonly<Record<string, StreamDescription>>;
  readonly aliases: RunStart['aliases'];
  readonly detectors: readonly Detector[];
  /** Outputs that there is no room for. */
  readonly unkept: readonly string[];
}

export type PortList = RecordsBuffer & { readonly port: string };

export type News =
  | { readonly type: 'started'; readonly start: Start }
  | { readonly type: 'progress'; readonly standing: Standing; readonly lists: readonly PortList[] }
  | { readonly type: 'printed'; readonly text: string }
  | { readonly type: 'looked'; readonly sight: Sight }
  | { readonly type: 'stopping' }
  | { readonly type: 'ended'; readonly outcome: Outcome }
  // These follow the end.
  | { readonly type: 'kept'; readonly port: string; readonly snapshot?: Snapshot }
  | { readonly type: 'drawn'; readonly figures: readonly Figure[]; readonly report: string };
