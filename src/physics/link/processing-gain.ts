/** What the matched filter and the Doppler transform do to echo, noise and clutter. */

import { sum } from 'd3-array';
import { type SeaSpectrum, seaLines } from '../../dsp/channel/sea-spectrum.ts';
import { complexFromReal } from '../../dsp/complex.ts';
import { detectionProbability, requiredSnrDb } from '../../dsp/detection/probability.ts';
import { fft64, inverseFft64, nextPowerOfTwo } from '../../dsp/fft/fft64.ts';
import { powerRatioToDb, roundTripToRangeKm } from '../../dsp/units.ts';
import type { Waveform } from '../../dsp/waveform/waveform.ts';
import { noiseBandwidthBins, windowWeights } from '../../dsp/windows.ts';
import type { Scenario } from './scenario.ts';
import { patchPowerW, type RangeSpan, type SeaPatch } from './sea-clutter.ts';
import type { Ship } from './ship.ts';

/**
 * A cross-section that changes from pulse to pulse averages out over a coherent dwell. It then acts as a steady
 * one with the square of its mean amplitude: π/4 of the mean power in case 2, and 9π/32 in case 4.
 */
const FLUCTUATION = {
  none: { swerling: 0, coherentShare: 1 },
  swerling1: { swerling: 1, coherentShare: 1 },
  swerling2: { swerling: 0, coherentShare: Math.PI / 4 },
  swerling3: { swerling: 3, coherentShare: 1 },
  swerling4: { swerling: 0, coherentShare: (9 * Math.PI) / 32 },
} as const;

const SAMPLES_PER_CHIP = 8;

/** Of interleaved complex sequences, their summed autocorrelation from lag 0 on, then the negative lags. */
function autocorrelation(sequences: readonly Float64Array[]): Float64Array {
  const size = nextPowerOfTwo(sequences[0].length);
  const power = new Float64Array(2 * size);
  for (const sequence of sequences) {
    const spectrum = fft64(sequence, size);
    for (let i = 0; i < power.length; i += 2) power[i] += spectrum[i] ** 2 + spectrum[i + 1] ** 2;
  }
  return inverseFft64(power);
}

/** ∫|χ(τ)|² dτ as a range: the depth of sea that the compressed pulse gathers. About ⅔ of c/2B for a code. */
function clutterDepthKm(waveform: Waveform): number {
  const sampleRateHz = SAMPLES_PER_CHIP * waveform.bandwidthHz;
  const response = autocorrelation(waveform.render(sampleRateHz));
  return roundTripToRangeKm(sum(response, (value) => (value / response[0]) ** 2) / sampleRateHz);
}

/** For a ship in the middle of its range and Doppler cell. */
export class ProcessingGain {
  /** BT of the pulse, times the pulses, less the losses. It raises the echo over the noise in the bandwidth B. */
  readonly gainDb: number;
  readonly windowLossDb: number;
  /** The part of the losses that falls on the echo and not on the clutter. */
  readonly echoLossDb: number;
  /** The ratio to noise and clutter together that gives the required Pd. */
  readonly requiredSnrDb: number;
  readonly clutterDepthKm: number;
  readonly #detection: { pfa: number; swerling: 0 | 1 | 3 };
  readonly #periodS: number;
  /** The window's autocorrelation over the square of its sum. */
  readonly #lagWeights: Float64Array;

  constructor({ dwell, processing }: Scenario, fluctuation: Ship['fluctuation']) {
    const { waveform, pulses } = dwell;
    const { swerling, coherentShare } = FLUCTUATION[fluctuation];
    const weights = windowWeights(processing, pulses);
    this.windowLossDb = powerRatioToDb(noiseBandwidthBins(weights));
    this.echoLossDb = processing.lossDb - powerRatioToDb(coherentShare);
    const integrationDb = powerRatioToDb(waveform.bandwidthHz * waveform.durationS * pulses);
    this.gainDb = integrationDb - this.windowLossDb - this.echoLossDb;
    this.#detection = { pfa: processing.pfa, swerling };
    this.requiredSnrDb = requiredSnrDb(processing.requiredPd, this.#detection);
    this.clutterDepthKm = clutterDepthKm(waveform);
    this.#periodS = 1 / dwell.prfHz;
    const lags = autocorrelation([complexFromReal(weights)]);
    const peak = sum(weights) ** 2;
    this.#lagWeights = weights.map((_, lag) => lags[2 * lag] / peak);
  }

  pd(snrDb: number): number {
    return detectionProbability(snrDb, this.#detection);
  }

  /** The share of a Gaussian line's power that reaches a Doppler cell `offsetHz` away, aliases included. */
  leakage(offsetHz: number, spreadHz: number): number {
    const weights = this.#lagWeights;
    // exp(−2π²σ²τ²) and cos 2πfτ by recurrence, from lag to lag.
    const decay = Math.exp(-2 * (Math.PI * spreadHz * this.#periodS) ** 2);
    const [turnCos, turnSin] = [Math.cos, Math.sin].map((part) =>
      part(2 * Math.PI * offsetHz * this.#periodS),
    );
    let [share, correlation, fall, cos, sin] = [weights[0], 1, decay, 1, 0];
    for (let lag = 1; lag < weights.length && correlation > 1e-16; lag++) {
      correlation *= fall;
      fall *= decay * decay;
      const nextCos = cos * turnCos - sin * turnSin;
      sin = sin * turnCos + cos * turnSin;
      cos = nextCos;
      share += 2 * weights[lag] * correlation * cos;
    }
    // The terms cancel, and rounding is all that is left below this.
    return Math.max(share, 1e-13);
  }

  /** The power of the sea that reaches the map's cell at a Doppler, on the scale of a ship's at the antenna. */
  seaInCellW(patches: readonly SeaPatch[], cell: RangeSpan, dopplerHz: number): number {
    const leakedW = sum(patches, (patch) => {
      const powerW = patchPowerW(patch, cell);
      return powerW > 0 ? powerW * this.#seaLeakage(patch.spectrum, dopplerHz) : 0;
    });
    return (leakedW * this.clutterDepthKm) / (cell.toRangeKm - cell.fromRangeKm);
  }

  /** The share of the sea's power that reaches the cell at a Doppler. */
  #seaLeakage(spectrum: SeaSpectrum, dopplerHz: number): number {
    return sum(
      seaLines(spectrum),
      (line) => line.power * this.leakage(dopplerHz - line.frequencyHz, line.spreadHz),
    );
  }
}
