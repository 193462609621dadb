import type { Command } from 'commander';
import { range } from 'd3-array';
import { PLACE_ALIASES } from '../formats/coordinates.ts';
import type { CsvRow } from '../formats/csv-reader.ts';
import { formatUtc } from '../formats/dates.ts';
import { DENSITY_PER_SQUARE_MHZ, TOP_HEIGHT_KM } from '../physics/ionosphere/ionosphere.ts';
import type { LayerParameters } from '../physics/ionosphere/iri-profile.ts';
import { checkWithin } from '../physics/limits.ts';
import { profilePeak } from '../physics/rays/ionogram.ts';
import { rounded } from '../quantities.ts';
import { type CaseResult, printCases } from './cases.ts';
import { parseNumber } from './options.ts';
import {
  addIonosphereOptions,
  type IonosphereFlags,
  isClimatology,
  SETTING_COLUMNS,
  type Setting,
  Settings,
} from './propagation/ionosphere-options.ts';
import {
  addOutputOptions,
  type Fact,
  formatFacts,
  type OutputFlags,
  provenanceColumns,
  saveReport,
  settingFacts,
  settingJson,
} from './propagation/output.ts';
import {
  type FactorRow,
  factorRows,
  ionogramFigure,
  ionogramTraces,
  profileFigure,
} from './propagation/sounding.ts';
import { formatTable } from './table.ts';

interface IonoFlags extends IonosphereFlags, OutputFlags {
  readonly heightKm?: number;
}

type Layers = Partial<LayerParameters> & Pick<LayerParameters, 'foF2Mhz' | 'hmF2Km'>;

const FACTOR_COLUMNS = ['From', 'M(3000)F2', 'MUF MHz', 'Shimazaki km', 'Bradley–Dudeney km', 'Bilitza km'];
const HIGHEST_HEIGHT_KM = 2000;

/** A layer or a table has only its peak. A disturbance moves a model's peak. */
function layersOf({ ionosphere, point }: Setting, isDisturbed: boolean): Layers {
  const model = isClimatology(ionosphere) ? ionosphere.parametersAt(point) : undefined;
  if (model && !isDisturbed) return model;
  const { criticalMhz, heightKm } = profilePeak(ionosphere.profileAt(point));
  return { ...model, foF2Mhz: criticalMhz, hmF2Km: heightKm };
}

function plasmaFrequencyMhz({ ionosphere, point }: Setting, heightKm: number): number {
  checkWithin('the height', heightKm, 0, HIGHEST_HEIGHT_KM, ' km');
  return ionosphere.profileAt(point)(heightKm);
}

function heightColumns(setting: Setting, heightKm: number): CaseResult {
  const frequencyMhz = plasmaFrequencyMhz(setting, heightKm);
  return {
    height_km: heightKm,
    plasma_freq_mhz: rounded(frequencyMhz, 6),
    electron_density_m3: Number((DENSITY_PER_SQUARE_MHZ * frequencyMhz ** 2).toPrecision(6)),
  };
}

function caseColumns(settings: Settings, flags: IonoFlags, row: CsvRow): CaseResult {
  const setting = settings.for(row);
  const { ionosphere, point } = setting;
  const layers = layersOf(setting, flags.tid !== undefined);
  settings.warnIfOverridden(row, 'height_km', flags.heightKm);
  const heightKm = row.optionalNumber('height_km') ?? flags.heightKm;
  return {
    utc: isClimatology(ionosphere) ? formatUtc(ionosphere.time) : undefined,
    lat_deg: setting.isPlaced ? point.latDeg : undefined,
    lon_deg: setting.isPlaced ? point.lonDeg : undefined,
    ...provenanceColumns(ionosphere.provenance),
    foF2_mhz: rounded(layers.foF2Mhz, 4),
    m3000f2: rounded(layers.m3000F2, 5),
    hmF2_km: rounded(layers.hmF2Km, 3),
    foF1_mhz: rounded(layers.foF1Mhz, 4),
    hmF1_km: rounded(layers.hmF1Km, 3),
    foE_mhz: rounded(layers.foEMhz, 4),
    hmE_km: layers.hmEKm,
    b0_km: rounded(layers.b0Km, 3),
    b1: rounded(layers.b1, 4),
    solar_zenith_deg: rounded(layers.solarZenithDeg, 4),
    dip_deg: rounded(layers.dipDeg, 4),
    modip_deg: rounded(layers.modipDeg, 4),
    ...(heightKm !== undefined && heightColumns(setting, heightKm)),
  };
}

function printIonoCases(path: string, settings: Settings, flags: IonoFlags): void {
  // A column may be left out where a flag stands in for it. A row with an empty cell there is then an error.
  const required = Object.entries({ utc: flags.utc, lat_deg: flags.lat, lon_deg: flags.lon })
    .filter(([, flag]) => flag === undefined && !settings.isSourceGiven)
    .map(([column]) => column);
  const optional = [...SETTING_COLUMNS, 'height_km'];
  printCases(path, { required, optional, aliases: PLACE_ALIASES }, (row) => {
    for (const column of required) row.parse(column, String);
    return caseColumns(settings, flags, row);
  });
}

function layerFacts(layers: Layers): Fact[] {
  const peak = (label: string, frequencyMhz?: number, heightKm?: number): Fact[] =>
    frequencyMhz === undefined
      ? []
      : [[label, `${frequencyMhz.toFixed(2)} MHz at ${heightKm?.toFixed(1)} km`]];
  const { b0Km, b1, solarZenithDeg, dipDeg, modipDeg } = layers;
  if (b0Km === undefined) return peak('Peak', layers.foF2Mhz, layers.hmF2Km);
  return [
    ['Solar zenith', `${solarZenithDeg?.toFixed(1)}°`],
    ['Magnetic dip', `${dipDeg?.toFixed(1)}° (modified dip ${modipDeg?.toFixed(1)}°)`],
    ...peak('foE', layers.foEMhz, layers.hmEKm),
    ...peak('foF1', layers.foF1Mhz, layers.hmF1Km),
    ...peak('foF2', layers.foF2Mhz, layers.hmF2Km),
    ['B0, B1', `${b0Km.toFixed(1)} km, ${b1?.toFixed(2)}`],
  ];
}

const factorCells = (row: FactorRow): string[] => [
  row.method,
  row.m3000F2.toFixed(3),
  row.muf3000Mhz.toFixed(2),
  ...[row.shimazakiKm, row.bradleyDudeneyKm, row.bilitzaKm].map((heightKm) => heightKm?.toFixed(1) ?? '-'),
];

async function showOne(settings: Settings, flags: IonoFlags): Promise<void> {
  const setting = settings.for();
  const { heightKm } = flags;
  const field = setting.isPlaced || flags.field ? setting.field() : undefined;
  const layers = layersOf(setting, flags.tid !== undefined);
  const factors = factorRows(setting, field);
  const plasmaMhz = heightKm === undefined ? undefined : plasmaFrequencyMhz(setting, heightKm);
  const facts: Fact[] = [
    ...settingFacts(setting),
    ...(field ? [['Field', field.name] as const] : []),
    ...layerFacts(layers),
    ...(plasmaMhz === undefined
      ? []
      : [['Plasma frequency', `${plasmaMhz.toFixed(3)} MHz at ${heightKm} km`] as const]),
  ];
  const title = 'M(3000)F2, and hmF2 from it by three formulas';
  const rows = factors.map(factorCells);
  const json = {
    ...settingJson(setting),
    field: field?.name,
    ...layers,
    heightKm,
    plasmaFrequencyMhz: plasmaMhz,
    factors,
  };
  console.log(
    flags.json
      ? JSON.stringify(json, null, 2)
      : `${formatFacts(facts)}\n\n${title}\n${formatTable(FACTOR_COLUMNS, rows)}`,
  );
  if (flags.out === undefined) return;

  const traces = ionogramTraces(setting, field);
  const figures = [
    profileFigure(setting.ionosphere.profileAt(setting.point)),
    ionogramFigure(traces, factors[factors.length - 1].muf3000Mhz),
    { kind: 'table', title, columns: FACTOR_COLUMNS, rows } as const,
  ];
  await saveReport(
    flags.out,
    {
      title: 'Ionosphere',
      subtitle: facts[0][1],
      facts: facts.slice(1),
      warnings: [...settings.warnings],
      figures,
    },
    {
      'profile.csv': range(0, TOP_HEIGHT_KM + 1).map((km) => heightColumns(setting, km)),
      'ionogram.csv': traces.flatMap(({ wave, echoes }) =>
        echoes.map((echo) => ({
          wave,
          freq_mhz: rounded(echo.frequencyMhz, 4),
          virtual_height_km: rounded(echo.virtualHeightKm, 2),
          true_height_km: rounded(echo.trueHeightKm, 2),
        })),
      ),
    },
  );
}

export function register(command: Command): void {
  addIonosphereOptions(command);
  addOutputOptions(
    command,
    'a row of CSV for each row of utc, lat_deg, lon_deg and, optionally, rz12 and height_km',
    'write report.html, profile.csv and ionogram.csv there',
  )
    .option('--height-km <km>', 'also give the plasma frequency at this height', parseNumber)
    .addHelpText(
      'after',
      '\nExample:\n  skywave iono --utc 2010-06-15T15:00Z --lat 42.28S --lon 63.4W --rz12 16 --out iono',
    )
    .action(async (flags: IonoFlags) => {
      const settings = new Settings(flags);
      if (flags.cases === undefined) await showOne(settings, flags);
      else printIonoCases(flags.cases, settings, flags);
    });
}
