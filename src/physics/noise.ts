/** Radio noise by Recommendation ITU-R P.372, in the numerical form of Lucas and Harper (1965). */
import { sum } from 'd3-array';
import { BOLTZMANN_J_PER_K, dbToPowerRatio, powerRatioToDb, REFERENCE_TEMPERATURE_K } from '../dsp/units.ts';
import { RADIANS_PER_DEGREE, wrap180, wrap360 } from './geometry.ts';

/** A log-normal noise level: the median in dB above kT₀b, and the distances to its two deciles. */
export interface NoiseLevel {
  readonly medianDb: number;
  readonly upperDecileDb: number;
  readonly lowerDecileDb: number;
}

/** One month's atmospheric noise maps, under their ITU names. The first index varies fastest. */
export interface NoiseCoefficients {
  /** 29 latitude harmonics × 16 longitude harmonics × 6 time blocks. */
  readonly fakp: ArrayLike<number>;
  /** Constant and slope in latitude × 6 time blocks. */
  readonly fakabp: ArrayLike<number>;
  /** 5 powers × 12 time blocks of both hemispheres × 5 quantities, the two deciles first. */
  readonly dud: ArrayLike<number>;
  /** Two polynomials of 7 coefficients × 12 time blocks of both hemispheres. */
  readonly fam: ArrayLike<number>;
}

/** The median is atOneMhzDb − perDecadeDb × log₁₀(f / MHz). */
const MAN_MADE = {
  city: { atOneMhzDb: 76.8, perDecadeDb: 27.7, upperDecileDb: 11, lowerDecileDb: 6.7 },
  residential: { atOneMhzDb: 72.5, perDecadeDb: 27.7, upperDecileDb: 10.6, lowerDecileDb: 5.3 },
  rural: { atOneMhzDb: 67.2, perDecadeDb: 27.7, upperDecileDb: 9.2, lowerDecileDb: 4.6 },
  'quiet-rural': { atOneMhzDb: 53.6, perDecadeDb: 28.6, upperDecileDb: 9.2, lowerDecileDb: 4.6 },
};
const GALACTIC = { atOneMhzDb: 52, perDecadeDb: 23, upperDecileDb: 2, lowerDecileDb: 2 };

export type ManMadeCategory = keyof typeof MAN_MADE;
export const MAN_MADE_CATEGORIES = Object.keys(MAN_MADE) as ManMadeCategory[];

/** The built-in fit holds its value outside this band. */
export const NOISE_FIT_BAND_HZ = [2e6, 30e6] as const;

export interface NoiseCase {
  /** 1 to 12. */
  readonly month: number;
  readonly hourUt: number;
  readonly latDeg: number;
  readonly lonDeg: number;
  readonly frequencyHz: number;
  readonly manMade: ManMadeCategory;
}

export interface RadioNoise {
  /** Where the atmospheric part came from: the coefficient files or the built-in fit. */
  readonly model: 'p372' | 'builtin';
  readonly atmospheric: NoiseLevel;
  readonly manMade: NoiseLevel;
  readonly galactic: NoiseLevel;
  readonly total: NoiseLevel;
}

const DB_PER_NEPER = 10 / Math.LN10;
const DECILE_SIGMAS = 1.282;
const GALACTIC_SIGMA_DB = 1.56;

/** The polynomial of `count` coefficients from `start`, highest power first. */
function descending(coefficients: ArrayLike<number>, start: number, count: number, x: number): number {
  let value = 0;
  for (let i = 0; i < count; i++) value = value * x + coefficients[start + i];
  return value;
}

function atmosphericAtOneMhzDb({ fakp, fakabp }: NoiseCoefficients, block: number, at: NoiseCase): number {
  const fromSouthPole = (at.latDeg + 90) * RADIANS_PER_DEGREE;
  const halfLongitude = (wrap360(at.lonDeg) * RADIANS_PER_DEGREE) / 2;
  const longitudeTerms = Array.from({ length: 16 }, (_, k) =>
    k < 15 ? Math.sin((k + 1) * halfLongitude) : 1,
  );
  let levelDb = fakabp[2 * block] + fakabp[2 * block + 1] * fromSouthPole;
  for (let j = 0; j < 29; j++) {
    const amplitude = sum(longitudeTerms, (term, k) => term * fakp[j + 29 * (k + 16 * block)]);
    levelDb += amplitude * Math.sin((j + 1) * fromSouthPole);
  }
  return levelDb;
}

/** Block 0 is local hours 0 to 4. */
function atmosphericInBlock(maps: NoiseCoefficients, block: number, at: NoiseCase): NoiseLevel {
  const column = at.latDeg < 0 ? block + 6 : block;
  const slope = (u: number): number => descending(maps.fam, 14 * column, 7, u);
  const offset = (u: number): number => descending(maps.fam, 14 * column + 7, 7, u);
  const logFrequency = Math.log10(at.frequencyHz / 1e6);
  const u = 2 * 2 ** logFrequency - 2.75;
  const uAtOneMhz = -0.75;
  const grade = atmosphericAtOneMhzDb(maps, block, at) * (2 - slope(uAtOneMhz)) - offset(uAtOneMhz);
  const decile = (which: number): number =>
    descending(maps.dud, 5 * (column + 12 * which), 5, Math.min(logFrequency, Math.log10(20)));
  return { medianDb: grade * slope(u) + offset(u), upperDecileDb: decile(0), lowerDecileDb: decile(1) };
}

function atmosphericFromMaps(maps: NoiseCoefficients, at: NoiseCase): NoiseLevel {
  const blocks = ((at.hourUt + Math.trunc(wrap180(at.lonDeg) / 15) + 24) % 24) / 4;
  const block = Math.floor(blocks);
  const weight = blocks - block;
  const [now, next] = [block, (block + 1) % 6].map((index) => atmosphericInBlock(maps, index, at));
  // The ITU program mixes even the deciles as power ratios.
  const mix = (key: keyof NoiseLevel): number =>
    powerRatioToDb((1 - weight) * dbToPowerRatio(now[key]) + weight * dbToPowerRatio(next[key]));
  return {
    medianDb: mix('medianDb'),
    upperDecileDb: mix('upperDecileDb'),
    lowerDecileDb: mix('lowerDecileDb'),
  };
}

/** A least-squares fit to the maps, within 70° of the equator. */
function atmosphericFromFit(at: NoiseCase): NoiseLevel {
  const { sin, cos } = Math;
  const [lowestHz, highestHz] = NOISE_FIT_BAND_HZ;
  const x = Math.log10(Math.min(Math.max(at.frequencyHz, lowestHz), highestHz) / 6e6);
  const lat = at.latDeg * RADIANS_PER_DEGREE;
  const lon = at.lonDeg * RADIANS_PER_DEGREE;
  const time = 15 * at.hourUt * RADIANS_PER_DEGREE + lon;
  const summer = cos(30 * (at.month - 7) * RADIANS_PER_DEGREE) * sin(lat);
  const everywhere =
    30.99 -
    59.46 * x ** 2 -
    89.04 * x ** 3 +
    cos(time) * (5.37 - 32.69 * x + (17.57 * summer - 23.25) * x ** 2 + 63.17 * x ** 3) +
    sin(time) * (5.41 * x - 5.54);
  const byFrequency = 16.97 - 16.63 * x + 40.13 * x ** 2;
  const byTime = 4.45 * cos(time) - 1.92 * cos(2 * time) + (3.9 - 6.75 * x) * sin(2 * time);
  const byLongitude = 1.55 * cos(lon) - 1.71 * cos(2 * lon) + 1.94 * sin(3 * lon);
  const medianDb = everywhere + cos(lat) ** 2 * (byFrequency + byTime + byLongitude);
  return { medianDb, upperDecileDb: 8.5, lowerDecileDb: 7 };
}

function powerLaw({ atOneMhzDb, perDecadeDb, ...deciles }: typeof GALACTIC, frequencyHz: number): NoiseLevel {
  return { medianDb: atOneMhzDb - perDecadeDb * Math.log10(frequencyHz / 1e6), ...deciles };
}

/** The log-normal with the mean and variance of the sum, from the deciles on one side. */
function sumOnOneSide(
  sources: readonly NoiseLevel[],
  galactic: NoiseLevel,
  side: 'upperDecileDb' | 'lowerDecileDb',
): { medianDb: number; decileDb: number } {
  const parts = [...sources, galactic].map((source) => {
    const sigmaDb = source === galactic ? GALACTIC_SIGMA_DB : source[side] / DECILE_SIGMAS;
    const variance = (sigmaDb / DB_PER_NEPER) ** 2;
    const median = dbToPowerRatio(source.medianDb);
    return { variance, median, mean: median * Math.exp(variance / 2) };
  });
  const mean = sum(parts, (part) => part.mean);
  const variance = sources.some((source) => source[side] > 12)
    ? 2 * Math.log(mean / sum(parts, (part) => part.median))
    : Math.log1p(sum(parts, (part) => part.mean ** 2 * Math.expm1(part.variance)) / mean ** 2);
  return {
    medianDb: DB_PER_NEPER * (Math.log(mean) - variance / 2),
    decileDb: DECILE_SIGMAS * DB_PER_NEPER * Math.sqrt(variance),
  };
}

/** The noise outside a lossless antenna. Without the month's `maps`, the atmospheric part is the built-in fit. */
export function radioNoise(at: NoiseCase, maps?: NoiseCoefficients): RadioNoise {
  const atmospheric = maps ? atmosphericFromMaps(maps, at) : atmosphericFromFit(at);
  const manMade = powerLaw(MAN_MADE[at.manMade], at.frequencyHz);
  const galactic = powerLaw(GALACTIC, at.frequencyHz);
  const upper = sumOnOneSide([atmospheric, manMade], galactic, 'upperDecileDb');
  const lower = sumOnOneSide([atmospheric, manMade], galactic, 'lowerDecileDb');
  const total = {
    medianDb: Math.min(upper.medianDb, lower.medianDb),
    upperDecileDb: upper.decileDb,
    lowerDecileDb: lower.decileDb,
  };
  return { model: maps ? 'p372' : 'builtin', atmospheric, manMade, galactic, total };
}

/** The density of noise that is `figureDb` above kT₀. */
export function noiseDensityWPerHz(figureDb: number): number {
  return BOLTZMANN_J_PER_K * REFERENCE_TEMPERATURE_K * dbToPowerRatio(figureDb);
}
