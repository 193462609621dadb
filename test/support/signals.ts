/** Plain float64 references, and test signals. Complex arrays are interleaved. */
import fc from 'fast-check';
import { Random } from '../../src/dsp/random.ts';

export function randomFloats(count: number, key: string | number = 'signal') {
  const random = new Random(key);
  return Float32Array.from({ length: count }, () => random.normal());
}

export function tone(samples: number, cyclesPerSample: number, amplitude = 1) {
  return Float32Array.from({ length: 2 * samples }, (_, i) => {
    const phase = 2 * Math.PI * cyclesPerSample * (i >> 1);
    return amplitude * (i % 2 ? Math.sin(phase) : Math.cos(phase));
  });
}

export const widen = (real) =>
  Float64Array.from({ length: 2 * real.length }, (_, i) => (i % 2 ? 0 : real[i / 2]));

export function directDft(x, size = x.length / 2) {
  const result = new Float64Array(2 * size);
  for (let k = 0; k < size; k++) {
    for (let n = 0; n < x.length / 2; n++) {
      const phase = (-2 * Math.PI * ((n * k) % size)) / size;
      result[2 * k] += x[2 * n] * Math.cos(phase) - x[2 * n + 1] * Math.sin(phase);
      result[2 * k + 1] += x[2 * n] * Math.sin(phase) + x[2 * n + 1] * Math.cos(phase);
    }
  }
  return result;
}

/** y[m] = Σ h[k] x[m D − k], for `count` outputs. */
export function directConvolution(x, h, count, decimation = 1) {
  const y = new Float64Array(2 * count);
  for (let m = 0; m < count; m++) {
    for (let k = 0; k < h.length / 2; k++) {
      const [re, im] = [x[2 * (m * decimation - k)] ?? 0, x[2 * (m * decimation - k) + 1] ?? 0];
      y[2 * m] += h[2 * k] * re - h[2 * k + 1] * im;
      y[2 * m + 1] += h[2 * k] * im + h[2 * k + 1] * re;
    }
  }
  return y;
}

/** The largest difference, as a share of the largest expected magnitude. Infinite if the lengths differ. */
export function relativeError(actual, expected) {
  if (actual.length !== expected.length) return Number.POSITIVE_INFINITY;
  let [error, peak] = [0, Number.MIN_VALUE];
  for (let i = 0; i < expected.length; i++) {
    error = Math.max(error, Math.abs(actual[i] - expected[i]));
    peak = Math.max(peak, Math.abs(expected[i]));
  }
  return error / peak;
}

export const checkProperty = (property, numRuns = 40) => fc.assert(property, { seed: 2020, numRuns });
