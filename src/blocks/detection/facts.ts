/** What the detection blocks tell each other. */
import type { Crossing } from '../../dsp/detection/cfar.ts';
import type { Divisor } from '../../dsp/detection/ratio-scale.ts';

/** How a map's noise and clutter are distributed where they are no longer complex Gaussian. */
export type CellStatistics =
  /** Each power was divided by a mean of earlier ones. */
  | { readonly kind: 'ratio'; readonly block: string; readonly divisor: Divisor }
  /** No threshold is known to hold. `cause` completes the sentence "the block …". */
  | { readonly kind: 'unknown'; readonly block: string; readonly cause: string };

declare module '../../runtime/streams.ts' {
  interface StreamFacts {
    cellStatistics?: CellStatistics;
  }

  interface RecordTypes {
    crossings: Crossing;
  }
}
