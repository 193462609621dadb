/** Tables by lag, in the form that an Axis declares them. */
import { phasors, product } from '../complex.ts';
import { fft64 } from '../fft/fft64.ts';

const NEGLIGIBLE_CORRELATION = 1e-7;

/** Scales complex lags to 1 at lag 0 and drops their negligible end. Undefined if nothing else is left. */
export function asCorrelation(lags: Float64Array): Float64Array | undefined {
  const last = lags.findLastIndex((value) => Math.abs(value) > NEGLIGIBLE_CORRELATION * lags[0]) >> 1;
  return last < 1 ? undefined : lags.slice(0, 2 * last + 2).map((value) => value / lags[0]);
}

/** The correlation of noise after it has been moved up in frequency. */
export function shiftedCorrelation(
  lags: Float64Array | undefined,
  cyclesPerSample: number,
): Float64Array | undefined {
  const phaseRadAt = (lag: number): number => 2 * Math.PI * cyclesPerSample * lag;
  return lags && product(lags, phasors(lags.length / 2, phaseRadAt));
}

/** The power spectrum, on `size` bins, of noise with this correlation. */
export function noiseSpectrum(correlation: Float64Array | undefined, size: number): Float64Array {
  if (!correlation) return new Float64Array(size).fill(1);
  // The negative lags are the conjugates, so they double the real part of all but lag 0.
  const oneSided = fft64(correlation, size);
  return new Float64Array(size).map((_, bin) => Math.max(0, 2 * oneSided[2 * bin] - 1));
}

/** Raises `envelope` to a circular response's amplitudes, by distance from its peak and relative to it. */
export function coverResponse(envelope: Float64Array, amplitudes: Float64Array): void {
  const size = amplitudes.length;
  const peak = amplitudes.reduce((best, value, cell) => (value > amplitudes[best] ? cell : best), 0);
  for (let lag = 0; lag < envelope.length; lag++) {
    const strongest = Math.max(amplitudes[(peak + lag) % size], amplitudes[(peak - lag + size) % size]);
    envelope[lag] = Math.max(envelope[lag], strongest / amplitudes[peak]);
  }
}
