/** IRI's D region, E layer and the valley above it. Densities are squared plasma frequencies, in MHz². */
import { cosDeg } from '../geometry.ts';
import { DENSITY_PER_SQUARE_MHZ } from './ionosphere.ts';
import { latitudeWeight, type Site, seasonOf } from './layer-formulas.ts';

export const E_PEAK_KM = 110;

/** Squared plasma frequency in MHz² at a height in km. */
export type Density = (heightKm: number) => number;

/** Below the E peak (Bilitza 1981). */
export function eLayerUnderside(site: Site, ePeak: number): Density {
  const { blend, isNight } = site.sun.daylightAt(80);
  const cosZenith = cosDeg(site.sun.zenithDeg);
  const sunlit = cosZenith > 0 ? (6.05 + 0.088 * site.indices.rz12) * Math.exp(-0.1 / cosZenith ** 2.7) : 0;
  const dDensity = (1e8 * Math.max(4, sunlit)) / DENSITY_PER_SQUARE_MHZ;
  const dHeightKm = blend(81, 88);
  const slope = blend(0.02 + 0.03 * latitudeWeight(site), 0.05);
  // The density is e times larger at the first offset, and e times smaller at the second.
  const [aboveKm, belowKm] = [blend(4.6, 4.5), blend(-11.5, -4)];
  const quadratic = (z: number): number => slope * z - (slope * z) ** 2 / 2;
  const cubicAbove = (1 - quadratic(aboveKm)) / aboveKm ** 3;
  const cubicBelow = (-1 - quadratic(belowKm)) / belowKm ** 3;

  const joinKm = dHeightKm + aboveKm;
  const joinSlope = slope - slope ** 2 * aboveKm + 3 * cubicAbove * aboveKm ** 2;
  const logRise = Math.log(ePeak / (Math.E * dDensity));
  const exponent = Math.min(5, Math.abs((joinSlope * (E_PEAK_KM - joinKm)) / logRise));
  return (heightKm) => {
    if (heightKm < (isNight ? 80 : 65)) return 0;
    if (heightKm > joinKm) {
      return ePeak * Math.exp(-logRise * ((E_PEAK_KM - heightKm) / (E_PEAK_KM - joinKm)) ** exponent);
    }
    const z = heightKm - dHeightKm;
    return dDensity * Math.exp(quadratic(z) + (z > 0 ? cubicAbove : cubicBelow) * z * z * z);
  };
}

export interface Valley {
  readonly topKm: number;
  /** As a fraction of the E peak's. */
  readonly relativeDensity: Density;
}

export const NO_VALLEY: Valley = { topKm: E_PEAK_KM, relativeDensity: () => 1 };

function hasRootWithin(a: number, b: number, c: number, end: number): boolean {
  const root = Math.sqrt(b * b - 4 * a * c);
  return [(-b - root) / (2 * a), (-b + root) / (2 * a)].some((x) => x > 0 && x < end);
}

/** A quintic with one minimum. Where the conditions would give it a second turning point, there is none. */
export function eValley(site: Site, topKm?: number): Valley {
  const { blend, isNight } = site.sun.daylightAt(E_PEAK_KM);
  const weight = latitudeWeight(site);
  const season = seasonOf(site.sun.dayOfYear, site.point.latDeg < 0);
  const width = topKm === undefined ? blend(17.8 * weight, 45 + 22 * weight) : topKm - E_PEAK_KM;
  const deepest = blend(10.5 * weight, 28);
  const depth = blend((season === 'winter' ? 0.1 : 0.05) * weight, 0.81);
  const topSlope = blend((season === 'summer' ? 0.01 : 0.016) * weight, 0.06);
  const lowest = isNight ? Math.log(1 - depth) : -depth;

  // Y(x) = x² q(x). The cubic q has a known value and slope at the deepest point and at the top.
  const span = width - deepest;
  const value = lowest / deepest ** 2;
  const slope = (-2 * value) / deepest;
  const chord = -value / span;
  const cubic = (slope + topSlope / width ** 2 - 2 * chord) / span ** 2;
  const square = (chord - slope) / span - cubic * span;
  const e5 = cubic;
  const e4 = square - 3 * cubic * deepest;
  const e3 = slope - 2 * square * deepest + 3 * cubic * deepest ** 2;
  const e2 = value - slope * deepest + square * deepest ** 2 - cubic * deepest ** 3;

  // Y′ divided by x (x − deepest) leaves this quadratic.
  const linear = 4 * e4 + 5 * e5 * deepest;
  if (span === 0 || hasRootWithin(5 * e5, linear, 3 * e3 + linear * deepest, width)) return NO_VALLEY;
  return {
    topKm: E_PEAK_KM + width,
    relativeDensity: (heightKm) => {
      const x = heightKm - E_PEAK_KM;
      const y = x * x * (e2 + x * (e3 + x * (e4 + x * e5)));
      return isNight ? Math.exp(y) : 1 + y;
    },
  };
}
