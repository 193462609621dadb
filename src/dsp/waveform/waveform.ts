/** A transmitted waveform, independent of any sample rate. */
export interface Waveform {
  readonly name: string;
  /** The chip rate of a code or the sweep of a chirp. A range cell is c / 2B. */
  readonly bandwidthHz: number;
  /** The length of one pulse, with the tails of any pulse shaping. */
  readonly durationS: number;
  /**
   * The pulses of one cycle, which is one pulse, or two for a complementary pair. They are interleaved
   * complex, equally long, and start at time 0.
   */
  render(sampleRateHz: number): Float64Array[];
}
