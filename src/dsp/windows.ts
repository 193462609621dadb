/** Symmetric windows, defined as in Harris (1978) and SciPy. */
import { sum } from 'd3-array';

export const WINDOW_NAMES = [
  'rectangular',
  'hann',
  'hamming',
  'blackman',
  'blackman-harris',
  'nuttall',
  'flat-top',
  'kaiser',
  'chebyshev',
  'taylor',
] as const;

export type WindowName = (typeof WINDOW_NAMES)[number];

export const DEFAULT_KAISER_BETA = 7;
export const DEFAULT_SIDELOBE_DB = 50;

export interface WindowSpec {
  readonly window: WindowName;
  readonly kaiserBeta?: number;
  /** How far the sidelobes of a Chebyshev or Taylor window lie below its peak. */
  readonly sidelobeDb?: number;
}

/** w(x) = Σ a_k cos 2πkx, with x from −½ to ½. */
const COSINE_TERMS = {
  rectangular: [1],
  hann: [0.5, 0.5],
  hamming: [0.54, 0.46],
  blackman: [0.42, 0.5, 0.08],
  'blackman-harris': [0.35875, 0.48829, 0.14128, 0.01168],
  nuttall: [0.3635819, 0.4891775, 0.1365995, 0.0106411],
  'flat-top': [0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368],
};

/** The modified Bessel function I₀, by its power series. */
export function besselI0(x: number): number {
  let total = 1;
  for (let k = 1, term = 1; term > 1e-17 * total; k++) {
    term *= (x / (2 * k)) ** 2;
    total += term;
  }
  return total;
}

/** Kaiser's window at a position from −1 to 1. */
export function kaiserAt(position: number, beta: number): number {
  return besselI0(beta * Math.sqrt(1 - position ** 2)) / besselI0(beta);
}

function cosineSum(terms: readonly number[], x: number): number {
  return terms.reduce((total, term, k) => total + term * Math.cos(2 * Math.PI * k * x), 0);
}

/** Taylor (1955): the first n̄ − 1 zeros of a sinc are moved so that the near sidelobes are level. */
function taylorTerms(sidelobeDb: number): number[] {
  const a2 = (Math.acosh(10 ** (sidelobeDb / 20)) / Math.PI) ** 2;
  const nBar = Math.ceil(2 * a2 + 0.5); // the fewest that reach the level
  const stretch = nBar ** 2 / (a2 + (nBar - 0.5) ** 2);
  return Array.from({ length: nBar }, (_, m) => {
    let term = m === 0 ? 1 : (-1) ** (m + 1);
    for (let n = 1; n < nBar; n++) {
      term *= (1 - m ** 2 / stretch / (a2 + (n - 0.5) ** 2)) / (n === m ? 1 : 1 - m ** 2 / n ** 2);
    }
    return term;
  });
}

/** Dolph (1946): the spectrum at N points is T_(N−1)(x₀ cos(πk/N)). */
function chebyshevTerms(length: number, sidelobeDb: number): number[] {
  const order = length - 1;
  const x0 = Math.cosh(Math.acosh(10 ** (sidelobeDb / 20)) / order);
  return Array.from({ length: Math.ceil(length / 2) }, (_, k) => {
    const x = x0 * Math.cos((Math.PI * k) / length);
    return (k === 0 ? 1 : 2) * (x > 1 ? Math.cosh(order * Math.acosh(x)) : Math.cos(order * Math.acos(x)));
  });
}

/** The weights, with a peak of about 1. */
export function windowWeights(spec: WindowSpec, length: number): Float64Array {
  const { window, kaiserBeta = DEFAULT_KAISER_BETA, sidelobeDb = DEFAULT_SIDELOBE_DB } = spec;
  if (length === 1) return Float64Array.of(1);
  const sampled = (span: number, weightAt: (x: number) => number): Float64Array =>
    Float64Array.from({ length }, (_, n) => weightAt((n - (length - 1) / 2) / span));
  if (window === 'kaiser') return sampled(length - 1, (x) => kaiserAt(2 * x, kaiserBeta));
  if (window === 'taylor' || window === 'chebyshev') {
    const terms = window === 'taylor' ? taylorTerms(sidelobeDb) : chebyshevTerms(length, sidelobeDb);
    const weights = sampled(length, (x) => cosineSum(terms, x));
    const peak = weights.reduce((a, b) => Math.max(a, b));
    return weights.map((weight) => weight / peak);
  }
  return sampled(length - 1, (x) => cosineSum(COSINE_TERMS[window], x));
}

/** N Σw² / (Σw)²: the window's noise bandwidth in bins, and the factor by which it lowers a tone's SNR. */
export function noiseBandwidthBins(weights: Float64Array): number {
  return (weights.length * sum(weights, (weight) => weight * weight)) / sum(weights) ** 2;
}
