import type { NoiseCoefficients } from '../physics/noise.ts';
import { DATA_FILES, type DataFolder, MONTHS } from './data-folder.ts';
import { parseItuCoefficients } from './itu-coefficients.ts';

/** Undefined if the folder has no noise maps at all. With some, a missing month is a fault to report. */
export function loadNoiseMaps(folder: DataFolder, month: number): NoiseCoefficients | undefined {
  if (![month, ...MONTHS].some((any) => folder.has(DATA_FILES.noise(any)))) return undefined;
  return folder.read(DATA_FILES.noise(month), (text, path) => parseItuCoefficients(text, path, month));
}

export function noiseFitWarning(folder: DataFolder): string {
  return `Using the built-in fit for atmospheric noise: ${folder.path} has no ITU files. "skywave data install" fetches them.`;
}
