/** The ambiguity surface of a waveform, and its cuts. */
import type { PulseTrain } from '../dsp/waveform/ambiguity.ts';
import type { Waveform } from '../dsp/waveform/waveform.ts';
import { ambiguityOf, amplitudeToDb } from '../dsp/waveform/waveform-quality.ts';
import type { HeatmapFigure, LinesFigure, PlotAxis } from '../runtime/figures.ts';

const DELAY_LABEL = 'Delay (ms)';
const DOPPLER_LABEL = 'Doppler (Hz)';
const MOST_COLUMNS = 601;
const MOST_CUT_POINTS = 8192;
const DOPPLER_POINTS = 801;

const levelAxis = (floorDb: number): PlotAxis => ({ label: 'Response (dB)', domain: [floorDb, 0] });

const levelOf = (amplitude: number): number => Math.round(100 * amplitudeToDb(amplitude)) / 100;

/** Odd, so that one cell stays centred on zero delay. */
const poolWidth = (reach: number, points: number): number => 2 * Math.floor(reach / points) + 1;

/** Each cell holds the largest of the `width` values around it, so that no narrow peak is lost. */
function pooled(cut: Float64Array, width: number): Float64Array {
  const centre = (cut.length - 1) / 2;
  const half = Math.round(centre / width);
  const cells = new Float64Array(2 * half + 1);
  for (const [at, value] of cut.entries()) {
    const cell = half + Math.round((at - centre) / width);
    cells[cell] = Math.max(cells[cell], value);
  }
  return cells;
}

export function surfaceFigure(waveform: Waveform, train: PulseTrain, maxDopplerHz: number): HeatmapFigure {
  const ambiguity = ambiguityOf(waveform, train, MOST_COLUMNS / 2);
  const width = poolWidth(ambiguity.reach, MOST_COLUMNS);
  const halfRows = Math.max(10, Math.min(120, Math.floor(2 ** 20 / ambiguity.reach)));
  const stepHz = maxDopplerHz / halfRows;
  const rows = Array.from({ length: 2 * halfRows + 1 }, (_, row) =>
    pooled(ambiguity.delayCut((row - halfRows) * stepHz), width),
  );
  const stepMs = (1000 * width) / ambiguity.sampleRateHz;
  const count = rows[0].length;
  return {
    kind: 'heatmap',
    title: 'Ambiguity surface',
    caption:
      'What the matched filter gives for a target with each Doppler. 1 ms of delay is 150 km of range.',
    x: { label: DELAY_LABEL, start: (-stepMs * (count - 1)) / 2, step: stepMs, count },
    y: { label: DOPPLER_LABEL, start: -maxDopplerHz, step: stepHz, count: rows.length },
    values: rows.flatMap((row) => Array.from(row, levelOf)),
    color: levelAxis(-50),
  };
}

export function delayCutFigure(
  waveform: Waveform,
  train: PulseTrain,
  dopplerHz: number,
  floorDb: number,
): LinesFigure {
  const ambiguity = ambiguityOf(waveform, train, 4096);
  const width = poolWidth(ambiguity.reach, MOST_CUT_POINTS);
  const y = Array.from(pooled(ambiguity.delayCut(dopplerHz), width), levelOf);
  const x = y.map((_, n) => (1000 * width * (n - (y.length - 1) / 2)) / ambiguity.sampleRateHz);
  return {
    kind: 'lines',
    title: dopplerHz === 0 ? 'Zero-Doppler cut' : `Cut at ${dopplerHz} Hz`,
    x: { label: DELAY_LABEL },
    y: levelAxis(floorDb),
    series: [{ x, y }],
  };
}

export function dopplerCutFigure(waveform: Waveform, train: PulseTrain, maxDopplerHz: number): LinesFigure {
  const ambiguity = ambiguityOf(waveform, train, 1024);
  const x = Array.from(
    { length: DOPPLER_POINTS },
    (_, n) => maxDopplerHz * ((2 * n) / (DOPPLER_POINTS - 1) - 1),
  );
  return {
    kind: 'lines',
    title: 'Zero-delay cut',
    x: { label: DOPPLER_LABEL },
    y: levelAxis(-50),
    series: [{ x, y: x.map((dopplerHz) => levelOf(ambiguity.atZeroDelay(dopplerHz))) }],
  };
}
