import { solveRising } from '../detection/solve.ts';
import { gammaCdf, gammaSurvival, logGamma } from '../detection/special-functions.ts';
import { dbToAmplitudeRatio } from '../units.ts';
import { tabulate } from './tabulate.ts';

/** The law of a clutter amplitude. Spreads are standard deviations of the level in dB. */
export type AmplitudeLaw =
  | { readonly name: 'rayleigh' }
  | { readonly name: 'k' | 'weibull'; readonly shape: number }
  | { readonly name: 'log-normal' | 'log-normal-texture'; readonly spreadDb: number };

/** What turns Gaussian speckle into a law. Both parts leave the mean power at 1. */
export interface AmplitudeShaping {
  /** A slow factor on the amplitude, from two independent standard normal values. */
  readonly texture?: (first: number, second: number) => number;
  /** A factor on the speckle, from the speckle's own power. Unlike a texture, it alters the spectrum. */
  readonly reshape?: (power: number) => number;
}

/** Normal values beyond this, 2 in 10⁹, are held at it. */
const RAREST_NORMAL = 6;

/** The log-normal amplitude that is closest to the Rayleigh amplitude it is made from has this spread. */
const GENTLEST_RESHAPE_DB = 4;

function normalCdf(z: number): number {
  const tail = gammaSurvival(0.5, z ** 2 / 2) / 2;
  return z < 0 ? tail : 1 - tail;
}

/** P(X ≤ x) / P(X > x). Quantiles matched by their odds are accurate in both tails. */
const normalOdds = (z: number): number => normalCdf(z) / normalCdf(-z);

function ofNormal(exact: (z: number) => number): (z: number) => number {
  return tabulate(exact, -RAREST_NORMAL, RAREST_NORMAL);
}

function logNormalAmplitude(spreadDb: number): (z: number) => number {
  const sigma = Math.log(dbToAmplitudeRatio(spreadDb));
  return (z) => Math.exp(sigma * z - sigma ** 2);
}

function kTexture(shape: number): AmplitudeShaping['texture'] {
  const odds = (x: number): number => gammaCdf(shape, x) / gammaSurvival(shape, x);
  let power = (normalCdf(-RAREST_NORMAL) * Math.exp(logGamma(shape + 1))) ** (1 / shape);
  return ofNormal((z) => {
    // The table is filled in order, so each answer is a good guess at the next.
    power = solveRising(odds, normalOdds(z), power);
    return Math.sqrt(power / shape);
  });
}

/**
 * An exponential power over a positive stable variable S of index α is Weibull, since E[e^(−xS)] = exp(−x^α).
 * S comes from a uniform angle and an exponential variable, by Kanter's formula.
 */
function weibullTexture(shape: number): AmplitudeShaping['texture'] {
  const alpha = shape / 2;
  const exponent = (1 - alpha) / alpha;
  const meanPower = Math.exp(logGamma(1 + 1 / alpha));
  const fromExponential = ofNormal((z) => Math.sqrt((-Math.log(normalCdf(z))) ** exponent / meanPower));
  const fromAngle = ofNormal((z) => {
    const angle = Math.PI * normalCdf(z);
    const kanter =
      (Math.sin(alpha * angle) * Math.sin((1 - alpha) * angle) ** exponent) / Math.sin(angle) ** (1 / alpha);
    return 1 / Math.sqrt(kanter);
  });
  return (first, second) => fromExponential(first) * fromAngle(second);
}

/**
 * No texture makes Gaussian speckle log-normal, for the speckle fades to nothing too often. So the speckle is
 * mapped to the log-normal law that changes it least, and a texture brings the rest of the spread.
 */
function logNormalShaping(spreadDb: number): AmplitudeShaping {
  const reshapedDb = Math.min(spreadDb, GENTLEST_RESHAPE_DB);
  const amplitude = logNormalAmplitude(reshapedDb);
  const normalOf = (power: number): number =>
    Math.log(solveRising((x) => normalOdds(Math.log(x)), Math.expm1(power), 1));
  const ofLogPower = tabulate((log) => amplitude(normalOf(Math.exp(log))) / Math.exp(log / 2), -20, 3);
  return {
    reshape: (power) => ofLogPower(Math.log(power)),
    texture: logNormalAmplitude(Math.sqrt(spreadDb ** 2 - reshapedDb ** 2)),
  };
}

export function shapingFor(law: AmplitudeLaw): AmplitudeShaping {
  switch (law.name) {
    case 'rayleigh':
      return {};
    case 'k':
      return { texture: kTexture(law.shape) };
    case 'weibull':
      return { texture: weibullTexture(law.shape) };
    case 'log-normal':
      return logNormalShaping(law.spreadDb);
    case 'log-normal-texture':
      return { texture: logNormalAmplitude(law.spreadDb) };
  }
}
