import { InputError } from '../errors.ts';
import type { DataFolder } from '../formats/data-folder.ts';
import { readIonosphereGrid, readIonosphereProfile } from '../formats/ionosphere-tables.ts';
import { defaultModel, loadIonosphere } from '../formats/load-ionosphere.ts';
import { loadNoiseMaps } from '../formats/load-noise.ts';
import { withDisturbance } from '../physics/ionosphere/disturbance.ts';
import type { Ionosphere } from '../physics/ionosphere/ionosphere.ts';
import type { Environment } from '../physics/link/scenario.ts';
import type { ScenarioFields } from './schema.ts';
import type { Setting } from './ships.ts';
import { placeOf } from './voyages.ts';

type IonosphereFields = ScenarioFields['ionosphere'];

function tableOf(
  { profile, grid }: IonosphereFields,
  { site, resolvePath, warn }: Setting,
): Ionosphere | undefined {
  if (grid === undefined) {
    return profile === undefined ? undefined : readIonosphereProfile(resolvePath(profile));
  }
  const table = readIonosphereGrid(resolvePath(grid));
  if (!table.covers(site)) warn(`The site lies outside ${grid}, where the values at its edge are used.`);
  return table;
}

/** A measurement or a table holds at every time; only the model follows the sun. */
export function environmentOf(
  fields: IonosphereFields,
  setting: Setting,
  data: DataFolder,
): (time: Date) => Environment {
  const { model = defaultModel(data), rz12, foF2Mhz, hmF2Km, ionosonde, disturbance } = fields;
  const isMeasured = (foF2Mhz ?? hmF2Km) !== undefined;
  if (ionosonde && !isMeasured) throw new InputError('an ionosonde needs a reading: foF2Mhz or hmF2Km.');
  const measured = isMeasured
    ? { point: ionosonde ? placeOf(ionosonde) : setting.site, foF2Mhz, hmF2Km }
    : undefined;
  const table = tableOf(fields, setting);
  const disturbed = (calm: Ionosphere, time: Date): Ionosphere => {
    if (!disturbance) return calm;
    const { amplitudePercent, wavelengthKm, periodS, towardDeg } = disturbance;
    const wave = { amplitude: amplitudePercent / 100, wavelengthKm, periodS, azimuthDeg: towardDeg };
    return withDisturbance(calm, { ...wave, origin: setting.site, elapsedS: (+time - +setting.time) / 1000 });
  };
  return (time) => {
    const climatology = loadIonosphere({ model, data, time, rz12, measured });
    const noiseMaps = loadNoiseMaps(data, time.getUTCMonth() + 1);
    return { ionosphere: disturbed(table ?? climatology, time), climatology, noiseMaps };
  };
}
