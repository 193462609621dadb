/**
 * First-order sea echo (Barrick 1972). σ₀ is in Barrick's convention, the same as a ship's cross-section
 * here: it includes the doubling of the field at the surface, so the path adds no ground gain at the sea.
 */
import {
  braggFrequencyHz,
  GRAVITY_M_PER_S2,
  SPEED_OF_LIGHT_KM_PER_S,
  speedToDopplerHz,
} from '../dsp/units.ts';
import type { Backscatter } from './cross-section.ts';
import { cosDeg, sinDeg } from './geometry.ts';

export interface Sea {
  /** At 10 m. */
  readonly windSpeedMPerS: number;
  /** Left out, the waves run equally in all directions. */
  readonly windFromDeg?: number;
  /** Stands in for the theory's σ₀, for both polarisations. The wind still shares it between the lines. */
  readonly sigma0Db?: number;
  readonly currentMPerS: number;
  readonly currentTowardDeg: number;
}

export interface SeaLook {
  readonly frequencyHz: number;
  readonly grazingDeg: number;
  /** The way that the ray travels as it meets the sea. */
  readonly rayAzimuthDeg: number;
}

export interface SeaEcho {
  /** Both Bragg lines together. */
  readonly sigma0: Backscatter;
  /** The lines lie at currentShiftHz ± braggHz. */
  readonly braggHz: number;
  readonly currentShiftHz: number;
  /** The approaching line, at positive Doppler, over the receding one. */
  readonly braggRatioDb: number;
}

/** σ₀ for sea states 0 to 10 as Saavedra (2020) lists it. From state 5 it exceeds what a sea can return. */
export const PUBLISHED_SIGMA0_DB = [-50, -42, -34, -26, -18, -10, -2, 6, 10, 15, 20] as const;

/** The middle of each WMO sea state's wave heights. The code ends at 9, "over 14 m". */
const WAVE_HEIGHT_M = [0, 0.05, 0.3, 0.875, 1.875, 3.25, 5, 7.5, 11.5, 16, 20];

/** Pierson and Moskowitz (1964) took the wind at 19.5 m. */
const WIND_AT_19_5_M_OVER_10_M = 1.026;
const PHILLIPS_CONSTANT = 0.0081;
/** The energy that runs against the wind, relative to that with it: −24 dB. */
const UPWIND_FLOOR = 0.004;
/** A flat calm still gets a finite number of decibels. */
const LEAST_SIGMA0 = 1e-12;

/** The wind that fully develops a sea state's waves: H = 0.21 U² / g. */
export function windSpeedOfSeaState(state: number): number {
  return Math.sqrt((WAVE_HEIGHT_M[state] * GRAVITY_M_PER_S2) / 0.21) / WIND_AT_19_5_M_OVER_10_M;
}

/** k⁴ × the Pierson–Moskowitz spectrum over the wavenumber plane, before it is shared among directions. */
function saturation(wavenumberPerM: number, windSpeedMPerS: number): number {
  const peakPerM = GRAVITY_M_PER_S2 / (WIND_AT_19_5_M_OVER_10_M * windSpeedMPerS) ** 2;
  return (PHILLIPS_CONSTANT / 2) * Math.exp(-0.74 * (peakPerM / wavenumberPerM) ** 2);
}

/** The share per radian of the waves that travel towards an azimuth: a cos⁴(θ/2) cardioid on a floor. */
function spreading(towardDeg: number, windFromDeg: number | undefined): number {
  if (windFromDeg === undefined) return 1 / (2 * Math.PI);
  const shape = UPWIND_FLOOR + (1 - UPWIND_FLOOR) * cosDeg((towardDeg - windFromDeg - 180) / 2) ** 4;
  return shape / (2 * Math.PI * (UPWIND_FLOOR + ((1 - UPWIND_FLOOR) * 3) / 8));
}

/** σ₀ = 2⁴π k⁴ g Σ S(±2k cos ψ), with g = (1 + cos²ψ)² for vertical and sin⁴ψ for horizontal polarisation. */
function firstOrderSigma0(
  sea: Sea,
  { frequencyHz, grazingDeg }: SeaLook,
  sharePerRadian: number,
): Backscatter {
  const cosGrazing = cosDeg(grazingDeg);
  const braggPerM = (4 * Math.PI * frequencyHz * cosGrazing) / (1000 * SPEED_OF_LIGHT_KM_PER_S);
  const level = (Math.PI * saturation(braggPerM, sea.windSpeedMPerS) * sharePerRadian) / cosGrazing ** 4;
  return {
    vertical: Math.max(level * (1 + cosGrazing ** 2) ** 2, LEAST_SIGMA0),
    horizontal: Math.max(level * sinDeg(grazingDeg) ** 4, LEAST_SIGMA0),
  };
}

export function seaEcho(sea: Sea, look: SeaLook): SeaEcho {
  const approaching = spreading(look.rayAzimuthDeg + 180, sea.windFromDeg);
  const receding = spreading(look.rayAzimuthDeg, sea.windFromDeg);
  const closingKmh = -3.6 * sea.currentMPerS * cosDeg(sea.currentTowardDeg - look.rayAzimuthDeg);
  return {
    sigma0: firstOrderSigma0(sea, look, approaching + receding),
    braggHz: braggFrequencyHz(look.frequencyHz, look.grazingDeg),
    currentShiftHz: speedToDopplerHz(closingKmh * cosDeg(look.grazingDeg), look.frequencyHz),
    braggRatioDb: 10 * Math.log10(approaching / receding),
  };
}
