/** Measures the delay and gain from a radio's transmitter to its receiver, with bursts of known noise. */
import { mean } from 'd3-array';
import { conjugate, phasors, powers, product } from '../dsp/complex.ts';
import { fft64, inverseFft64, nextPowerOfTwo } from '../dsp/fft/fft64.ts';
import { Arena } from '../dsp/kernels/arena.ts';
import { Random } from '../dsp/random.ts';
import { dbToPowerRatio, powerRatioToDb } from '../dsp/units.ts';
import type { Tuned } from './protocol.ts';
import type { Radio, Received } from './radio.ts';

export interface LoopMeasurement {
  readonly delaySamples: number;
  readonly gainDb: number;
  /** Of the correlation's peak over its mean. */
  readonly marginDb: number;
  /** The largest I or Q that came back, where full scale is 1. */
  readonly peak: number;
}

/** Each burst is other noise, so that one that comes very early or late is not taken for its neighbour. */
const BURSTS = 4;
const BURST_SAMPLES = 4096;
const BURST_PEAK = 0.5;
/** The share of the band that a burst fills. A radio's filters are flat there. */
const BURST_BAND = 0.5;
/** Long enough that a fault, from which the transmitter takes 0.5 s to recover, spares some bursts. */
const SPACING_S = 0.3;
const MOST_SEARCHED_SAMPLES = 2 ** 18;
/** Radios that allow for their filters in their timestamps can seem to be early. */
const EARLY_SAMPLES = 256;
/** Noise alone exceeds it in one search out of 10⁸. */
const LEAST_MARGIN_DB = 15;
const MOST_DISAGREEMENT_SAMPLES = 1;
const PIECE_SAMPLES = 2 ** 14;

function noiseBurst(seed: number): Float64Array {
  const random = new Random(seed);
  const isInBand = (bin: number): boolean =>
    Math.min(bin, BURST_SAMPLES - bin) < (BURST_BAND * BURST_SAMPLES) / 2;
  const spectrum = phasors(BURST_SAMPLES, () => 2 * Math.PI * random.uniform());
  const burst = inverseFft64(spectrum.map((value, i) => (isInBand(i >> 1) ? value : 0)));
  const factor = BURST_PEAK / Math.max(...burst.map(Math.abs));
  return burst.map((value) => factor * value);
}

/** The power of a correlation between its samples, from its spectrum. */
function powerAt(spectrum: Float64Array, lag: number): number {
  const size = spectrum.length / 2;
  let [re, im] = [0, 0];
  for (let bin = 0; bin < size; bin++) {
    const phaseRad = (2 * Math.PI * (bin < size / 2 ? bin : bin - size) * lag) / size;
    const [cos, sin] = [Math.cos(phaseRad), Math.sin(phaseRad)];
    re += spectrum[2 * bin] * cos - spectrum[2 * bin + 1] * sin;
    im += spectrum[2 * bin] * sin + spectrum[2 * bin + 1] * cos;
  }
  return (re ** 2 + im ** 2) / size ** 2;
}

/** Where `burst` lies in `heard`, and how strong it is there. */
export function locateBurst(heard: Float64Array, burst: Float64Array): LoopMeasurement {
  const size = nextPowerOfTwo((heard.length + burst.length) / 2);
  const spectrum = product(fft64(heard, size), conjugate(fft64(burst, size)));
  const correlation = powers(inverseFft64(spectrum)).subarray(0, (heard.length - burst.length) / 2);
  let lag = correlation.reduce((best, power, i) => (power > correlation[best] ? i : best), 0);
  for (const step of [0.5, 0.05]) {
    const [before, at, after] = [-step, 0, step].map((offset) => powerAt(spectrum, lag + offset));
    lag += (step * (before - after)) / (2 * (before - 2 * at + after)) || 0;
  }
  const power = powerAt(spectrum, lag);
  const energy = burst.reduce((sum, value) => sum + value ** 2, 0);
  return {
    delaySamples: lag,
    gainDb: powerRatioToDb(power / energy ** 2),
    marginDb: powerRatioToDb(power / (mean(correlation) ?? 0)),
    peak: heard.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0),
  };
}

/** Sends a burst in each period, and keeps the start of each period that has no gap. */
async function exchangeBursts(
  radio: Radio,
  bursts: readonly Float64Array[],
  period: number,
  kept: number,
): Promise<(Float64Array | undefined)[]> {
  const heard: (Float64Array | undefined)[] = bursts.map(() => new Float64Array(2 * kept));
  let index = 0;
  const keep = (piece: Received): void => {
    const count = typeof piece === 'number' ? piece : piece.length / 2;
    for (const [i, window] of heard.entries()) {
      const [from, to] = [Math.max(index, i * period), Math.min(index + count, i * period + kept)];
      if (from >= to) continue;
      if (typeof piece === 'number') heard[i] = undefined;
      else window?.set(piece.subarray(2 * (from - index), 2 * (to - index)), 2 * (from - i * period));
    }
    index += count;
  };
  const arena = new Arena();
  const samples = arena.float32(2 * PIECE_SAMPLES);
  for (const burst of bursts) {
    for (let sent = 0; sent < period; sent += PIECE_SAMPLES) {
      samples.fill(0).set(sent === 0 ? burst : [], 2 * EARLY_SAMPLES);
      radio.send(samples.subarray(0, 2 * (period - sent)));
      for await (const piece of radio.untilRoom()) keep(piece);
    }
  }
  arena.release();
  for await (const piece of radio.untilEnd(radio.sentSamples)) keep(piece);
  return heard;
}

/** The radio must be started, with both directions tuned. */
export async function measureLoop(radio: Radio, tx: Tuned, rx: Tuned): Promise<LoopMeasurement> {
  const period = Math.ceil(SPACING_S * tx.sampleRateHz) + EARLY_SAMPLES + BURST_SAMPLES;
  const kept = Math.min(period, MOST_SEARCHED_SAMPLES - BURST_SAMPLES);
  const bursts = Array.from({ length: BURSTS }, (_, i) => noiseBurst(i));
  const windows = await exchangeBursts(radio, bursts, period, kept);
  const retuning = phasors(
    kept,
    (n) => (2 * Math.PI * (rx.frequencyHz - tx.frequencyHz) * n) / rx.sampleRateHz,
  );
  const heard = windows.flatMap((window, i) =>
    window ? locateBurst(product(window, retuning), bursts[i]) : [],
  );
  if (heard.length < 2) throw radio.lossError();
  const found = heard.filter(({ marginDb }) => marginDb >= LEAST_MARGIN_DB);
  if (found.length < 2) {
    throw new Error(
      'the receiver does not hear the transmitter. Join them with a cable and an attenuator, and check the ' +
        'antenna ports and gains. A driver that ignores the time of a burst also looks like this.',
    );
  }
  const delays = found.map(({ delaySamples }) => delaySamples - EARLY_SAMPLES);
  if (Math.max(...delays) - Math.min(...delays) > MOST_DISAGREEMENT_SAMPLES) {
    const listed = delays.map((delay) => delay.toFixed(1)).join(', ');
    throw new Error(
      `the delay does not repeat (${listed} samples), so the radio loses samples without saying so`,
    );
  }
  return {
    delaySamples: mean(delays) ?? 0,
    gainDb: powerRatioToDb(mean(found, ({ gainDb }) => dbToPowerRatio(gainDb)) ?? 0),
    marginDb: Math.min(...found.map(({ marginDb }) => marginDb)),
    peak: Math.max(...found.map(({ peak }) => peak)),
  };
}
