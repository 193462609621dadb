/** hmF2 from the propagation factor M(3000)F2: 1490 / (M + ΔM) − 176, with three choices of ΔM. */

import { toDegrees, toRadians } from '../geometry.ts';

export interface PeakConditions {
  readonly foF2Mhz: number;
  readonly foEMhz: number;
  readonly rz12: number;
  readonly dipDeg: number;
}

/** The latitude at which a dipole's field has this dip. */
export const dipLatitudeDeg = (dipDeg: number): number =>
  toDegrees(Math.atan(Math.tan(toRadians(dipDeg)) / 2));

/** Both corrections have a pole at a low foF2/foE, and are not meant for ratios under 1.7. */
const layerRatio = (foF2Mhz: number, foEMhz: number): number => Math.max(foF2Mhz / foEMhz, 1.7);

/** Shimazaki 1955: a single parabolic layer. */
export function shimazakiHeightKm(m3000F2: number): number {
  return 1490 / m3000F2 - 176;
}

/** Bradley and Dudeney 1973: allows for the delay in the ionisation under the F2 layer. */
export function bradleyDudeneyHeightKm(
  m3000F2: number,
  { foF2Mhz, foEMhz }: Pick<PeakConditions, 'foF2Mhz' | 'foEMhz'>,
): number {
  return shimazakiHeightKm(m3000F2 + 0.18 / (layerRatio(foF2Mhz, foEMhz) - 1.4));
}

function bilitzaCorrection({ foF2Mhz, foEMhz, rz12, dipDeg }: PeakConditions): number {
  const strength =
    (0.222 + 0.00232 * rz12) * (1 - (rz12 / 150) * Math.exp(-(dipLatitudeDeg(dipDeg) ** 2) / 1600));
  const ratio = layerRatio(foF2Mhz, foEMhz) - 1.2 + 0.0116 * Math.exp(0.0239 * rz12);
  return strength / ratio + (0.096 * (rz12 - 25)) / 150;
}

/** Bilitza, Sheikh and Eyfrig 1979: allows for solar activity and latitude too. IRI uses this one. */
export function bilitzaHeightKm(m3000F2: number, conditions: PeakConditions): number {
  return shimazakiHeightKm(m3000F2 + bilitzaCorrection(conditions));
}

/** The inverse of `bilitzaHeightKm`. */
export function bilitzaFactor(hmF2Km: number, conditions: PeakConditions): number {
  return 1490 / (hmF2Km + 176) - bilitzaCorrection(conditions);
}
