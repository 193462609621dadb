/** What the detection blocks tell each other. */
import type { Crossing } from '../../dsp/detection/cfar.ts';
import type { Divisor } from '../../dsp/detection/ratio-scale.ts';
import type { Detection } from '../facts.ts';

/** How a map's noise and clutter are distributed where they are no longer complex Gaussian. */
export type CellStatistics =
  /** Each power was divided by a mean of earlier ones. */
  | { readonly kind: 'ratio'; readonly block: string; readonly divisor: Divisor }
  /** No threshold is known to hold. `cause` completes the sentence "the block …". */
  | { readonly kind: 'unknown'; readonly block: string; readonly cause: string };

/** The cells of the map that detections were found in. */
export interface MapGrid {
  readonly rangeStepKm: number;
  readonly dopplerStepHz: number;
  /** After how much Doppler folds, if it does. Half the PRF for a complementary pair. */
  readonly dopplerPeriodHz?: number;
}

/** A detection of a true target. Errors are the detection less the truth. */
export interface Hit {
  readonly target: string;
  readonly rangeErrorKm: number;
  readonly dopplerErrorHz: number;
  /** Null where the carrier frequency is not known. */
  readonly speedErrorKmh: number | null;
  readonly snrDb: number;
}

/** How one detector did in one scan. */
export interface Score {
  readonly block: string;
  readonly scan: number;
  readonly hits: readonly Hit[];
  /** The names of the targets that were not found. */
  readonly misses: readonly string[];
  readonly falseAlarms: readonly Detection[];
}

declare module '../../runtime/streams.ts' {
  interface StreamFacts {
    cellStatistics?: CellStatistics;
    mapGrid?: MapGrid;
  }

  interface RecordTypes {
    crossings: Crossing;
    scores: Score;
  }
}
