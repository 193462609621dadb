import '../facts.ts';

declare module '../../runtime/streams.ts' {
  interface StreamFacts {
    /** The rate of the envelope that was made into passband. A receiver returns to it by default. */
    envelopeRateHz?: number;
  }
}
