import type { Readback } from '../../sdr/tuned.ts';
import '../facts.ts';
import '../io/facts.ts';

declare module '../../runtime/streams.ts' {
  interface StreamFacts {
    /** The radio that the samples came through, with its rate, frequency and gain as they were read back. */
    radio?: Readback;
  }
}
