import type { EchoBuffer } from './echo-buffer.ts';

/** The most samples in a burst. */
export const CHUNK_SAMPLES = 4096;

/** Consecutive complex samples of one pulse, as they leave the transmitter. */
export interface Burst {
  readonly samples: Float32Array;
  /** The absolute index of the first. */
  readonly index: number;
  readonly pulse: number;
  readonly scan: number;
}

/** A way from the transmitter to the receiver. It is given the bursts in order. */
export interface Path {
  carry(burst: Burst, echoes: EchoBuffer): void;
}

/** Calls `use` on equal parts of the burst, of at most `mostSamples` each. */
export function forEachPart(burst: Burst, mostSamples: number, use: (part: Burst) => void): void {
  const length = burst.samples.length / 2;
  if (length <= mostSamples) {
    use(burst);
    return;
  }
  const step = Math.ceil(length / Math.ceil(length / Math.max(1, Math.floor(mostSamples))));
  const { pulse, scan } = burst;
  for (let at = 0; at < length; at += step) {
    use({ samples: burst.samples.subarray(2 * at, 2 * (at + step)), index: burst.index + at, pulse, scan });
  }
}

/**
 * The most samples over which a gain that turns at `rateHz` may be taken as a straight line. Lines of
 * length Δ leave spurs of (rate × Δ)² in amplitude, which this holds at −120 dB.
 */
export function straightSamples(rateHz: number, sampleRateHz: number): number {
  return (1e-3 * sampleRateHz) / rateHz;
}
