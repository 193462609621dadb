/** A transmitted waveform, independent of any sample rate. */
export interface Waveform {
  readonly name: string;
  /** The chip rate of a code or the sweep of a chirp. A range cell is c / 2B. */
  readonly bandwidthHz: number;
  /** The length of one pulse, with the tails of any pulse shaping. */
  readonly durationS: number;
  /** Rectangular chips have no value at their edges, so sample n is their mean from n to n + 1. */
  readonly isAveraged?: boolean;
  /** Sample n stands for the time n + sampleOffset, in sample periods. 0 if left out. */
  readonly sampleOffset?: number;
  /**
   * The pulses of one cycle, which is one pulse, or two for a complementary pair. They are interleaved
   * complex, equally long, and start at time 0.
   */
  render(sampleRateHz: number): Float64Array[];
}

/** How many sample periods start within a span of time, whatever its rounding error. */
export function samplesIn(durationS: number, sampleRateHz: number): number {
  return Math.ceil(durationS * sampleRateHz * (1 - 1e-12));
}

/** How far a replica rendered at a new rate is out of step with samples that were resampled to it. */
export function replicaSlipS(waveform: Waveform | undefined, fromRateHz: number, toRateHz: number): number {
  return (waveform?.sampleOffset ?? 0) * (1 / toRateHz - 1 / fromRateHz);
}
