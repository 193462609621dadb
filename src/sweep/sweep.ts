/** A sweep as data: what the flags and a sweep file both come to. */
import type { Variation } from './variation.ts';

export type Settings = Readonly<Record<string, unknown>>;

export const EXPORT_FORMATS = ['npy', 'sigmf'] as const;
export const DEFAULT_TIMEOUT_S = 600;
/** A week. */
export const MOST_TIMEOUT_S = 604_800;

/** What is run at each point. */
export interface Subject {
  readonly kind: 'flowgraph' | 'link';
  /** Absolute. */
  readonly path: string;
  /** For a link budget, as `link --ship`. */
  readonly ship?: string;
}

export interface DataSetRequest {
  /** Outputs, as "block" or "block.port". */
  readonly streams: readonly string[];
  readonly format: (typeof EXPORT_FORMATS)[number];
}

export interface Sweep {
  readonly name: string;
  readonly title?: string;
  readonly description?: string;
  readonly subject: Subject;
  readonly set: Settings;
  /** The first variable of the grid changes slowest. */
  readonly vary: Readonly<Record<string, Variation>>;
  /** Each is combined with every point of the grid. */
  readonly points?: readonly Settings[];
  /** Makes this many points of the random variables. Without it they are drawn for each trial. */
  readonly draws?: number;
  /** What a path in each setting is relative to. */
  readonly directories: Readonly<Record<string, string>>;
  readonly trials: number;
  readonly seed?: number;
  readonly timeoutS: number;
  readonly export?: DataSetRequest;
  /** By detector, the arguments of `detectionProbability`. They may be expressions. */
  readonly theory?: Readonly<Record<string, Settings>>;
  /** Columns of trials.csv whose means the report draws. */
  readonly plot?: readonly string[];
}
