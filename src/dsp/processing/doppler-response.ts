/** What a slow-time window and its FFT do to noise and to a point target, along Doppler. */
import { complexFromReal, phasors, powers } from '../complex.ts';
import { fft64, nextPowerOfTwo } from '../fft/fft64.ts';
import { asCorrelation, coverResponse } from './lags.ts';

/** Farther than any detector's window reaches, in cells of an unpadded transform. */
const MOST_CORRELATED_CELLS = 96;
const STEPS_PER_CELL = 8;

/** Σ weights[n] turns[n × lag], round the circle of complex `turns`. */
function weightedSum(weights: Float64Array, turns: Float64Array, lag: number): [number, number] {
  let re = 0;
  let im = 0;
  for (let n = 0, turn = 0; n < weights.length; n++, turn = (turn + 2 * lag) % turns.length) {
    re += weights[n] * turns[turn];
    im += weights[n] * turns[turn + 1];
  }
  return [re, im];
}

/** ρ(k) = Σ w²[n] e^(−2πi nk/M) / Σ w²[n], for noise that is independent from pulse to pulse. */
export function dopplerCorrelation(weights: Float64Array, bins: number): Float64Array | undefined {
  const lastLag = Math.min(bins >> 1, Math.ceil((MOST_CORRELATED_CELLS * bins) / weights.length));
  const turns = phasors(bins, (n) => (-2 * Math.PI * n) / bins);
  const squares = weights.map((weight) => weight * weight);
  const lags = new Float64Array(2 * lastLag + 2);
  for (let lag = 0; lag <= lastLag; lag++) {
    lags.set(weightedSum(squares, turns, lag), 2 * lag);
  }
  return asCorrelation(lags);
}

/** The envelope of the window's spectrum, over every place that a tone can take between two bins. */
export function dopplerSpread(weights: Float64Array, bins: number): Float64Array {
  const size = nextPowerOfTwo(STEPS_PER_CELL * weights.length);
  const fine = powers(fft64(complexFromReal(weights), size)).map(Math.sqrt);
  const amplitudeAt = (bin: number): number => {
    const position = (bin * size) / bins;
    const below = Math.floor(position);
    return fine[below % size] * (below + 1 - position) + fine[(below + 1) % size] * (position - below);
  };
  const envelope = new Float64Array((bins >> 1) + 1);
  const response = new Float64Array(bins);
  for (let step = 0; step <= STEPS_PER_CELL / 2; step++) {
    for (let bin = 0; bin < bins; bin++) response[bin] = amplitudeAt(bin + step / STEPS_PER_CELL);
    coverResponse(envelope, response);
  }
  return envelope;
}
