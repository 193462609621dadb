import { type Command, InvalidArgumentError, Option } from 'commander';
import { range } from 'd3-array';
import { InputError } from '../errors.ts';
import { PLACE_ALIASES } from '../formats/coordinates.ts';
import type { CsvRow } from '../formats/csv-reader.ts';
import { readCollisionProfile } from '../formats/ionosphere-tables.ts';
import type { Wave, WaveMode } from '../physics/rays/ray.ts';
import { MOST_HOPS, traceRay } from '../physics/rays/tracer.ts';
import { printCases } from './cases.ts';
import { integerParser, parseNumber, parsePositive } from './options.ts';
import { parseLatitudeFlag, parseLongitudeFlag } from './place-options.ts';
import {
  addIonosphereOptions,
  type IonosphereFlags,
  QP_COLUMNS,
  SETTING_COLUMNS,
  type Setting,
  Settings,
} from './propagation/ionosphere-options.ts';
import {
  addOutputOptions,
  formatFacts,
  type OutputFlags,
  provenanceColumns,
  saveReport,
  settingFacts,
  settingJson,
} from './propagation/output.ts';
import { type Aim, fanSurvey, linkSurvey, targetOf } from './propagation/ray-surveys.ts';
import { pathRows, rayColumns, rayTable } from './propagation/ray-tables.ts';
import { formatTable } from './table.ts';

interface TraceFlags extends IonosphereFlags, OutputFlags, Aim {
  readonly freqMhz?: number;
  readonly wave?: WaveMode;
  readonly collisions?: string;
}

const MOST_RAYS = 10_000;

function parseElevations(text: string): number[] {
  if (!text.includes(':')) return text.split(',').map(parseNumber);
  const [first, last, step = 1, ...rest] = text.split(':').map(parseNumber);
  const count = Math.floor((last - first) / step + 1e-9) + 1;
  if (rest.length === 0 && step > 0 && count >= 1 && count <= MOST_RAYS) {
    return range(count).map((i) => Number((first + i * step).toFixed(10)));
  }
  throw new InvalidArgumentError(`Give first:last:step, such as 3:30:0.5, for up to ${MOST_RAYS} rays.`);
}

function waveMaker(flags: TraceFlags): (setting: Setting, frequencyMhz: number) => Wave {
  if (flags.field && !flags.wave) {
    throw new InputError('--field needs --wave ordinary or --wave extraordinary.');
  }
  const collisions = flags.collisions === undefined ? undefined : readCollisionProfile(flags.collisions);
  return ({ point, field }, frequencyMhz) => ({
    from: point,
    frequencyMhz,
    collisions,
    magnetoionic: flags.wave && { field: field(), mode: flags.wave },
  });
}

/** A row with a place needs a time too: today's ionosphere would be a poor guess for a table of cases. */
function checkRowNamesIonosphere(row: CsvRow, flags: TraceFlags): void {
  if (!flags.model && QP_COLUMNS.some((column) => row.has(column))) return;
  const isNamed = row.has('lat_deg') ? row.has('utc') || flags.utc : flags.lat !== undefined;
  if (isNamed) return;
  throw new InputError(
    'there is no ionosphere. Give fc_mhz, hm_km and ym_km; or utc, lat_deg and lon_deg; or --profile.',
  );
}

function printTraceCases(path: string, settings: Settings, flags: TraceFlags): void {
  const waveOf = waveMaker(flags);
  const required = ['elevation_deg', ...(flags.freqMhz === undefined ? ['freq_mhz'] : [])];
  const launchFlags = { freq_mhz: flags.freqMhz, azimuth_deg: flags.azimuthDeg, hops: flags.hops };
  const optional = [...Object.keys(launchFlags), ...SETTING_COLUMNS, ...QP_COLUMNS];
  printCases(path, { required, optional, aliases: PLACE_ALIASES }, (row) => {
    if (!settings.isSourceGiven) checkRowNamesIonosphere(row, flags);
    for (const [column, value] of Object.entries(launchFlags)) settings.warnIfOverridden(row, column, value);
    const setting = settings.for(row);
    const ray = traceRay(setting.ionosphere, {
      ...waveOf(setting, row.optionalNumber('freq_mhz') ?? flags.freqMhz ?? row.number('freq_mhz')),
      elevationDeg: row.number('elevation_deg'),
      azimuthDeg: row.optionalNumber('azimuth_deg') ?? flags.azimuthDeg ?? 0,
      hops: row.optionalNumber('hops', { integer: true }) ?? flags.hops,
    });
    if (ray.outcome === 'ground') settings.warnIfOutsideGrid(ray.apexPoint);
    return {
      ...(row.has('profile_id') && { profile_id: row.text('profile_id') }),
      ...rayColumns(ray, setting.isPlaced),
      ...provenanceColumns(setting.ionosphere.provenance),
    };
  });
}

async function showOne(settings: Settings, flags: TraceFlags): Promise<void> {
  if (flags.freqMhz === undefined) {
    throw new InputError('give a frequency with --freq-mhz, or a table with --cases.');
  }
  const setting = settings.for();
  const wave = waveMaker(flags)(setting, flags.freqMhz);
  const to = targetOf(setting, flags);
  const survey = to ? linkSurvey(setting, wave, to, flags) : fanSurvey(setting, wave, flags);
  const { rays } = survey;
  for (const { apexPoint } of rays.flatMap((ray) => ray.landings)) settings.warnIfOutsideGrid(apexPoint);
  const field = wave.magnetoionic?.field.name;
  const facts = [
    ...settingFacts(setting),
    [
      'Wave',
      `${wave.frequencyMhz} MHz, ${field ? `${flags.wave}; field: ${field}` : 'no magnetic field'}`,
    ] as const,
    ...survey.facts,
  ];
  const table = rayTable(to ? 'Modes' : 'Rays', rays);
  const json = {
    ...settingJson(setting),
    frequencyMhz: wave.frequencyMhz,
    wave: flags.wave,
    field,
    ...survey.summary,
    rays,
  };
  const text = [formatFacts(facts), rays.length > 0 && formatTable(table.columns, table.rows), survey.remark];
  console.log(flags.json ? JSON.stringify(json, null, 2) : text.filter(Boolean).join('\n\n'));
  if (flags.out === undefined) return;

  const { figures, ionogram = [] } = survey.plot();
  const page = {
    title: 'Ray trace',
    subtitle: facts[0][1],
    description: survey.remark,
    facts: facts.slice(1),
  };
  await saveReport(
    flags.out,
    { ...page, warnings: [...settings.warnings], figures: [...figures, ...(rays.length > 0 ? [table] : [])] },
    {
      'rays.csv': rays.map((ray) => rayColumns(ray, setting.isPlaced)),
      'paths.csv': pathRows(rays, setting.isPlaced),
      'ionogram.csv': ionogram.map((mode) => rayColumns(mode, setting.isPlaced)),
    },
  );
}

export function register(command: Command): void {
  const target = (option: Option, ...others: string[]): Option =>
    option.conflicts(['elevationDeg', 'cases', ...others]);
  command
    .optionsGroup('Rays:')
    .option('--freq-mhz <mhz>', 'the frequency', parsePositive)
    .addOption(
      new Option('--elevation-deg <list>', 'such as 5, 5,10,20 or 3:30:0.5 (default: a fan)')
        .argParser(parseElevations)
        .conflicts('cases'),
    )
    .option('--azimuth-deg <deg>', 'clockwise from north (default: 0)', parseNumber)
    .option(
      '--hops <count>',
      'how many hops; for a target, the most (default: 1)',
      integerParser(1, MOST_HOPS),
    )
    .addOption(
      new Option('--wave <mode>', 'include the magnetic field').choices(['ordinary', 'extraordinary']),
    )
    .option('--collisions <csv>', 'a table of height_km and collision_freq_hz, for the absorption')
    .optionsGroup('A target, in place of elevations:')
    .addOption(
      target(new Option('--range-km <km>', 'its ground range along the azimuth').argParser(parseNumber)),
    )
    .addOption(
      target(
        new Option('--to-lat <deg>', 'or its latitude').argParser(parseLatitudeFlag),
        'rangeKm',
        'azimuthDeg',
      ),
    )
    .addOption(
      target(
        new Option('--to-lon <deg>', 'and its longitude').argParser(parseLongitudeFlag),
        'rangeKm',
        'azimuthDeg',
      ),
    );
  addIonosphereOptions(command);
  addOutputOptions(
    command,
    'a row of CSV for each row of freq_mhz, elevation_deg and, for a quasi-parabolic layer, fc_mhz, hm_km and ym_km',
    'write report.html, with the rays and their paths as CSV, there',
  )
    .addHelpText(
      'after',
      `
Examples:
  skywave trace --qp 8,300,100 --freq-mhz 12 --elevation-deg 5:40:5
  skywave trace --utc 2010-06-15T15:00Z --lat 42.28S --lon 63.4W --rz12 16 \\
    --freq-mhz 12 --azimuth-deg 98 --range-km 1400 --out rays`,
    )
    .action(async (flags: TraceFlags) => {
      const settings = new Settings(flags);
      if (flags.cases === undefined) await showOne(settings, flags);
      else printTraceCases(flags.cases, settings, flags);
    });
}
