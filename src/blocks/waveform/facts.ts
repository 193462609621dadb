import type { Code, Codeword } from '../../dsp/waveform/codes.ts';

declare module '../../runtime/streams.ts' {
  interface StreamFacts {
    /** What a stream of codewords repeats. */
    code?: Code;
  }

  interface RecordTypes {
    codewords: Codeword;
  }
}
