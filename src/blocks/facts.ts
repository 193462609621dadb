/** What the radar blocks tell each other, beyond rates and shapes. */
import type { Waveform } from '../dsp/waveform/waveform.ts';

export interface PulseTiming {
  /** Pulse k starts at signal time k × periodS. */
  readonly periodS: number;
  readonly pulsesPerScan: number;
}

export interface Detection {
  /** The id of the detector that found it. */
  readonly block: string;
  readonly scan: number;
  readonly rangeKm: number;
  readonly dopplerHz: number;
  /** Null where the carrier frequency is not known. */
  readonly radialSpeedKmh: number | null;
  readonly snrDb: number;
  /** Only after registration, and null where no ray has its range. */
  readonly groundRangeKm?: number | null;
  readonly latDeg?: number | null;
  readonly lonDeg?: number | null;
}

/** One target as it really is in the middle of one scan. */
export interface Truth {
  readonly target: string;
  readonly scan: number;
  readonly rangeKm: number;
  readonly dopplerHz: number;
  readonly radialSpeedKmh: number;
}

declare module '../runtime/streams.ts' {
  interface StreamFacts {
    /** What was transmitted. A matched filter renders its replica from this, at its own rate. */
    waveform?: Waveform;
    timing?: PulseTiming;
    /** The transmitted carrier. It outlasts down-conversion, so that Doppler can be told as speed. */
    carrierHz?: number;
    /** The id of the block that made a stream of crossings or detections. */
    detector?: string;
  }

  interface RecordTypes {
    detections: Detection;
    truth: Truth;
  }
}
