import '../facts.ts';

declare module '../../runtime/streams.ts' {
  interface StreamFacts {
    /** The weight that windows have given each pulse of a dwell. */
    pulseWeights?: Float64Array;
    /** The id of the matched filter that a dwell has been through. */
    compressedBy?: string;
  }
}
