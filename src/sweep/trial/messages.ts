/** What passes between a sweep and those who run its trials. All of it is plain JSON. */
import type { Confinement } from '../../confinement.ts';
import type { DataSetRequest, Settings, Subject } from '../sweep.ts';
import type { Cell } from '../variation.ts';

/** A plug-in as a flowgraph names it, and the file that is loaded for it. */
export interface PluginUse {
  readonly specifier: string;
  readonly directory: string;
  readonly path: string;
}

/** What all trials of a sweep share. Its paths are those of the machine that runs them. */
export interface Job {
  readonly id: string;
  readonly subject: Subject;
  readonly directories: Readonly<Record<string, string>>;
  readonly dataDirectory?: string;
  readonly plugins: readonly PluginUse[];
  /** What each path is called in a cause, which must read the same on every machine. */
  readonly shortNames: Readonly<Record<string, string>>;
  readonly timeoutS: number;
  readonly export?: DataSetRequest & { readonly folder: string };
  /** With it, no plug-in is loaded but those in `plugins`. */
  readonly confinement?: Confinement;
}

export interface TrialNumber {
  readonly point: number;
  readonly trial: number;
}

export interface Trial extends TrialNumber {
  readonly seed: number;
  readonly settings: Settings;
}

/** How many detections had each SNR, by the SNR in whole decibels, rounded down. */
export type SnrCounts = Record<string, number>;

export interface DetectorScore {
  readonly detector: string;
  readonly scans: number;
  readonly hits: number;
  readonly misses: number;
  readonly falseAlarms: number;
  /** Sums of squares over the hits. The second is null where speeds are not known. */
  readonly rangeErrorKm2: number;
  readonly speedErrorKmh2: number | null;
  readonly hitSnrs: SnrCounts;
  readonly falseAlarmSnrs: SnrCounts;
  /** Left out where there are many. */
  readonly targets?: readonly { readonly target: string; readonly hits: number; readonly scans: number }[];
}

/** One stream of one trial in a data set. */
export interface SavedStream {
  readonly stream: string;
  /** Within the data set's folder. */
  readonly file: string;
  readonly labels: readonly Readonly<Record<string, Cell>>[];
}

/** A trial that failed has a cause and nothing else. */
export interface Outcome extends TrialNumber {
  readonly cause?: string;
  /** By column of trials.csv. */
  readonly values?: Readonly<Record<string, Cell>>;
  readonly scores?: readonly DetectorScore[];
  readonly saved?: readonly SavedStream[];
  readonly warnings?: readonly string[];
}

export type Measurement = Omit<Outcome, keyof TrialNumber | 'cause'>;

export interface BatchResult {
  /** For some of the trials, or all. The others are to be sent again. */
  readonly outcomes: readonly Outcome[];
  readonly elapsedMs: number;
}

export interface ThreadTask {
  readonly job: Job;
  readonly trials: readonly Trial[];
  /** Shared memory. The thread counts the trials that it has begun, which tells where it crashed or hangs. */
  readonly begun: Int32Array;
}

export const MOST_BATCH_TRIALS = 256;

/** Threads of this machine, or a queue. */
export interface Runner {
  /** How many batches keep it busy at present. */
  readonly capacity: number;
  /** Rejects only if the sweep cannot go on. */
  run(trials: readonly Trial[]): Promise<BatchResult>;
  close(): Promise<void>;
}
