/** From the ships of a scenario file to ships that sail. */
import { dbToPowerRatio } from '../dsp/units.ts';
import { InputError } from '../errors.ts';
import { readCrossSectionFile, readVessel, VESSEL_TYPES } from '../formats/cross-section-file.ts';
import { formatUtc } from '../formats/dates.ts';
import { readTracks, type Track } from '../formats/track-csv.ts';
import { crossSectionLookUp } from '../physics/cross-section.ts';
import { type Ship, trackedVoyage } from '../physics/link/ship.ts';
import { backscatterSeen, type Polarisation } from '../physics/polarisation.ts';
import { remembered } from '../remembered.ts';
import { suggestName } from '../suggest.ts';
import type { ShipFields } from './fields/ship.ts';
import { type Origin, voyageOf } from './voyages.ts';

/** What a ship's fields are read against. */
export interface Setting extends Origin {
  readonly time: Date;
  readonly polarisation: Polarisation;
  resolvePath(path: string): string;
  warn(message: string): void;
}

/** The image in the sea doubles the field on the way in and again on the way out. */
const GROUND_WAVE_TO_SKY_WAVE = 16;

const vesselTable = remembered(readVessel);

function scatteringOf(fields: ShipFields, setting: Setting): Pick<Ship, 'crossSection' | 'table'> {
  const { type, rcsDbsm, rcsFile } = fields;
  const factor = fields.rcsConvention === 'ground-wave' ? GROUND_WAVE_TO_SKY_WAVE : 1;
  if (rcsDbsm !== undefined) {
    // Shared so that the wave meets exactly this value, whatever its polarisation.
    const each =
      (factor * dbToPowerRatio(rcsDbsm)) /
      backscatterSeen(setting.polarisation, { vertical: 1, horizontal: 1 });
    return { crossSection: () => ({ vertical: each, horizontal: each }) };
  }
  const table = type ? vesselTable(type) : rcsFile && readCrossSectionFile(setting.resolvePath(rcsFile));
  if (!table) {
    throw new InputError(`it has no size. Give a type (${VESSEL_TYPES.join(' or ')}), rcsDbsm or rcsFile.`);
  }
  const { sent } = setting.polarisation;
  if (
    backscatterSeen(setting.polarisation, {
      vertical: table.vertical ? 1 : 0,
      horizontal: table.horizontal ? 1 : 0,
    }) === 0
  ) {
    throw new InputError(
      `${rcsFile} has no ${sent} values, and without Faraday rotation no others reach the ship.`,
    );
  }
  const lookUp = crossSectionLookUp(table);
  return {
    table,
    crossSection: (look) => {
      const { vertical, horizontal } = lookUp(look);
      return { vertical: factor * vertical, horizontal: factor * horizontal };
    },
  };
}

function tracksOf(file: string, mmsi: ShipFields['mmsi'], { time, resolvePath, warn }: Setting): Track[] {
  const all = readTracks(resolvePath(file), warn);
  const chosen = all.filter(
    (track) => mmsi === undefined || Number(track.mmsi) === Number(mmsi) || track.mmsi === mmsi,
  );
  if (chosen.length === 0) {
    const known = all.map((track) => track.mmsi).filter(Boolean);
    throw new InputError(
      `${file} has no MMSI ${mmsi}. ${suggestName(String(mmsi), known, 'Check its mmsi column.')}`,
    );
  }
  const tracks = chosen.filter(({ fixes }) => fixes.length > 1);
  if (tracks.length === 0) throw new InputError(`${file}: a track needs positions at two times or more.`);
  if (tracks.length < chosen.length) {
    warn(`${file}: ships with one position are left out: ${chosen.length - tracks.length}.`);
  }
  const first = new Date(tracks.reduce((ms, { fixes }) => Math.min(ms, +fixes[0].time), Infinity));
  const last = new Date(
    tracks.reduce((ms, { fixes }) => Math.max(ms, +fixes[fixes.length - 1].time), -Infinity),
  );
  if (time < first || time > last) {
    warn(
      `${file} runs from ${formatUtc(first)} to ${formatUtc(last)}, so it has no ship at ${formatUtc(time)}.`,
    );
  }
  return tracks;
}

/** One ship, or one for each MMSI of a track file. */
export function shipsOf(fields: ShipFields, index: number, setting: Setting): Ship[] {
  const common = { ...scatteringOf(fields, setting), fluctuation: fields.fluctuation };
  const unnamed = `ship ${index + 1}`;
  if (fields.track === undefined) {
    return [{ ...common, name: fields.name ?? unnamed, voyage: voyageOf(fields, setting) }];
  }
  return tracksOf(fields.track, fields.mmsi, setting).map(({ name, fixes }, _, tracks) => ({
    ...common,
    name:
      (tracks.length > 1 ? [fields.name, name].filter(Boolean).join(' ') : (fields.name ?? name)) || unnamed,
    voyage: trackedVoyage(
      fixes.map(({ time, ...place }) => ({ ...place, elapsedS: (+time - +setting.time) / 1000 })),
    ),
  }));
}

/** Results tell ships apart by name, so a repeated one gains a number. */
export function withDistinctNames(ships: readonly Ship[]): Ship[] {
  const counts = new Map<string, number>();
  return ships.map((ship) => {
    const count = (counts.get(ship.name) ?? 0) + 1;
    counts.set(ship.name, count);
    return count === 1 ? ship : { ...ship, name: `${ship.name} (${count})` };
  });
}
