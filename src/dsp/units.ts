export const SPEED_OF_LIGHT_KM_PER_S = 299_792.458;
export const BOLTZMANN_J_PER_K = 1.380649e-23;
export const REFERENCE_TEMPERATURE_K = 290;
export const GRAVITY_M_PER_S2 = 9.80665;

export const dbToPowerRatio = (db: number): number => 10 ** (db / 10);
export const dbToAmplitudeRatio = (db: number): number => 10 ** (db / 20);
export const powerRatioToDb = (ratio: number): number => 10 * Math.log10(ratio);
export const dbmToWatts = (powerDbm: number): number => dbToPowerRatio(powerDbm - 30);
export const wattsToDbm = (powerW: number): number => powerRatioToDb(powerW) + 30;

export const degreesToRadians = (angleDeg: number): number => (angleDeg * Math.PI) / 180;

export const roundTripToRangeKm = (delayS: number): number => (SPEED_OF_LIGHT_KM_PER_S * delayS) / 2;
export const rangeToRoundTripS = (rangeKm: number): number => (2 * rangeKm) / SPEED_OF_LIGHT_KM_PER_S;

/** f = 2v/λ. Approaching is positive. */
export function speedToDopplerHz(radialSpeedKmh: number, carrierHz: number): number {
  return (2 * (radialSpeedKmh / 3600) * carrierHz) / SPEED_OF_LIGHT_KM_PER_S;
}

export function dopplerToSpeedKmh(dopplerHz: number, carrierHz: number): number {
  return dopplerHz / speedToDopplerHz(1, carrierHz);
}

/** Doppler of the deep-water wave half a radio wavelength long: √(g cos ψ / πλ). */
export function braggFrequencyHz(carrierHz: number, grazingDeg = 0): number {
  const wavelengthM = (1000 * SPEED_OF_LIGHT_KM_PER_S) / carrierHz;
  return Math.sqrt((GRAVITY_M_PER_S2 * Math.cos(degreesToRadians(grazingDeg))) / (Math.PI * wavelengthM));
}
