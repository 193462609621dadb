/** Ship tracks from a CSV of time, latitude and longitude, such as an AIS export. */
import { group } from 'd3-array';
import { InputError } from '../errors.ts';
import { type GeoPoint, greatCircleDistanceKm } from '../physics/geometry.ts';
import { type CsvRow, readCsv } from './csv-reader.ts';

export interface TimedFix extends GeoPoint {
  readonly time: Date;
}

export interface Track {
  /** Empty if the file has no such column. */
  readonly mmsi: string;
  readonly name: string;
  /** At ascending times. */
  readonly fixes: readonly TimedFix[];
}

const COLUMNS = {
  required: ['time', 'lat_deg', 'lon_deg'],
  optional: ['date', 'mmsi', 'name'],
  aliases: {
    time: [
      'utc',
      'timestamp',
      'datetime',
      'basedatetime',
      'time_utc',
      'timestamp_utc',
      'date_time_utc',
      'tstamp',
    ],
    lat_deg: ['lat', 'latitude', 'latitude_deg'],
    lon_deg: ['lon', 'long', 'lng', 'longitude', 'longitude_deg'],
    name: ['vessel_name', 'ship_name'],
  },
};

/** No ship is this fast, so a fix that needs it is a bad position or belongs to another ship. */
const IMPOSSIBLE_SPEED_KMH = 200;

/** AIS sends latitude 91 and longitude 181 when it has no position, and data frames write NaN. */
const hasPosition = (row: CsvRow): boolean =>
  row.has('lat_deg') && row.has('lon_deg') && !/^(91([.,]0*)?|nan)$/i.test(row.text('lat_deg'));

function timeOf(row: CsvRow): Date {
  const text = row.text('time');
  // Unix time, in seconds or in milliseconds.
  if (/^\d{9,10}(\.\d+)?$/.test(text)) return new Date(1000 * Number(text));
  if (/^\d{13}$/.test(text)) return new Date(Number(text));
  const isClockOnly = /^\d\d?:/.test(text) && row.has('date');
  return row.utc('time', isClockOnly ? 'date' : undefined);
}

/** Spreadsheets take an MMSI for a number, and write it as one. */
function mmsiOf(row: CsvRow): string {
  const text = row.text('mmsi');
  if (/^\d[.,]\d{0,7}E\+0?8$/i.test(text)) {
    throw row.error(
      `${text} has lost digits, so ships cannot be told apart. Format the column as text.`,
      'mmsi',
    );
  }
  return /^(\d{3})[\s.,]?(\d{3})[\s.,]?(\d{3})([.,]0+)?$/.exec(text)?.slice(1, 4).join('') ?? text;
}

function trackOf(mmsi: string, rows: readonly CsvRow[], warn: (message: string) => void): Track {
  const fixes = rows
    .map((row) => ({
      row,
      time: timeOf(row),
      latDeg: row.latitudeDeg('lat_deg'),
      lonDeg: row.longitudeDeg('lon_deg'),
    }))
    .sort((a, b) => +a.time - +b.time)
    // Several receivers often report the same message.
    .filter((fix, index, all) => index === 0 || +fix.time > +all[index - 1].time);
  const speedKmh = (index: number): number =>
    (3.6e6 * greatCircleDistanceKm(fixes[index - 1], fixes[index])) /
    (+fixes[index].time - +fixes[index - 1].time);
  const jump = fixes.findIndex((_, index) => index > 0 && speedKmh(index) > IMPOSSIBLE_SPEED_KMH);
  if (jump > 0) {
    warn(
      fixes[jump].row.error(`the ship would need ${Math.round(speedKmh(jump))} km/h to reach this fix.`)
        .message,
    );
  }
  // A name is printed in tables, where a control character would break the line or steer the terminal.
  const name = (rows.find((row) => row.has('name'))?.text('name') ?? mmsi).replace(/\p{Cc}+/gu, ' ');
  return { mmsi, name, fixes: fixes.map(({ time, latDeg, lonDeg }) => ({ time, latDeg, lonDeg })) };
}

/** A track for each MMSI, in the order in which they first appear. Rows may come in any order. */
export function readTracks(path: string, warn: (message: string) => void): Track[] {
  const { rows } = readCsv(path, COLUMNS);
  const placed = rows.filter(hasPosition);
  if (placed.length === 0) throw new InputError(`${path}: it has no row with a position.`);
  if (placed.length < rows.length) {
    warn(`${path}: rows with no position are left out: ${rows.length - placed.length}.`);
  }
  return [...group(placed, mmsiOf)].map(([mmsi, own]) => trackOf(mmsi, own, warn));
}
