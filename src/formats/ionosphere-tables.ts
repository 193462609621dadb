/** Users' profiles, three-dimensional grids and collision profiles, from CSV. */
import { basename } from 'node:path';
import { group, maxIndex } from 'd3-array';
import { InputError } from '../errors.ts';
import { wrap360 } from '../physics/geometry.ts';
import { type GriddedIonosphere, griddedIonosphere } from '../physics/ionosphere/grid.ts';
import { DENSITY_PER_SQUARE_MHZ, type Ionosphere } from '../physics/ionosphere/ionosphere.ts';
import { HIGHEST_PLASMA_MHZ, tabulatedProfile } from '../physics/ionosphere/stratified.ts';
import { type CollisionProfile, tabulatedCollisions } from '../physics/rays/collisions.ts';
import { suggestName } from '../suggest.ts';
import { PLACE_ALIASES } from './coordinates.ts';
import { type CsvRow, readCsv } from './csv-reader.ts';

const HEIGHT = 'height_km';
const FREQUENCY = 'plasma_freq_mhz';
const DENSITY = 'electron_density_m3';
const ALIASES = {
  ...PLACE_ALIASES,
  [HEIGHT]: ['altitude_km', 'alt_km'],
  [FREQUENCY]: ['plasma_frequency_mhz'],
  [DENSITY]: ['ne_m3'],
};

/** Far above any profile, and far under the numbers of one that is given in metres. */
const HIGHEST_ROW_KM = 40_000;

const heightOf = (row: CsvRow): number => row.number(HEIGHT, { minimum: 0, maximum: HIGHEST_ROW_KM });

function plasmaFrequencyOf(row: CsvRow): number {
  if (row.has(FREQUENCY) || !row.has(DENSITY)) {
    return row.number(FREQUENCY, { minimum: 0, maximum: HIGHEST_PLASMA_MHZ });
  }
  return Math.sqrt(row.number(DENSITY, { minimum: 0 }) / DENSITY_PER_SQUARE_MHZ);
}

function readPlasmaRows(path: string, required: string[], optional: string[] = []): readonly CsvRow[] {
  const { columns, rows } = readCsv(path, {
    required,
    optional: [FREQUENCY, DENSITY, ...optional],
    aliases: ALIASES,
  });
  if (rows.length === 0) throw new InputError(`${path}: there are no rows below the header.`);
  if (columns.includes(FREQUENCY) || columns.includes(DENSITY)) return rows;
  throw new InputError(`${path}: there is no column ${FREQUENCY} or ${DENSITY}.`);
}

function namingFile<Result>(path: string, build: () => Result): Result {
  try {
    return build();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

function sortedByHeight(rows: readonly CsvRow[]): { heightsKm: number[]; sorted: CsvRow[] } {
  const entries = rows
    .map((row) => ({ row, heightKm: heightOf(row) }))
    .sort((a, b) => a.heightKm - b.heightKm);
  const repeat = entries.findIndex(({ heightKm }, i) => heightKm === entries[i - 1]?.heightKm);
  if (repeat > 0) {
    const { row, heightKm } = entries[repeat];
    throw row.error(`${heightKm} km is also on line ${entries[repeat - 1].row.line}.`, HEIGHT);
  }
  return { heightsKm: entries.map(({ heightKm }) => heightKm), sorted: entries.map(({ row }) => row) };
}

/** A file may hold several profiles, told apart by an `id` column. The result picks one by its id. */
export function readIonosphereProfiles(path: string): (id?: string) => Ionosphere {
  const rows = readPlasmaRows(path, [HEIGHT], ['id']);
  const byId = group(rows, (row) => row.text('id'));
  // Ids that never repeat number the rows; they do not name profiles.
  const profiles = [...(byId.size === rows.length ? [['', rows] as const] : byId)].map(([id, members]) => {
    const { heightsKm, sorted } = sortedByHeight(members);
    const table = {
      heightsKm,
      plasmaFrequenciesMhz: sorted.map(plasmaFrequencyOf),
      name: id || basename(path),
    };
    return { id, ionosphere: namingFile(path, () => tabulatedProfile(table)) };
  });
  const ids = profiles.map(({ id }) => id);
  return (id) => {
    const found = profiles.find((profile) => profile.id === id);
    if (found) return found.ionosphere;
    if (profiles.length === 1) {
      const [{ ionosphere }] = profiles;
      const warnings =
        id && ids[0] ? [`${path} has no profile "${id}"; its only one, ${ids[0]}, is used.`] : [];
      return { ...ionosphere, provenance: { ...ionosphere.provenance, warnings } };
    }
    if (id) {
      throw new InputError(
        `${path}: there is no profile "${id}". ${suggestName(id, ids, 'See its id column.')}`,
      );
    }
    throw new InputError(
      `${path}: it holds ${ids.length} profiles. Choose one by its id, such as --profile-id ${ids[0]}.`,
    );
  };
}

/** Columns height_km, and plasma_freq_mhz or electron_density_m3. */
export function readIonosphereProfile(path: string, id?: string): Ionosphere {
  return readIonosphereProfiles(path)(id);
}

const distinctSorted = (values: readonly number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

/** A grid starts after the widest gap in its longitudes, wherever the date line or Greenwich may lie. */
function unwrapLongitudes(longitudesDeg: readonly number[]): number[] {
  const ring = distinctSorted(longitudesDeg.map(wrap360));
  const startDeg = ring[maxIndex(ring, (lonDeg, i) => wrap360(lonDeg - (ring.at(i - 1) ?? 0)))];
  return longitudesDeg.map(wrap360).map((lonDeg) => (lonDeg < startDeg ? lonDeg + 360 : lonDeg));
}

/** A profile's columns with lat_deg and lon_deg: a row for every point of the grid, in any order. */
export function readIonosphereGrid(path: string): GriddedIonosphere {
  const rows = readPlasmaRows(path, ['lat_deg', 'lon_deg', HEIGHT]);
  const coordinates = [
    rows.map((row) => row.latitudeDeg('lat_deg')),
    unwrapLongitudes(rows.map((row) => row.longitudeDeg('lon_deg'))),
    rows.map(heightOf),
  ];
  const axes = coordinates.map(distinctSorted);
  const [latitudesDeg, longitudesDeg, heightsKm] = axes;
  const places = axes.map((axis) => new Map(axis.map((value, index) => [value, index])));
  const values = new Map<number, number>();
  rows.forEach((row, i) => {
    const index = places.reduce(
      (sum, place, axis) => sum * place.size + (place.get(coordinates[axis][i]) ?? 0),
      0,
    );
    const frequencyMhz = plasmaFrequencyOf(row);
    // A grid of the whole Earth often lists both −180° and 180°.
    if ((values.get(index) ?? frequencyMhz) !== frequencyMhz) {
      throw row.error('an earlier row gives this point another value.');
    }
    values.set(index, frequencyMhz);
  });
  if (values.size < latitudesDeg.length * longitudesDeg.length * heightsKm.length) {
    throw new InputError(
      `${path}: ${values.size} points do not fill a grid of ${latitudesDeg.length} latitudes, ${longitudesDeg.length} longitudes and ${heightsKm.length} heights. Every combination needs a row.`,
    );
  }
  const plasmaFrequenciesMhz = Float64Array.from(
    { length: values.size },
    (_, index) => values.get(index) ?? 0,
  );
  return namingFile(path, () =>
    griddedIonosphere({ latitudesDeg, longitudesDeg, heightsKm, plasmaFrequenciesMhz, name: basename(path) }),
  );
}

/** Columns height_km and collision_freq_hz. */
export function readCollisionProfile(path: string): CollisionProfile {
  const { rows } = readCsv(path, { required: [HEIGHT, 'collision_freq_hz'], aliases: ALIASES });
  const { heightsKm, sorted } = sortedByHeight(rows);
  const ratesPerS = sorted.map((row) => row.number('collision_freq_hz', { above: 0 }));
  return namingFile(path, () => tabulatedCollisions(heightsKm, ratesPerS));
}
