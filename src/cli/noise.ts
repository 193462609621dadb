import { type Command, Option } from 'commander';
import { wattsToDbm } from '../dsp/units.ts';
import { InputError } from '../errors.ts';
import { formatPoint, PLACE_ALIASES } from '../formats/coordinates.ts';
import type { CsvRow } from '../formats/csv-reader.ts';
import { DataFolder } from '../formats/data-folder.ts';
import { loadNoiseMaps, noiseFitWarning } from '../formats/load-noise.ts';
import { hourOfDay } from '../physics/ionosphere/calendar.ts';
import { checkWithin } from '../physics/limits.ts';
import {
  MAN_MADE_CATEGORIES,
  type ManMadeCategory,
  NOISE_FIT_BAND_HZ,
  type NoiseCase,
  noiseDensityWPerHz,
  type RadioNoise,
  radioNoise,
} from '../physics/noise.ts';
import { rounded } from '../quantities.ts';
import { type CaseResult, printCases } from './cases.ts';
import { integerParser, parseNumber, parsePositive } from './options.ts';
import { DATA_HELP, parseLatitudeFlag, parseLongitudeFlag, parseUtcFlag } from './place-options.ts';
import { formatFacts } from './propagation/output.ts';
import { formatTable } from './table.ts';

interface NoiseFlags {
  readonly utc?: Date;
  readonly month?: number;
  readonly hourUt?: number;
  readonly lat?: number;
  readonly lon?: number;
  readonly freqMhz?: number;
  readonly manMade?: ManMadeCategory;
  readonly bandwidthHz?: number;
  readonly model?: RadioNoise['model'];
  readonly data?: string;
  readonly cases?: string;
  readonly json?: boolean;
}

const SOURCES = {
  atmospheric: 'Atmospheric',
  manMade: 'Man-made',
  galactic: 'Galactic',
  total: 'Total',
} as const;
const SOURCE_NAMES = Object.keys(SOURCES) as (keyof typeof SOURCES)[];
const MODEL_NAMES = {
  p372: 'ITU-R P.372',
  builtin: 'ITU-R P.372, with the built-in fit for atmospheric noise',
};

/** Works out cases, and gives each warning once. */
function evaluator({ data, model }: NoiseFlags): (at: NoiseCase) => RadioNoise {
  const folder = new DataFolder(data);
  const warned = new Set<string>();
  const warn = (message: string): void => {
    if (!warned.has(message)) console.error(`warning: ${message}`);
    warned.add(message);
  };
  return (at) => {
    checkWithin('the frequency', at.frequencyHz / 1e6, 0.01, 30, ' MHz');
    checkWithin('the hour', at.hourUt, 0, 24);
    const maps = model === 'builtin' ? undefined : loadNoiseMaps(folder, at.month);
    if (!maps && model === 'p372') {
      throw new InputError(`${folder.path} has no ITU files. Fetch them with "skywave data install".`);
    }
    if (!maps && !model) warn(noiseFitWarning(folder));
    if (!maps && at.frequencyHz < NOISE_FIT_BAND_HZ[0]) {
      warn('Below 2 MHz the built-in fit keeps its value at 2 MHz, which is too low.');
    }
    return radioNoise(at, maps);
  };
}

function timeOf({ utc, month, hourUt }: NoiseFlags): { month?: number; hourUt?: number } {
  return utc ? { month: utc.getUTCMonth() + 1, hourUt: hourOfDay(utc) } : { month, hourUt };
}

function powerDbm({ total }: RadioNoise, bandwidthHz: number): number {
  return wattsToDbm(noiseDensityWPerHz(total.medianDb) * bandwidthHz);
}

/** A flag stands in for a column that the file lacks, or for an empty cell. */
function caseIn(row: CsvRow, flags: NoiseFlags): NoiseCase {
  const cell = <Value>(column: string, flag: Value | undefined, read: (column: string) => Value): Value =>
    row.has(column) || flag === undefined ? read(column) : flag;
  const { month, hourUt } = timeOf(flags);
  return {
    month: cell('month', month, (column) => row.number(column, { integer: true, minimum: 1, maximum: 12 })),
    hourUt: cell('hour_ut', hourUt, (column) => row.number(column)),
    latDeg: cell('lat_deg', flags.lat, (column) => row.latitudeDeg(column)),
    lonDeg: cell('lon_deg', flags.lon, (column) => row.longitudeDeg(column)),
    frequencyHz: 1e6 * cell('freq_mhz', flags.freqMhz, (column) => row.number(column)),
    manMade: cell('manmade_category', flags.manMade, (column) => row.choice(column, MAN_MADE_CATEGORIES)),
  };
}

function printNoiseCases(path: string, flags: NoiseFlags): void {
  const evaluate = evaluator(flags);
  const { month, hourUt } = timeOf(flags);
  const flagOf = {
    month,
    hour_ut: hourUt,
    lat_deg: flags.lat,
    lon_deg: flags.lon,
    freq_mhz: flags.freqMhz,
    manmade_category: flags.manMade,
  };
  const columns = (isFlagged: boolean): string[] =>
    Object.entries(flagOf).flatMap(([column, flag]) => ((flag !== undefined) === isFlagged ? column : []));
  const aliases = {
    ...PLACE_ALIASES,
    hour_ut: ['hour', 'hour_utc'],
    freq_mhz: ['frequency_mhz'],
    manmade_category: ['manmade', 'category'],
  };
  printCases(path, { required: columns(false), optional: columns(true), aliases }, (row): CaseResult => {
    const at = caseIn(row, flags);
    const noise = evaluate(at);
    const levels = SOURCE_NAMES.flatMap((source) => {
      const { medianDb, upperDecileDb, lowerDecileDb } = noise[source];
      const parts = { fa: medianDb, du: upperDecileDb, dl: lowerDecileDb };
      return Object.entries(parts).map(([part, db]) => [
        `${source.toLowerCase()}_${part}_db`,
        rounded(db, 3),
      ]);
    });
    return {
      month: at.month,
      hour_ut: at.hourUt,
      lat_deg: at.latDeg,
      lon_deg: at.lonDeg,
      freq_mhz: rounded(at.frequencyHz / 1e6, 6),
      manmade_category: at.manMade,
      model: noise.model,
      ...Object.fromEntries(levels),
      ...(flags.bandwidthHz && { noise_power_dbm: rounded(powerDbm(noise, flags.bandwidthHz), 3) }),
    };
  });
}

function showOne(flags: NoiseFlags): void {
  const { lat, lon, freqMhz, bandwidthHz, manMade = 'rural' } = flags;
  if (lat === undefined || lon === undefined || freqMhz === undefined) {
    throw new InputError('noise needs --lat, --lon and --freq-mhz, or --cases.');
  }
  const now = new Date();
  const { month = now.getUTCMonth() + 1, hourUt = now.getUTCHours() } = timeOf(flags);
  const at = { month, hourUt, latDeg: lat, lonDeg: lon, frequencyHz: 1e6 * freqMhz, manMade };
  const noise = evaluator(flags)(at);
  const densityDbmPerHz = powerDbm(noise, 1);
  const noisePowerDbm = bandwidthHz && powerDbm(noise, bandwidthHz);
  if (flags.json) {
    const { manMade: manMadeCategory, ...where } = at;
    console.log(
      JSON.stringify(
        { version: 1, ...where, manMadeCategory, ...noise, densityDbmPerHz, bandwidthHz, noisePowerDbm },
        null,
        2,
      ),
    );
    return;
  }
  const facts = formatFacts([
    ['Model', MODEL_NAMES[noise.model]],
    ['Place', `${formatPoint(at)}, ${manMade}`],
    ['Time', `month ${month}, ${Number(hourUt.toFixed(2))} h UT`],
    ['Frequency', `${freqMhz} MHz`],
    ['Median density', `${densityDbmPerHz.toFixed(1)} dBm/Hz`],
    ...(noisePowerDbm
      ? [['Median power', `${noisePowerDbm.toFixed(1)} dBm in ${bandwidthHz} Hz`] as const]
      : []),
  ]);
  const rows = SOURCE_NAMES.map((source) => {
    const { medianDb, upperDecileDb, lowerDecileDb } = noise[source];
    return [
      SOURCES[source],
      medianDb.toFixed(1),
      `+${upperDecileDb.toFixed(1)}`,
      `-${lowerDecileDb.toFixed(1)}`,
    ];
  });
  console.log(
    `${facts}\n\n${formatTable(['dB above kT₀b', 'Median', 'Upper decile', 'Lower decile'], rows)}`,
  );
}

export function register(command: Command): void {
  command
    .addOption(
      new Option('--utc <time>', 'such as 2010-06-15T15:00Z (default: now)')
        .argParser(parseUtcFlag)
        .conflicts(['month', 'hourUt']),
    )
    .option('--month <1-12>', 'with --hour-ut, in place of --utc', integerParser(1, 12))
    .option('--hour-ut <hours>', 'from 0 to 24', parseNumber)
    .option('--lat <deg>', 'such as -42.28 or 42.28S', parseLatitudeFlag)
    .option('--lon <deg>', 'such as -63.4, 63.4W or 296.6', parseLongitudeFlag)
    .option('--freq-mhz <mhz>', 'up to 30', parsePositive)
    .addOption(
      new Option('--man-made <category>', 'the surroundings (default: rural)').choices(MAN_MADE_CATEGORIES),
    )
    .option('--bandwidth-hz <hz>', 'also give the noise power in this bandwidth', parsePositive)
    .addOption(
      new Option('--model <name>', 'p372 if its files are installed, else builtin').choices(
        Object.keys(MODEL_NAMES),
      ),
    )
    .option('--data <dir>', DATA_HELP)
    .addOption(
      new Option(
        '--cases <csv>',
        'a row of CSV for each row of month, hour_ut, lat_deg, lon_deg, freq_mhz and manmade_category',
      ).conflicts('json'),
    )
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      '\nExample:\n  skywave noise --utc 2010-06-15T15:00Z --lat 42.28S --lon 63.4W --freq-mhz 6 --bandwidth-hz 10e3',
    )
    .action((flags: NoiseFlags) =>
      flags.cases === undefined ? showOne(flags) : printNoiseCases(flags.cases, flags),
    );
}
