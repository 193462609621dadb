/** How a stream of samples stands for the radio signal that the channel carries. */
export interface MediumOptions {
  readonly sampleRateHz: number;
  /** Real passband, and not a complex envelope. */
  readonly real?: boolean;
  /** The transmitted carrier, which sets the phase of an echo. */
  readonly carrierHz?: number;
  /** Where the carrier lies in the stream: 0 for an envelope, the carrier itself for passband. */
  readonly offsetHz?: number;
  /** The signal's bandwidth B. A resolution cell is c / 2B deep. */
  readonly bandwidthHz?: number;
  /** The rate of the envelope that passband was made from. Clutter then has that envelope's scatterers. */
  readonly envelopeRateHz?: number;
  /** Sample n shows time n / sampleRateHz − delayS. */
  readonly delayS?: number;
  /** Without it, the stream is one endless pulse. */
  readonly timing?: { readonly periodS: number; readonly pulsesPerScan: number };
}

/** A stream's frequencies, and the time, pulse and scan of each of its samples. */
export class Medium {
  readonly sampleRateHz: number;
  readonly real: boolean;
  readonly carrierHz: number;
  readonly offsetHz: number;
  readonly bandwidthHz: number;
  readonly envelopeRateHz: number;
  readonly timing: MediumOptions['timing'];
  readonly #delayS: number;

  constructor(options: MediumOptions) {
    this.sampleRateHz = options.sampleRateHz;
    this.real = options.real ?? false;
    this.carrierHz = options.carrierHz ?? 0;
    this.offsetHz = options.offsetHz ?? 0;
    this.bandwidthHz = options.bandwidthHz ?? this.streamBandHz;
    this.envelopeRateHz = Math.min(options.envelopeRateHz ?? this.sampleRateHz, this.sampleRateHz);
    this.timing = options.timing;
    this.#delayS = options.delayS ?? 0;
  }

  /** The width of the band that the samples can hold. */
  get streamBandHz(): number {
    return this.real ? this.sampleRateHz / 2 : this.sampleRateHz;
  }

  get floatsPerSample(): 1 | 2 {
    return this.real ? 1 : 2;
  }

  /** The length of a scan, or 0 without pulse timing. */
  get scanS(): number {
    return this.timing ? this.timing.periodS * this.timing.pulsesPerScan : 0;
  }

  /** The same stream on another carrier, with its time counted from the start of a scan. */
  retuned(carrierHz: number, scan: number): Medium {
    return new Medium({ ...this, carrierHz, delayS: this.#delayS + scan * this.scanS });
  }

  timeS(index: number): number {
    return index / this.sampleRateHz - this.#delayS;
  }

  pulseAt(index: number): number {
    if (!this.timing) return 0;
    const nearest = Math.round(this.timeS(index) / this.timing.periodS);
    return index < this.pulseStart(nearest) ? nearest - 1 : nearest;
  }

  scanAt(index: number): number {
    return Math.floor(this.pulseAt(index) / (this.timing?.pulsesPerScan ?? 1));
  }

  /** The index of a pulse's first sample. */
  pulseStart(pulse: number): number {
    if (!this.timing) return pulse > 0 ? Number.POSITIVE_INFINITY : 0;
    return Math.round((pulse * this.timing.periodS + this.#delayS) * this.sampleRateHz);
  }

  scanStart(scan: number): number {
    return this.pulseStart(scan * (this.timing?.pulsesPerScan ?? 1));
  }

  /** How many scans have begun their last pulse within the first `samples` samples. */
  scansWithin(samples: number): number {
    if (!this.timing) return Math.min(1, samples);
    if (samples === Number.POSITIVE_INFINITY) return samples;
    return Math.max(0, Math.floor((this.pulseAt(samples - 1) + 1) / this.timing.pulsesPerScan));
  }
}
