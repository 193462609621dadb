import {
  builtinIonosphere,
  type Climatology,
  type ClimatologyOptions,
  type IriCoefficients,
  iriIonosphere,
} from '../physics/ionosphere/climatology.ts';
import { DATA_FILES, DataFolder, MONTHS } from './data-folder.ts';
import { parseIgrf } from './igrf-coefficients.ts';
import { parseCcirMaps, parseIndexTable, parseUrsiMap } from './iri-coefficients.ts';

export const IONOSPHERE_MODELS = ['builtin', 'ursi', 'ccir'] as const;
export type IonosphereModel = (typeof IONOSPHERE_MODELS)[number];

export interface IonosphereRequest extends Omit<ClimatologyOptions, 'indexTable'> {
  /** By default IRI if the data folder has its maps, and else the built-in model. */
  readonly model?: IonosphereModel;
  /** The folder of coefficient files; by default SKYWAVE_DATA, or else the per-user folder. */
  readonly data?: DataFolder | string;
}

function coefficientsIn(folder: DataFolder, maps: 'ursi' | 'ccir'): IriCoefficients {
  const ccir = (month: number): ReturnType<typeof parseCcirMaps> =>
    folder.read(DATA_FILES.map('ccir', month), parseCcirMaps);
  return {
    maps,
    foF2: (month) =>
      (maps === 'ccir' ? ccir(month) : folder.read(DATA_FILES.map(maps, month), parseUrsiMap)).foF2,
    m3000F2: (month) => ccir(month).m3000F2,
    igrf: folder.read(DATA_FILES.igrf, parseIgrf),
  };
}

/** One map is enough to choose IRI: a missing month is then a fault to report, not a reason to change model. */
export function defaultModel(folder: DataFolder): IonosphereModel {
  const hasMaps = (maps: 'ursi' | 'ccir'): boolean =>
    MONTHS.some((month) => folder.has(DATA_FILES.map(maps, month)));
  return (['ursi', 'ccir'] as const).find(hasMaps) ?? 'builtin';
}

/** The ionosphere at a time, from whatever coefficient files there are. Its `provenance` says what was used. */
export function loadIonosphere({ model, data, ...request }: IonosphereRequest): Climatology {
  const folder = data instanceof DataFolder ? data : new DataFolder(data);
  const chosen = model ?? defaultModel(folder);
  const isIndexWanted = request.rz12 === undefined || chosen !== 'builtin';
  const indexTable =
    isIndexWanted && folder.has(DATA_FILES.indices)
      ? folder.read(DATA_FILES.indices, parseIndexTable)
      : undefined;
  if (chosen !== 'builtin') return iriIonosphere(coefficientsIn(folder, chosen), { ...request, indexTable });
  const builtin = builtinIonosphere({ ...request, indexTable });
  if (model) return builtin;
  const fallback = `Using the built-in ionosphere: ${folder.path} has no IRI files. "skywave data install" fetches them.`;
  return {
    ...builtin,
    provenance: { ...builtin.provenance, warnings: [fallback, ...builtin.provenance.warnings] },
  };
}
