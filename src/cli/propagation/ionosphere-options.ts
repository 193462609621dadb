/** The flags by which `iono` and `trace` choose an ionosphere. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../errors.ts';
import type { CsvRow } from '../../formats/csv-reader.ts';
import { DataFolder } from '../../formats/data-folder.ts';
import { readIonosphereGrid, readIonosphereProfiles } from '../../formats/ionosphere-tables.ts';
import { IONOSPHERE_MODELS, type IonosphereModel, loadIonosphere } from '../../formats/load-ionosphere.ts';
import type { GeoPoint } from '../../physics/geometry.ts';
import { hourOfDay } from '../../physics/ionosphere/calendar.ts';
import type { Climatology } from '../../physics/ionosphere/climatology.ts';
import { withDisturbance } from '../../physics/ionosphere/disturbance.ts';
import type { GriddedIonosphere } from '../../physics/ionosphere/grid.ts';
import type { Ionosphere } from '../../physics/ionosphere/ionosphere.ts';
import { dipoleField, type MagneticField, uniformField } from '../../physics/ionosphere/magnetic-field.ts';
import { chapmanLayer, quasiParabolicLayer } from '../../physics/ionosphere/stratified.ts';
import { checkWithin } from '../../physics/limits.ts';
import { parseNumber } from '../options.ts';
import { DATA_HELP, parseLatitudeFlag, parseLongitudeFlag, parseUtcFlag } from '../place-options.ts';

export interface IonosphereFlags {
  readonly utc?: Date;
  readonly lat?: number;
  readonly lon?: number;
  readonly model?: IonosphereModel;
  readonly data?: string;
  readonly rz12?: number;
  readonly fof2Mhz?: number;
  readonly hmf2Km?: number;
  readonly qp?: number[];
  readonly chapman?: number[];
  readonly profile?: string;
  readonly profileId?: string;
  readonly grid?: string;
  readonly tid?: number[];
  readonly field?: number[];
}

const MODEL_FLAGS = ['model', 'rz12', 'fof2Mhz', 'hmf2Km'];
const OTHER_SOURCES = ['qp', 'chapman', 'profile', 'grid'];

function listOption(flag: string, parts: string, description: string): Option {
  const count = parts.split(',').length;
  return new Option(`${flag} <${parts}>`, description).argParser((text) => {
    const numbers = text.split(',');
    if (numbers.length !== count) {
      throw new InvalidArgumentError(`Give ${count} numbers with commas between them.`);
    }
    return numbers.map(parseNumber);
  });
}

export function addIonosphereOptions(command: Command): Command {
  const source = (option: Option): Option =>
    option.conflicts([...MODEL_FLAGS, ...OTHER_SOURCES.filter((name) => name !== option.attributeName())]);
  return command
    .optionsGroup('Place and time:')
    .option('--utc <time>', 'such as 2010-06-15T15:00Z (default: now)', parseUtcFlag)
    .option('--lat <deg>', 'such as -42.28 or 42.28S', parseLatitudeFlag)
    .option('--lon <deg>', 'such as -63.4, 63.4W or 296.6', parseLongitudeFlag)
    .optionsGroup('Ionosphere:')
    .addOption(
      new Option('--model <name>', 'ursi if its files are installed, else builtin').choices(
        IONOSPHERE_MODELS,
      ),
    )
    .option('--data <dir>', DATA_HELP)
    .option('--rz12 <number>', 'smoothed sunspot number (default: from the index file)', parseNumber)
    .option('--fof2-mhz <mhz>', 'foF2 measured at the place; the model is scaled to it', parseNumber)
    .option('--hmf2-km <km>', 'hmF2 measured at the place', parseNumber)
    .addOption(
      source(
        listOption(
          '--qp',
          'mhz,km,km',
          'quasi-parabolic layer: critical frequency, peak height, semi-thickness',
        ),
      ),
    )
    .addOption(
      source(
        listOption('--chapman', 'mhz,km,km', 'Chapman layer: critical frequency, peak height, scale height'),
      ),
    )
    .addOption(source(new Option('--profile <csv>', 'a table of height_km and plasma_freq_mhz')))
    .option('--profile-id <id>', 'which profile, if the file has an id column')
    .addOption(
      source(new Option('--grid <csv>', 'a table of lat_deg, lon_deg, height_km and plasma_freq_mhz')),
    )
    .addOption(
      listOption('--tid', '%,km,min,deg', 'travelling disturbance: amplitude, wavelength, period, azimuth'),
    )
    .addOption(
      listOption('--field', 'nt,deg', 'a uniform magnetic field: strength, dip (default: IGRF or a dipole)'),
    );
}

export const isClimatology = (ionosphere: Ionosphere): ionosphere is Climatology =>
  'parametersAt' in ionosphere;

/** An ionosphere and where it is looked at from. */
export interface Setting {
  readonly ionosphere: Ionosphere;
  readonly point: GeoPoint;
  /** False for a layer or a profile that was given no place; `point` is then 0° N, 0° E. */
  readonly isPlaced: boolean;
  field(): MagneticField;
}

export const QP_COLUMNS = ['fc_mhz', 'hm_km', 'ym_km'];

/** The columns of cases that stand for flags. */
const FLAG_COLUMNS = {
  utc: 'utc',
  lat_deg: 'lat',
  lon_deg: 'lon',
  rz12: 'rz12',
  measured_foF2_mhz: 'fof2Mhz',
  measured_hmF2_km: 'hmf2Km',
  profile_id: 'profileId',
} as const;

export const SETTING_COLUMNS = Object.keys(FLAG_COLUMNS);

/** The flags that a row of cases overrides. */
function flagsIn(row: CsvRow, isLayerWanted: boolean): IonosphereFlags {
  const given = {
    utc: row.has('utc') ? row.utc('utc') : undefined,
    lat: row.has('lat_deg') ? row.latitudeDeg('lat_deg') : undefined,
    lon: row.has('lon_deg') ? row.longitudeDeg('lon_deg') : undefined,
    rz12: row.optionalNumber('rz12'),
    fof2Mhz: row.optionalNumber('measured_foF2_mhz'),
    hmf2Km: row.optionalNumber('measured_hmF2_km'),
    profileId: row.text('profile_id') || undefined,
    qp:
      isLayerWanted && QP_COLUMNS.some((column) => row.has(column))
        ? QP_COLUMNS.map((column) => row.number(column))
        : undefined,
  };
  return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
}

/** Reads each file once, keeps the last ionosphere for the next case, and prints each warning once. */
export class Settings {
  readonly warnings = new Set<string>();
  readonly #now = new Date(60_000 * Math.floor(Date.now() / 60_000));
  readonly #folder: DataFolder;
  readonly #profiles: ((id?: string) => Ionosphere) | undefined;
  readonly #grid: GriddedIonosphere | undefined;
  #last: { key: string; setting: Setting } | undefined;
  readonly #flags: IonosphereFlags;

  constructor(flags: IonosphereFlags) {
    this.#flags = flags;
    if (flags.profileId !== undefined && !flags.profile) {
      throw new InputError('--profile-id needs --profile.');
    }
    this.#folder = new DataFolder(flags.data);
    this.#profiles = flags.profile === undefined ? undefined : readIonosphereProfiles(flags.profile);
    this.#grid = flags.grid === undefined ? undefined : readIonosphereGrid(flags.grid);
  }

  get isSourceGiven(): boolean {
    return OTHER_SOURCES.some((name) => name in this.#flags);
  }

  for(row?: CsvRow): Setting {
    const overrides = row ? flagsIn(row, !this.isSourceGiven && !this.#flags.model) : {};
    for (const [column, flag] of Object.entries(FLAG_COLUMNS)) {
      this.warnIfOverridden(row, column, this.#flags[flag]);
    }
    const key = JSON.stringify(overrides);
    if (this.#last?.key !== key) this.#last = { key, setting: this.#build({ ...this.#flags, ...overrides }) };
    return this.#last.setting;
  }

  warn(message: string): void {
    if (!this.warnings.has(message)) console.error(message);
    this.warnings.add(message);
  }

  warnIfOverridden(row: CsvRow | undefined, column: string, flagValue: unknown): void {
    if (flagValue !== undefined && row?.has(column)) {
      this.warn(`Where the column ${column} has a value, it takes the place of the flag.`);
    }
  }

  warnIfOutsideGrid(point: GeoPoint): void {
    if (this.#grid?.covers(point) === false) {
      this.warn(`Outside ${this.#flags.grid}, the values at its edge are used.`);
    }
  }

  #build(flags: IonosphereFlags): Setting {
    const { lat, lon, tid, utc = this.#now } = flags;
    if ((lat === undefined) !== (lon === undefined)) {
      throw new InputError('a place needs both a latitude and a longitude.');
    }
    const isPlaced = lat !== undefined;
    const point = { latDeg: lat ?? 0, lonDeg: lon ?? 0 };
    const placed = (user: string): GeoPoint => {
      if (isPlaced) return point;
      throw new InputError(`${user} needs a place: give --lat and --lon.`);
    };
    const calm = this.#calm(flags, utc, placed);
    for (const warning of calm.provenance.warnings) this.warn(warning);
    const field = (): MagneticField => {
      if (flags.field) return uniformField(point, flags.field[0], flags.field[1]);
      placed('without --field, the magnetic field');
      return isClimatology(calm) ? calm.field : dipoleField();
    };
    if (!tid) return { ionosphere: calm, point, isPlaced, field };
    const [percent, wavelengthKm, periodMinutes, azimuthDeg] = tid;
    checkWithin("the disturbance's amplitude", percent, 0, 100, ' %');
    const elapsedS = flags.utc ? 3600 * hourOfDay(flags.utc) : 0;
    const wave = {
      origin: point,
      amplitude: percent / 100,
      wavelengthKm,
      periodS: 60 * periodMinutes,
      azimuthDeg,
      elapsedS,
    };
    return { ionosphere: withDisturbance(calm, wave), point, isPlaced, field };
  }

  #calm(flags: IonosphereFlags, time: Date, placed: (user: string) => GeoPoint): Ionosphere {
    const { qp, chapman, model, rz12, fof2Mhz: foF2Mhz, hmf2Km: hmF2Km } = flags;
    if (this.#profiles) return this.#profiles(flags.profileId);
    if (this.#grid) {
      this.warnIfOutsideGrid(placed('a grid'));
      return this.#grid;
    }
    if (chapman) {
      return chapmanLayer({ criticalMhz: chapman[0], peakHeightKm: chapman[1], scaleHeightKm: chapman[2] });
    }
    if (qp) return quasiParabolicLayer({ criticalMhz: qp[0], peakHeightKm: qp[1], semiThicknessKm: qp[2] });
    const point = placed('without --qp, --chapman or --profile, the ionosphere');
    return loadIonosphere({ time, model, rz12, data: this.#folder, measured: { point, foF2Mhz, hmF2Km } });
  }
}
