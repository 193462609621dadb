import { join } from 'node:path';
import type { Command } from 'commander';
import { extent, group, max, mean, sum } from 'd3-array';
import { rangeToRoundTripS } from '../dsp/units.ts';
import { writeFilesAtomically } from '../formats/atomic-write.ts';
import { formatCsv } from '../formats/csv-writer.ts';
import { destinationPoint } from '../physics/geometry.ts';
import { type DayPlan, planDay } from '../physics/link/day-plan.ts';
import { type Dir, planSearch, type SearchPlan } from '../physics/link/search-plan.ts';
import { skyOf } from '../physics/link/sky.ts';
import { middleKm } from '../physics/link/tiles.ts';
import { rounded } from '../quantities.ts';
import { renderPage } from '../report/page.ts';
import type { TextTable } from '../scenario/link-figures.ts';
import { fixed } from '../scenario/link-words.ts';
import { type LoadedScenario, loadScenario } from '../scenario/load.ts';
import { geometryOf, outlineOf } from '../scenario/outlines.ts';
import { coverageFigure, dayFigures, dirFrequencyFigure, ringName } from '../scenario/plan-figures.ts';
import type { CaseResult } from './cases.ts';
import { type Fact, formatFacts } from './propagation/output.ts';
import {
  addScenarioOptions,
  printCautions,
  printJson,
  type ScenarioFlags,
  scenarioFacts,
  scenarioJson,
} from './scenario-options.ts';
import { formatTable } from './table.ts';

const cellsOf = (dir: Dir): number => dir.rangeCells * dir.receiveAzimuthsDeg.length;
const percent = (share: number): string => `${fixed(100 * share, 0)}%`;
const toMhz = (frequencyHz?: number): number | undefined => frequencyHz && rounded(frequencyHz / 1e6, 6);

function dirRow({ site }: LoadedScenario, dir: Dir): CaseResult {
  const { illumination: lit } = dir;
  const centre = destinationPoint(site, dir.azimuthDeg, middleKm(dir));
  return {
    dir: dir.index,
    azimuth_deg: rounded(dir.azimuthDeg, 3),
    width_deg: rounded(dir.widthDeg, 3),
    near_km: rounded(dir.nearKm, 1),
    far_km: rounded(dir.farKm, 1),
    lat_deg: rounded(centre.latDeg, 4),
    lon_deg: rounded(centre.lonDeg, 4),
    freq_mhz: toMhz(lit?.frequencyHz),
    elevation_deg: rounded(lit?.elevationDeg, 2),
    mode: lit?.mode,
    from_range_km: rounded(lit?.fromRangeKm, 1),
    to_range_km: rounded(lit?.toRangeKm, 1),
    snr_db: rounded(lit?.snrDb, 1),
    coverage: rounded(lit?.coverage ?? 0, 3),
    receive_beams: dir.receiveAzimuthsDeg.length,
    range_cells: dir.rangeCells,
  };
}

function hourRows({ rings, hours }: DayPlan): CaseResult[] {
  return hours.flatMap(({ hourUt, best, mufsHz }) =>
    rings.map((ring, index) => ({
      hour_ut: hourUt,
      azimuth_deg: rounded(ring.azimuthDeg, 3),
      near_km: rounded(ring.nearKm, 1),
      far_km: rounded(ring.farKm, 1),
      muf_mhz: rounded(toMhz(mufsHz[index]), 2),
      freq_mhz: toMhz(best[index]?.frequencyHz),
      elevation_deg: rounded(best[index]?.elevationDeg, 2),
      snr_db: rounded(best[index]?.snrDb, 1),
      coverage: rounded(best[index]?.coverage ?? 0, 3),
    })),
  );
}

function geoJsonOf(scenario: LoadedScenario, { dirs }: SearchPlan): string {
  const features = dirs.map((dir) => ({
    type: 'Feature',
    properties: dirRow(scenario, dir),
    geometry: geometryOf(outlineOf(scenario.site, dir)),
  }));
  return `${JSON.stringify({ type: 'FeatureCollection', features }, (_, member) => member ?? null)}\n`;
}

function planFacts(
  { searchArea: area }: LoadedScenario,
  { dirs, dwellS, revisitS, coverage, requiredSnrDb }: SearchPlan,
): Fact[] {
  const unlit = dirs.filter((dir) => !dir.illumination).length;
  const sector = [area.fromAzimuthDeg, area.toAzimuthDeg]
    .map((deg) => `${fixed(deg > 360 ? deg - 360 : deg)}°`)
    .join(' to ');
  return [
    ['Area', `${sector}, ${area.minGroundRangeKm} to ${area.maxGroundRangeKm} km`],
    [
      'DIRs',
      `${dirs.length}, with ${sum(dirs, cellsOf)} cells${unlit > 0 ? `; no allowed channel reaches ${unlit} of them` : ''}`,
    ],
    ['Revisit time', `${fixed(revisitS)} s, at ${Number(dwellS.toPrecision(4))} s a dwell`],
    ['Coverage', `${percent(coverage)} of the area has an SNR of ${fixed(requiredSnrDb)} dB or more`],
  ];
}

function ringTable({ dirs }: SearchPlan): TextTable {
  const span = (values: readonly number[]): string => {
    const [low, high] = extent(values).map((value) => (value === undefined ? '-' : fixed(value)));
    return low === high ? low : `${low} to ${high}`;
  };
  const rows = [...group(dirs, ringName)].map(([name, own]) => {
    const lit = own.flatMap((dir) => dir.illumination ?? []);
    return [
      name,
      span(lit.map(({ frequencyHz }) => frequencyHz / 1e6)),
      span(lit.map(({ elevationDeg }) => elevationDeg)),
      span(lit.map(({ snrDb }) => snrDb)),
      percent(mean(own, (dir) => dir.illumination?.coverage ?? 0) ?? 0),
    ];
  });
  const columns = ['Ground range', 'Frequency (MHz)', 'Elevation (°)', 'Lowest SNR (dB)', 'Covered'];
  return { kind: 'table', title: 'DIRs by depth', columns, rows };
}

function planWarnings({ dwell }: LoadedScenario, { dirs }: SearchPlan): string[] {
  const listeningS =
    rangeToRoundTripS(max(dirs, (dir) => dir.illumination?.toRangeKm) ?? 0) + dwell.waveform.durationS;
  if (listeningS * dwell.prfHz <= 1) return [];
  return [`The farthest echoes meet the next pulse. Keep prfHz under ${fixed(1 / listeningS)}.`];
}

function showPlan(given: string, flags: ScenarioFlags): void {
  const scenario = loadScenario(given, flags);
  const sky = skyOf(scenario);
  const plan = planSearch(scenario, sky);
  const day = planDay(scenario);
  const warnings = [...scenario.warnings, ...planWarnings(scenario, plan)];
  const facts = [...scenarioFacts(scenario, sky), ...planFacts(scenario, plan)];
  const table = ringTable(plan);
  printCautions(warnings);
  if (flags.json) printJson({ ...scenarioJson(scenario, sky), warnings, ...plan });
  else console.log(`${formatFacts(facts)}\n\n${formatTable(table.columns, table.rows)}`);

  const figures = [
    coverageFigure(scenario, plan),
    dirFrequencyFigure(scenario, plan),
    table,
    ...dayFigures(day, plan.requiredSnrDb),
  ];
  const csvOf = (rows: readonly CaseResult[]): string => formatCsv(Object.keys(rows[0]), rows);
  const files = {
    'report.html': renderPage({ title: `Search plan: ${scenario.name}`, facts, warnings, figures }),
    'plan.csv': csvOf(plan.dirs.map((dir) => dirRow(scenario, dir))),
    'plan.geojson': geoJsonOf(scenario, plan),
    'hours.csv': csvOf(hourRows(day)),
  };
  const folder = flags.out ?? join('skywave-out', `${scenario.name}-plan`);
  writeFilesAtomically(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [join(folder, name), text])),
  );
  console.error(`Wrote ${Object.keys(files).join(', ')} in ${folder}`);
}

export function register(command: Command): void {
  addScenarioOptions(command)
    .option('--out <dir>', 'where the report, CSV and GeoJSON go (default: skywave-out/NAME-plan)')
    .addHelpText(
      'after',
      '\nExample:\n  skywave plan ship --set fromAzimuthDeg=60 --set toAzimuthDeg=150 --out plan',
    )
    .action(showPlan);
}
