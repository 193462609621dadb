/** The probability of detection against signal-to-noise ratio, for a square-law detector. */
import { dbToPowerRatio, powerRatioToDb } from '../units.ts';
import { solveFactor, solveRising } from './solve.ts';
import { gammaCdf, gammaSurvival } from './special-functions.ts';
import { averagingOverLevel, type Reference, textbookFactor } from './textbook.ts';

export interface DetectionCase {
  readonly pfa: number;
  /** 0 is a steady target, the default. 1 and 3 change from scan to scan, 2 and 4 from look to look. */
  readonly swerling?: 0 | 1 | 2 | 3 | 4;
  /**
   * How many powers are added before the threshold, each at the given SNR. A coherent dwell is one look,
   * the default, and then cases 2 and 4 equal 1 and 3.
   */
  readonly looks?: number;
  /** The reference cells of a CFAR, whose loss is then included. Without it the noise level is known. */
  readonly cfar?: Reference;
}

/**
 * A sum of N looks at signal and noise is a gamma variable of shape N + K. K is Poisson for a steady
 * target, and negative binomial where the target's energy is itself gamma, of shape `fading`.
 */
function missProbability(threshold: number, looks: number, energy: number, fading: number): number {
  const isSteady = fading === Infinity;
  let logWeight = isSteady ? -energy : -fading * Math.log1p(energy / fading);
  let [miss, weightLeft] = [0, 1];
  for (let k = 0; ; k++) {
    const weight = Math.exp(logWeight);
    const staysBelow = looks + k < threshold - 9 * Math.sqrt(threshold) ? 1 : gammaCdf(looks + k, threshold);
    miss += weight * staysBelow;
    weightLeft -= weight;
    if (!(weightLeft * staysBelow > 1e-15) || (k > energy && weight < 1e-20)) return Math.min(1, miss);
    logWeight += Math.log((energy / (k + 1)) * (isSteady ? 1 : (fading + k) / (fading + energy)));
  }
}

function curveOf({ pfa, swerling = 0, looks = 1, cfar }: DetectionCase): (snr: number) => number {
  if (!(pfa > 0 && pfa < 1)) throw new RangeError(`pfa must lie between 0 and 1, not ${pfa}`);
  const fading = [Infinity, 1, looks, 2, 2 * looks][swerling];
  const pdAt = (factor: number, snr: number): number =>
    1 - missProbability(looks * factor, looks, looks * snr, fading);
  if (!cfar) {
    const factor = solveFactor((x) => Math.log(gammaSurvival(looks, looks * x)), pfa);
    return (snr) => pdAt(factor, snr);
  }
  const factor = textbookFactor(cfar, pfa, looks);
  const average = averagingOverLevel(cfar, looks, 1e-5 * pfa);
  return (snr) => average((level) => pdAt(factor * level, snr));
}

/** Pd at a mean SNR per look, which for a coherent dwell is the SNR after integration. */
export function detectionProbability(snrDb: number, detection: DetectionCase): number {
  return snrDb === Infinity ? 1 : curveOf(detection)(dbToPowerRatio(snrDb));
}

/** The mean SNR per look that gives `pd`. */
export function requiredSnrDb(pd: number, detection: DetectionCase): number {
  if (!(pd > detection.pfa && pd < 1)) throw new RangeError(`pd must lie between pfa and 1, not ${pd}`);
  const curve = curveOf(detection);
  const odds = (probability: number): number => probability / (1 - probability);
  return powerRatioToDb(solveRising((snr) => odds(curve(snr)), odds(pd), -Math.log(detection.pfa), 1e-7));
}
