export {};

declare module '../../runtime/streams.ts' {
  interface StreamFacts {
    /** |x|² is a ratio, or in a unit that is not known, so plots say dB and not dBm. */
    isRelativePower?: boolean;
  }
}
