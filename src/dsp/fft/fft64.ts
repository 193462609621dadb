/** Float64 transforms of interleaved complex arrays, for work done once at design time. */
import FFT from 'fft.js';

/** Making the tables costs as much as a transform, and most designs use one size several times. */
let latest = new FFT(2);

function transformOf(size: number): FFT {
  if (latest.size !== size) latest = new FFT(size);
  return latest;
}

export function nextPowerOfTwo(atLeast: number): number {
  return 2 ** Math.max(1, Math.ceil(Math.log2(atLeast)));
}

/** The transform of `values` padded with zeros to `size`, which is a power of two. */
export function fft64(values: ArrayLike<number>, size: number): Float64Array {
  const padded = new Float64Array(2 * size);
  padded.set(values);
  const spectrum = new Float64Array(2 * size);
  transformOf(size).transform(spectrum, padded);
  return spectrum;
}

/** The inverse of {@link fft64}, with its factor 1/N. */
export function inverseFft64(spectrum: Float64Array): Float64Array {
  const values = new Float64Array(spectrum.length);
  transformOf(spectrum.length / 2).inverseTransform(values, spectrum);
  return values;
}
