/** IRI's closed formulas for the E and F1 layers and for the thickness of the F2 layer. */
import { cosDeg, type GeoPoint, wrap360 } from '../geometry.ts';
import { dipLatitudeDeg } from './peak-height.ts';
import type { SolarIndices } from './solar-indices.ts';
import { type Sun, sigmoid, softRamp } from './sun.ts';

/** Everything that the formulas need to know about one place at one time. */
export interface Site {
  readonly point: GeoPoint;
  readonly sun: Sun;
  readonly indices: SolarIndices;
  readonly dipDeg: number;
  readonly modipDeg: number;
  readonly dipoleLatitudeDeg: number;
}

const SEASONS = ['winter', 'spring', 'summer', 'autumn'] as const;
type Season = (typeof SEASONS)[number];

export function seasonOf(dayOfYear: number, isSouth: boolean): Season {
  return SEASONS[(Math.floor((dayOfYear + 45) / 92) + (isSouth ? 2 : 0)) % 4];
}

/** Rises from about 0.23 in the tropics to 1 at high latitudes. */
export function latitudeWeight({ modipDeg }: Site): number {
  return Math.abs(modipDeg) >= 18 ? sigmoid((Math.abs(modipDeg) - 30) / 10) : 1 / 4.32;
}

/** Kouris and Muggleton 1973, with the night-time form of Rawer and Bilitza 1990. */
export function eLayerCriticalMhz({ point, sun, indices: { f107Sfu } }: Site): number {
  const latitudeDeg = Math.abs(point.latDeg);
  const cosLatitude = cosDeg(latitudeDeg);
  const [noonExponent, size] =
    latitudeDeg < 32
      ? [-1.93 + 1.92 * cosLatitude, 23 + 116 * cosLatitude]
      : [0.11 - 0.49 * cosLatitude, 92 + 35 * cosLatitude];
  const seasonal = cosDeg(Math.min(sun.atNoon().zenithDeg, 89.999)) ** noonExponent;
  const softenedZenithDeg = sun.zenithDeg - 3 * softRamp((sun.zenithDeg - 89.98) / 3);
  const daily = cosDeg(softenedZenithDeg) ** (latitudeDeg > 12 ? 1.2 : 1.31);
  const nightFloor = (0.121 + 0.0015 * (f107Sfu - 60)) ** 2;
  return Math.max((1 + 0.0094 * (f107Sfu - 66)) * size * seasonal * daily, nightFloor) ** 0.25;
}

/** Ducharme et al. 1971 and 1973, where Scotto et al. 1997 find an F1 ledge more likely than not. */
export function likelyF1CriticalMhz(site: Site): number | undefined {
  const { rz12 } = site.indices;
  const magneticDeg = site.dipoleLatitudeDeg;
  const cosZenith = cosDeg(site.sun.zenithDeg);
  const rarity =
    2.98 +
    0.0854 * rz12 +
    (0.0107 - 0.0022 * rz12) * magneticDeg +
    (0.0000147 * rz12 - 0.000256) * magneticDeg ** 2;
  if (cosZenith < 0 || ((1 + cosZenith) / 2) ** rarity < 0.5) return undefined;
  const y = Math.abs(dipLatitudeDeg(site.dipDeg));
  const quietMhz = 4.35 + 0.0058 * y - 0.00012 * y ** 2;
  const activeMhz = 5.348 + 0.011 * y - 0.00023 * y ** 2;
  const exponent = 0.093 + 0.0046 * y - 5.4e-5 * y ** 2 + 0.0003 * rz12;
  return (quietMhz + ((activeMhz - quietMhz) * rz12) / 100) * cosZenith ** exponent;
}

/** The shape parameter of the F1 ledge (Reinisch and Huang 2000). */
export function ledgeSharpness(site: Site): number {
  const { lengthHours } = site.sun.atNoon().daylightAt(200);
  const daily = cosDeg((180 * (site.sun.localHour - 12)) / lengthHours);
  return Math.max(0, 2.5 * (0.09 + 0.11 * latitudeWeight(site)) * daily);
}

/** B0 in km by |modip| and season: day and night at Rz12 10, then day and night at Rz12 100. */
// biome-ignore format: a table
const THICKNESS_KM: Record<number, Record<Season, readonly number[]>> = {
  0: { spring: [201, 68, 240, 80], summer: [210, 61, 245, 83], autumn: [192, 68, 233, 71], winter: [199, 67, 230, 65] },
  18: { spring: [108, 65, 124, 98], summer: [142, 81, 164, 100], autumn: [110, 68, 120, 94], winter: [77, 75, 96, 112] },
  45: { spring: [78, 81, 102, 87], summer: [94, 84, 127, 91], autumn: [81, 81, 109, 88], winter: [65, 70, 81, 78] },
};
const NODE_MODIPS_DEG = [-45, -18, 0, 18, 45];

/** B0 (Bilitza et al. 2000): straight lines between the nodes, with rounded corners. */
export function bottomsideThicknessKm({ point, sun, indices, modipDeg }: Site): number {
  const { blend } = sun.daylightAt(200);
  const activity = (indices.rz12 - 10) / 90;
  // Over America the magnetic equator lies in the southern hemisphere.
  const isAmerican = wrap360(point.lonDeg) > 200 && wrap360(point.lonDeg) < 320;
  const nodesKm = NODE_MODIPS_DEG.map((nodeDeg) => {
    const season = seasonOf(sun.dayOfYear, nodeDeg < 0 || (nodeDeg === 0 && isAmerican));
    const [quietDay, quietNight, activeDay, activeNight] = THICKNESS_KM[Math.abs(nodeDeg)][season];
    return (1 - activity) * blend(quietDay, quietNight) + activity * blend(activeDay, activeNight);
  });
  const slopeAfter = (i: number): number =>
    i < 0 || i === nodesKm.length - 1
      ? 0
      : (nodesKm[i + 1] - nodesKm[i]) / (NODE_MODIPS_DEG[i + 1] - NODE_MODIPS_DEG[i]);
  return NODE_MODIPS_DEG.reduce((sumKm, nodeDeg, i) => {
    const ramp = softRamp((modipDeg - nodeDeg) / 3) - softRamp((-90 - nodeDeg) / 3);
    return sumKm + 3 * (slopeAfter(i) - slopeAfter(i - 1)) * ramp;
  }, nodesKm[0]);
}
