/** The figures by which a waveform is judged, read from its ambiguity function. */
import { roundTripToRangeKm } from '../units.ts';
import { Ambiguity, measureLobes, type PulseTrain } from './ambiguity.ts';
import type { Waveform } from './waveform.ts';

/** Levels stop here, where only rounding error is left. */
export const FLOOR_DB = -200;

/** What a target with this Doppler looks like along range. */
export interface RangeResponse {
  readonly dopplerHz: number;
  /** Between the half-power points. */
  readonly resolutionKm: number;
  readonly peakLossDb: number;
  /** Where the peak lies, less where the target is. */
  readonly rangeErrorKm: number;
  readonly peakSidelobeDb: number;
  readonly integratedSidelobeDb: number;
}

export interface DopplerResponse {
  readonly resolutionHz: number;
  /** For a train, short of the next Doppler ambiguity. */
  readonly peakSidelobeDb: number;
}

const POINTS_PER_DOPPLER_LOBE = 64;
const DOPPLER_LOBES = 6;

export function amplitudeToDb(amplitude: number): number {
  return Math.max(FLOOR_DB, 20 * Math.log10(amplitude));
}

/** The finest sampling, from 2 to `most` samples a chip, that keeps a pulse near `samples` long. */
export function ambiguityOf(waveform: Waveform, train: PulseTrain, samples: number, most = 32): Ambiguity {
  const chips = waveform.durationS * waveform.bandwidthHz;
  return new Ambiguity(waveform, train, Math.min(most, Math.max(2, Math.ceil(samples / chips))));
}

export function rangeResponse(waveform: Waveform, train: PulseTrain, dopplerHz: number): RangeResponse {
  const ambiguity = ambiguityOf(waveform, train, 2 ** 19);
  const { sampleRateHz, reach } = ambiguity;
  // A rectangular chip's main lobe is one chip wide on each side, even where no dip marks its end.
  const chipSamples = waveform.isAveraged ? Math.round(sampleRateHz / waveform.bandwidthHz) : undefined;
  const lobes = measureLobes(ambiguity.delayCut(dopplerHz), chipSamples);
  return {
    dopplerHz,
    resolutionKm: roundTripToRangeKm(lobes.halfPowerWidth / sampleRateHz),
    peakLossDb: -amplitudeToDb(lobes.peak),
    rangeErrorKm: roundTripToRangeKm((lobes.peakAt - reach) / sampleRateHz),
    peakSidelobeDb: amplitudeToDb(lobes.peakSidelobe),
    integratedSidelobeDb: amplitudeToDb(Math.sqrt(lobes.sidelobeEnergyRatio)),
  };
}

export function dopplerResponse(waveform: Waveform, train: PulseTrain): DopplerResponse {
  const ambiguity = ambiguityOf(waveform, train, 1024, 1024);
  const { pulses, periodS } = train;
  const stepHz = 1 / (POINTS_PER_DOPPLER_LOBE * (pulses > 1 ? pulses * periodS : waveform.durationS));
  const half = POINTS_PER_DOPPLER_LOBE * (pulses > 1 ? Math.min(DOPPLER_LOBES, pulses / 2) : DOPPLER_LOBES);
  const lobes = measureLobes(
    Float64Array.from({ length: 2 * half + 1 }, (_, n) => ambiguity.atZeroDelay((n - half) * stepHz)),
  );
  return { resolutionHz: lobes.halfPowerWidth * stepHz, peakSidelobeDb: amplitudeToDb(lobes.peakSidelobe) };
}
