/** IRI-2016's electron density profile (Bilitza et al. 2017), from the peak values of its layers. */
import { findRootBetween } from '../search.ts';
import { bottomsideThicknessKm, ledgeSharpness, likelyF1CriticalMhz, type Site } from './layer-formulas.ts';
import {
  type Density,
  E_PEAK_KM,
  eLayerUnderside,
  eValley,
  NO_VALLEY,
  type Valley,
} from './lower-ionosphere.ts';
import { sigmoid } from './sun.ts';

export interface Peaks {
  readonly foF2Mhz: number;
  readonly hmF2Km: number;
  readonly m3000F2: number;
  readonly foEMhz: number;
}

export interface LayerParameters extends Peaks {
  readonly hmEKm: number;
  /** Undefined when the profile has no F1 ledge. */
  readonly foF1Mhz: number | undefined;
  readonly hmF1Km: number | undefined;
  readonly valleyTopKm: number;
  /** Thickness and shape of the F2 layer's underside. */
  readonly b0Km: number;
  readonly b1: number;
  readonly solarZenithDeg: number;
  /** These three are taken at 300 km. */
  readonly dipDeg: number;
  readonly modipDeg: number;
  readonly dipoleLatitudeDeg: number;
}

const HEIGHT_PRECISION_KM = 1e-7;

const heightOf = (density: Density, level: number, lowKm: number, highKm: number): number =>
  findRootBetween((heightKm) => density(heightKm) - level, lowKm, highKm, HEIGHT_PRECISION_KM);

/** NeQuick's topside (Coïsson et al. 2006). */
function topside({ foF2Mhz, hmF2Km, m3000F2 }: Peaks, rz12: number): Density {
  const steepest = Math.exp(-3.467 + 1.714 * Math.log(foF2Mhz) + 2.02 * Math.log(m3000F2));
  const bottomKm = (4.774 * foF2Mhz ** 2) / steepest;
  const k = 3.22 - 0.0538 * foF2Mhz - 0.00664 * hmF2Km + (0.113 * hmF2Km) / bottomKm + 0.00257 * rz12;
  const peakScaleKm = bottomKm * (1 + (k - 1) * sigmoid(2 * (k - 1)));
  return (heightKm) => {
    const z = heightKm - hmF2Km;
    const scaleKm = peakScaleKm * (1 + (12.5 * z) / (100 * peakScaleKm + 0.125 * z));
    return (foF2Mhz / Math.cosh(z / (2 * scaleKm))) ** 2;
  };
}

interface Ledge {
  readonly foF1Mhz: number;
  readonly hmF1Km: number;
}

/** An F1 ledge needs room above the valley, and narrows the valley to get it. */
function valleyAndLedge(site: Site, peaks: Peaks, f2Underside: Density): [Valley, Ledge?] {
  const fullValley = eValley(site);
  const foF1Mhz = likelyF1CriticalMhz(site) ?? 0;
  const roomBelow = 0.9 * foF1Mhz ** 2;
  if (roomBelow <= peaks.foEMhz ** 2) return [fullValley];
  let { topKm } = fullValley;
  while (f2Underside(topKm) > roomBelow) {
    topKm -= 1;
    if (topKm <= E_PEAK_KM) return [NO_VALLEY];
  }
  const valley = topKm === fullValley.topKm ? fullValley : eValley(site, topKm);
  if (foF1Mhz > peaks.foF2Mhz) return [valley];
  return [valley, { foF1Mhz, hmF1Km: heightOf(f2Underside, foF1Mhz ** 2, topKm, peaks.hmF2Km) }];
}

/** Bends the F region's underside, below `belowKm`, to meet the E peak's density at the valley's top. */
function joinToValley(
  fRegion: Density,
  ePeak: number,
  valleyTopKm: number,
  upperKm: number,
): { belowKm: number; density: Density } {
  if (fRegion(100) > ePeak || fRegion(upperKm) < ePeak) {
    const belowKm = (valleyTopKm + upperKm) / 2;
    const slope = (fRegion(belowKm) - ePeak) / (belowKm - valleyTopKm);
    return { belowKm, density: (heightKm) => ePeak + slope * (heightKm - valleyTopKm) };
  }
  const matchKm = heightOf(fRegion, ePeak, 100, upperKm);
  const belowKm = (matchKm + upperKm) / 2;
  if (matchKm === valleyTopKm) return { belowKm, density: fRegion };
  const t = (belowKm - matchKm) ** 2 / (matchKm - valleyTopKm);
  const stretchedKm = (heightKm: number): number =>
    belowKm + t / 2 - Math.sign(t) * Math.sqrt(Math.max(0, t * (t / 4 + belowKm - heightKm)));
  return { belowKm, density: (heightKm) => fRegion(stretchedKm(heightKm)) };
}

export function iriColumn(site: Site, peaks: Peaks): { parameters: LayerParameters; density: Density } {
  const { foF2Mhz, hmF2Km } = peaks;
  const ePeak = peaks.foEMhz ** 2;
  const b0Km = bottomsideThicknessKm(site);
  const b1 = site.sun.daylightAt(200).blend(1.9, 2.6);
  const f2Underside: Density = (heightKm) => {
    const x = Math.max(0, (hmF2Km - heightKm) / b0Km);
    return (foF2Mhz ** 2 * Math.exp(-(x ** b1))) / Math.cosh(x);
  };
  const [valley, ledge] = valleyAndLedge(site, peaks, f2Underside);
  const ledgeExponent = 1 + ledgeSharpness(site);
  const fRegion: Density = (heightKm) =>
    ledge && heightKm < ledge.hmF1Km
      ? f2Underside(ledge.hmF1Km * (1 - (1 - heightKm / ledge.hmF1Km) ** ledgeExponent))
      : f2Underside(heightKm);
  const join = joinToValley(fRegion, ePeak, valley.topKm, ledge?.hmF1Km ?? (hmF2Km + valley.topKm) / 2);
  const above = topside(peaks, site.indices.rz12);
  const below = eLayerUnderside(site, ePeak);
  return {
    parameters: {
      ...peaks,
      hmEKm: E_PEAK_KM,
      foF1Mhz: ledge?.foF1Mhz,
      hmF1Km: ledge?.hmF1Km,
      valleyTopKm: valley.topKm,
      b0Km,
      b1,
      solarZenithDeg: site.sun.zenithDeg,
      dipDeg: site.dipDeg,
      modipDeg: site.modipDeg,
      dipoleLatitudeDeg: site.dipoleLatitudeDeg,
    },
    density: (heightKm) => {
      if (heightKm >= hmF2Km) return above(heightKm);
      if (heightKm >= join.belowKm) return fRegion(heightKm);
      if (heightKm >= valley.topKm) return join.density(heightKm);
      return heightKm >= E_PEAK_KM ? ePeak * valley.relativeDensity(heightKm) : below(heightKm);
    },
  };
}
