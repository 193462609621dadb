/** The tables and plots of a link, for `skywave link` and for the report of a run. */
import { range } from 'd3-array';
import type { ModeResult, PathResult } from '../physics/link/assessment.ts';
import type { LinkAnalysis } from '../physics/link/link-analysis.ts';
import { LONGEST_PATH_KM } from '../physics/link/ray-fan.ts';
import type { Scenario } from '../physics/link/scenario.ts';
import type { Sighting } from '../physics/link/ship-echo.ts';
import type { Sky } from '../physics/link/sky.ts';
import { traceFan } from '../physics/rays/tracer.ts';
import type { Figure, GeoFigure, Series, TableFigure } from '../runtime/figures.ts';
import { fanFigure } from './fan-figure.ts';
import { fixed, inMhz } from './link-words.ts';
import { outlineOf, seriesOf } from './outlines.ts';

/** Its cells are text, so that the terminal and the page show the same digits. */
export interface TextTable extends TableFigure {
  readonly rows: readonly (readonly string[])[];
}

type Row<Result> = readonly [label: string, cell: (result: Result) => string];

const FAN_ELEVATIONS_DEG = [...range(2, 30, 2), ...range(30, 90, 5)];

const RATIO_ROWS: readonly Row<PathResult>[] = [
  ['SNR (dB)', ({ snrDb }) => fixed(snrDb)],
  ['Signal to clutter (dB)', ({ scrDb }) => fixed(scrDb)],
  ['Pd', ({ pd }) => fixed(pd, 3)],
];

/** Losses are shown negative, so that a column adds up to its echo. */
const BUDGET_ROWS: readonly Row<ModeResult>[] = [
  ['Elevation (°)', (mode) => fixed(mode.elevationDeg, 2)],
  ['Apex (km)', (mode) => fixed(mode.apexKm)],
  ['Range (km)', (mode) => fixed(mode.rangeKm)],
  ['Round trip (ms)', (mode) => fixed(mode.roundTripMs, 3)],
  ['Transmitted power (dBm)', (mode) => fixed(mode.transmitPowerDbm)],
  ['+ Transmit gain (dB)', (mode) => fixed(mode.transmitGainDb)],
  ['+ Receive gain (dB)', (mode) => fixed(mode.receiveGainDb)],
  ['+ Aperture λ²/4π (dBsm)', (mode) => fixed(mode.apertureDbsm)],
  ['+ Cross-section (dBsm)', (mode) => fixed(mode.rcsDbsm)],
  ['+ Spreading (dB)', (mode) => fixed(-mode.spreadingDb)],
  ['+ Focusing (dB)', (mode) => fixed(mode.focusingDb)],
  ['+ Absorption (dB)', (mode) => fixed(-mode.absorptionDb)],
  ['+ Deviative absorption (dB)', (mode) => fixed(-mode.deviativeDb)],
  ['+ Above the MUF (dB)', (mode) => fixed(-mode.aboveMufDb)],
  ['+ Polarisation (dB)', (mode) => fixed(-mode.polarisationDb)],
  ['+ System (dB)', (mode) => fixed(-mode.systemDb)],
  ['= Echo (dBm)', (mode) => fixed(mode.echoPowerDbm)],
];

const BACKGROUND_ROWS: readonly Row<ModeResult>[] = [
  ['Noise in the band (dBm)', (mode) => fixed(mode.noisePowerDbm)],
  ['Sea σ₀ (dB)', (mode) => fixed(mode.sigma0Db)],
  ['Clutter in the cell (dBm)', (mode) => fixed(mode.clutterPowerDbm)],
  ['Ship Doppler (Hz)', (mode) => fixed(mode.dopplerHz, 3)],
  ['Approaching Bragg line (Hz)', (mode) => fixed(mode.currentShiftHz + mode.braggHz, 3)],
  ['Receding Bragg line (Hz)', (mode) => fixed(mode.currentShiftHz - mode.braggHz, 3)],
];

const MIXED_COLUMNS: readonly Row<PathResult>[] = [
  ['Path', (path) => path.name],
  ['Range (km)', (path) => fixed(path.rangeKm)],
  ['Doppler (Hz)', (path) => fixed(path.dopplerHz, 3)],
  ['Echo (dBm)', (path) => fixed(path.echoPowerDbm)],
  ...RATIO_ROWS,
];

function byMode(
  title: string,
  caption: string,
  rows: readonly Row<ModeResult>[],
  modes: readonly ModeResult[],
): TextTable {
  const columns = ['Mode', ...modes.map(({ name }) => name)];
  return {
    kind: 'table',
    title,
    caption,
    columns,
    rows: rows.map(([label, cell]) => [label, ...modes.map(cell)]),
  };
}

/** The budget of each mode, then the mixed paths if there are any. Nothing if no wave arrives. */
export function budgetTables({
  modes,
  aboveMuf,
  mixedPaths,
  processingGainDb,
}: Pick<LinkAnalysis, 'modes' | 'aboveMuf' | 'mixedPaths' | 'processingGainDb'>): TextTable[] {
  if (aboveMuf) {
    const caption =
      'No ray arrives. This is what ITU-R P.533 allows for scatter and for days with a higher MUF.';
    return [byMode('Link budget', caption, BUDGET_ROWS, [aboveMuf])];
  }
  if (modes.length === 0) return [];
  const processed = `The ratios are after processing, which gains ${fixed(processingGainDb)} dB on the noise.`;
  const mixed: TextTable = {
    kind: 'table',
    title: 'Mixed paths',
    caption: 'Out by one mode and back by the other.',
    columns: MIXED_COLUMNS.map(([label]) => label),
    rows: mixedPaths.map((path) => MIXED_COLUMNS.map(([, cell]) => cell(path))),
  };
  return [
    byMode('Link budget', 'The terms of the path are two-way.', BUDGET_ROWS, modes),
    byMode('Detection', processed, [...BACKGROUND_ROWS, ...RATIO_ROWS], modes),
    ...(mixedPaths.length > 0 ? [mixed] : []),
  ];
}

export function frequencyFigure(
  { frequencyHz }: Scenario,
  { channels, requiredSnrDb }: LinkAnalysis,
): Figure {
  const x = channels.map((channel) => channel.frequencyHz / 1e6);
  const style = x.length < 10 ? 'points' : 'line';
  // Absorption takes the low channels hundreds of decibels down, which would flatten the rest.
  const shown = (db: number): number => (db < requiredSnrDb - 60 ? Number.NaN : db);
  const span = [Math.min(...x, frequencyHz / 1e6), Math.max(...x, frequencyHz / 1e6)];
  return {
    kind: 'lines',
    title: 'The allowed channels',
    caption: `The best mode of each channel that reaches the ship, against its own clutter. The scenario uses ${inMhz(frequencyHz)}.`,
    x: { label: 'Frequency (MHz)' },
    y: { label: 'After processing (dB)' },
    series: [
      { name: 'Signal to noise', x, y: channels.map(({ snrDb }) => shown(snrDb)), style },
      { name: 'Signal to clutter', x, y: channels.map(({ scrDb }) => shown(scrDb)), style },
      { name: 'Needed', x: span, y: [requiredSnrDb, requiredSnrDb], style: 'dashed' },
    ],
  };
}

/** A fan of rays along the beam, or towards the ship of a link. */
export function rayFanFigure(
  scenario: Scenario,
  { ionosphere }: Sky,
  link?: Pick<LinkAnalysis, 'sighting'>,
): Figure {
  const { site, frequencyHz, receive } = scenario;
  const azimuthDeg = link?.sighting.bearingDeg ?? receive.azimuthDeg;
  const wave = {
    from: site,
    frequencyMhz: frequencyHz / 1e6,
    azimuthDeg,
    keepPath: true,
    maxGroupPathKm: LONGEST_PATH_KM,
  };
  const fan = traceFan(ionosphere, { ...wave, elevationsDeg: FAN_ELEVATIONS_DEG });
  const shown = fan.slice(0, fan.findLastIndex(({ outcome }) => outcome === 'ground') + 4);
  const figure = fanFigure({ ionosphere, point: site }, azimuthDeg, shown);
  if (!link || figure.kind !== 'heatmap') return figure;
  const ship: Series = {
    name: link.sighting.ship.name,
    x: [link.sighting.groundRangeKm],
    y: [0],
    style: 'rings',
  };
  return { ...figure, title: `Rays at ${inMhz(frequencyHz)}`, series: [...(figure.series ?? []), ship] };
}

/** The site, the transmit beam and the ships. A caller may add series of its own, such as detections. */
export function mapFigure({ site, transmit }: Scenario, sightings: readonly Sighting[]): GeoFigure {
  const farKm = 1.15 * sightings.reduce((km, { groundRangeKm }) => Math.max(km, groundRangeKm), 1000);
  const beam = outlineOf(site, {
    azimuthDeg: transmit.azimuthDeg,
    widthDeg: transmit.azimuthBeamwidthDeg,
    nearKm: 0,
    farKm,
  });
  return {
    kind: 'geo',
    title: 'Map',
    series: [
      { name: 'Transmit beam', ...seriesOf(beam), style: 'dashed' },
      { name: 'Radar', ...seriesOf([site]), style: 'points' },
      ...(sightings.length > 0 ? [{ name: 'Ships', ...seriesOf(sightings), style: 'points' as const }] : []),
    ],
  };
}
