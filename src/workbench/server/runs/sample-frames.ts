/** The kept samples of a stream as a trace, a spectrum or a waterfall. */
import { max } from 'd3-array';
import { noiseFloor } from '../../../blocks/io/matrix-figure.ts';
import { powerScale, prefixedUnit, quantityText } from '../../../blocks/io/plot-units.ts';
import { SpectrumView } from '../../../blocks/io/spectrum-view.ts';
import { Arena } from '../../../dsp/kernels/arena.ts';
import { FrameSpectra } from '../../../dsp/spectrum.ts';
import { windowWeights } from '../../../dsp/windows.ts';
import type { Interval } from '../../../report/scales.ts';
import type { GridAxis, HeatmapFigure, LinesFigure } from '../../../runtime/figures.ts';
import { floatsPerItem, type SamplesDescription } from '../../../runtime/streams.ts';
import type { SamplesSnapshot } from './messages.ts';
import { pulsesOf, SNIPPET_SAMPLES, startOf } from './sample-tap.ts';

const WINDOW = 'blackman-harris';
/** Frames start this often within their own length, so that no pulse hides between their windows. */
const OVERLAP = 4;
const FIRST_VIEW_SAMPLES = 512;
/** Fewer make a pulse hard to tell from its neighbours. */
const FEWEST_SAMPLES = 16;
/** Of the peak power. */
const SILENCE = 1e-10;
const POWER_SPAN_DB = 120;
const WATERFALL = { mostRows: 512, fewestRows: 16, leastSpanDb: 20, mostSpanDb: 100 };

const countOf = (stream: SamplesDescription, data: Float32Array): number =>
  data.length / floatsPerItem(stream);
const secondsAt = (stream: SamplesDescription, index: number): number =>
  index / stream.sampleRateHz - stream.delayS;

const timeText = (timeS: number): string =>
  timeS < 1 ? quantityText(timeS, 's') : `${Number(timeS.toFixed(6))} s`;
/** Nobody counts in kiloseconds. */
const timeUnit = (spanS: number): { name: string; size: number } => prefixedUnit(Math.min(1, spanS), 's');

function powersOf(stream: SamplesDescription, data: Float32Array): Float64Array {
  const powers = new Float64Array(countOf(stream, data));
  for (let at = 0; at < powers.length; at++) {
    if (stream.type === 'complex') powers[at] = data[2 * at] ** 2 + data[2 * at + 1] ** 2;
    else powers[at] = stream.facts.isPower ? data[at] : data[at] ** 2;
  }
  return powers;
}

/**
 * The samples to show first, counted within the snapshot, as an oscilloscope's trigger would choose them: the
 * last whole pulse period up to where it falls silent, or else the latest samples, or all if those are only a lull.
 */
function firstView(
  stream: SamplesDescription,
  index: number,
  powers: Float64Array,
): { view: Interval; pulse?: number } {
  const pulses = pulsesOf(stream);
  const { length } = powers;
  if (pulses && pulses.stride >= FEWEST_SAMPLES) {
    const lastWhole = Math.floor((index + length + 0.5 - pulses.first) / pulses.stride) - 1;
    const pulse = Math.max(lastWhole, Math.ceil((index - 0.5 - pulses.first) / pulses.stride), 0);
    const from = startOf(pulses, pulse) - index;
    const period = powers.subarray(from, from + Math.round(pulses.stride));
    const silence = SILENCE * (max(period) ?? 0);
    const heard = period.findLastIndex((power) => power > silence) + 1 || period.length;
    const shown = Math.min(period.length - 1, Math.max(FEWEST_SAMPLES, 1.5 * heard));
    if (from < length) return { view: [from, from + shown], pulse };
  }
  const from = Math.max(0, length - FIRST_VIEW_SAMPLES);
  const isLull = (max(powers.subarray(from)) ?? 0) < 0.01 * (max(powers) ?? 0);
  return { view: [isLull ? 0 : from, length - 1] };
}

/** Time counts from the start of the first view, so that a zoom holds from frame to frame. */
export function traceFrame(
  stream: SamplesDescription,
  { index, data }: SamplesSnapshot,
  title: string,
  showsPower: boolean,
): { figure: LinesFigure; home: { x: Interval } } {
  const { sampleRateHz, facts } = stream;
  const powers = powersOf(stream, data);
  const { view, pulse } = firstView(stream, index, powers);
  const unit = timeUnit((view[1] - view[0]) / sampleRateHz);
  const step = 1 / sampleRateHz / unit.size;
  const x = powers.map((_, at) => (at - view[0]) * step);
  const { label, levelOf } = powerScale(facts);
  const floorDb = levelOf(max(powers) ?? 0) - POWER_SPAN_DB;
  const partOf = (part: number): Float32Array =>
    new Float32Array(x.length).map((_, at) => data[2 * at + part]);
  const parts = (): LinesFigure['series'] =>
    stream.type === 'complex'
      ? ['In phase', 'Quadrature'].map((name, part) => ({ name, x, y: partOf(part) }))
      : [{ x, y: data }];
  const levels = (): Float32Array =>
    new Float32Array(x.length).map((_, at) => Math.max(floorDb, levelOf(powers[at])));
  const [quantity, linearUnit] = facts.isPower ? ['Power', 'W'] : ['Amplitude', '√W'];
  const linearLabel = facts.isRelativePower ? quantity : `${quantity} (${linearUnit})`;
  const start = timeText(secondsAt(stream, index + view[0]));
  const origin = pulse === undefined ? start : `the start of pulse ${pulse}, at ${start}`;
  const span = Math.max(1, view[1] - view[0]) * step;
  // A little before a pulse, to show its leading edge.
  const lead = pulse === undefined ? 0 : Math.max(x[0], -0.04 * span);
  return {
    figure: {
      kind: 'lines',
      title,
      caption: `Time counts from ${origin}. Zoom out for all ${x.length} samples that are kept.`,
      x: { label: `Time (${unit.name})` },
      y: { label: showsPower ? label : linearLabel },
      series: showsPower ? [{ x, y: levels() }] : parts(),
    },
    home: { x: [lead, span] },
  };
}

function withArena<Result>(work: (arena: Arena) => Result): Result {
  const arena = new Arena();
  try {
    return work(arena);
  } finally {
    arena.release();
  }
}

/** Of a pulsed stream it takes whole periods, so that the mean power is right. */
export function spectrumFigure(
  stream: SamplesDescription,
  { data }: SamplesSnapshot,
  title: string,
  bins: number,
): LinesFigure {
  const floats = floatsPerItem(stream);
  const count = countOf(stream, data);
  const period = pulsesOf(stream)?.stride ?? 1;
  const starts = count - bins + 1;
  const span = period < starts ? Math.floor(starts / period) * period : starts;
  return withArena((arena) => {
    const view = new SpectrumView(stream, bins, WINDOW, arena);
    const samples = arena.float32From(data);
    if (span < 1) view.push(samples);
    for (let from = 0; from < span; from += bins / OVERLAP)
      view.push(samples.subarray(floats * from, floats * (from + bins)));
    return view.figure(title);
  });
}

/** Row r is the greatest of `merged` frames, and frame f starts at sample `startOf(f)`. */
function waterfallOf(
  stream: SamplesDescription,
  data: Float32Array,
  plan: { bins: number; frames: number; merged: number; startOf(frame: number): number },
): Pick<HeatmapFigure, 'kind' | 'x' | 'values' | 'color'> {
  const { bins, frames, merged } = plan;
  const { sampleRateHz, centerFrequencyHz, facts, type } = stream;
  const floats = floatsPerItem(stream);
  const zero = bins >> 1;
  const count = type === 'complex' ? bins : zero + 1;
  const powers = new Float32Array(count * Math.ceil(frames / merged));
  withArena((arena) => {
    const spectra = new FrameSpectra(windowWeights({ window: WINDOW }, bins), type === 'complex', arena);
    const samples = arena.float32From(data);
    let done = 0;
    const take = (spectrum: Float32Array): void => {
      const row = powers.subarray(count * Math.floor(done++ / merged));
      for (let bin = 0; bin < count; bin++) {
        const folded = (): number => spectrum[zero - bin] + (bin > 0 ? (spectrum[zero + bin] ?? 0) : 0);
        row[bin] = Math.max(row[bin], type === 'complex' ? spectrum[bin] : folded());
      }
    };
    for (let frame = 0; frame < frames; frame++) {
      const from = floats * plan.startOf(frame);
      for (const spectrum of spectra.push(samples.subarray(from, from + floats * bins))) take(spectrum);
    }
    for (const spectrum of spectra.flush()) take(spectrum);
  });
  const { label, levelOf } = powerScale(facts);
  const peakDb = levelOf(max(powers) ?? 0);
  const spanDb = Math.max(
    WATERFALL.leastSpanDb,
    Math.min(WATERFALL.mostSpanDb, peakDb - levelOf(noiseFloor(powers)) + 10),
  );
  const unit = prefixedUnit(sampleRateHz / 2, 'Hz');
  const step = sampleRateHz / bins / unit.size;
  const name = centerFrequencyHz === 0 ? 'Frequency' : `Offset from ${quantityText(centerFrequencyHz, 'Hz')}`;
  return {
    kind: 'heatmap',
    x: { label: `${name} (${unit.name})`, start: type === 'complex' ? -zero * step : 0, step, count },
    values: powers.map(levelOf),
    color: { label, domain: [peakDb - spanDb, peakDb] },
  };
}

/** Rows that end at 0, so that a zoom holds from frame to frame. */
function timeAxis(count: number, stepS: number): GridAxis {
  const unit = timeUnit(count * stepS);
  const step = stepS / unit.size;
  return { label: `Time (${unit.name})`, start: -(count - 1) * step, step, count };
}

export function waterfallFigure(
  stream: SamplesDescription,
  { index, data }: SamplesSnapshot,
  title: string,
  mostBins: number,
): HeatmapFigure {
  const count = countOf(stream, data);
  const fitting = 2 ** Math.floor(Math.log2((OVERLAP * count) / WATERFALL.fewestRows));
  const bins = Math.min(mostBins, Math.max(OVERLAP, fitting));
  const hop = bins / OVERLAP;
  const frames = Math.floor((count - bins) / hop) + 1;
  const merged = Math.ceil(frames / WATERFALL.mostRows);
  const y = timeAxis(Math.ceil(frames / merged), (merged * hop) / stream.sampleRateHz);
  const lastS = secondsAt(stream, index + ((y.count - 0.5) * merged - 0.5) * hop + bins / 2);
  const caption = `The latest ${count} samples, with none left out. Time 0 is at ${timeText(lastS)}.`;
  return {
    ...waterfallOf(stream, data, { bins, frames, merged, startOf: (frame) => frame * hop }),
    y,
    title,
    caption,
  };
}

export function historyFigure(
  stream: SamplesDescription,
  { index, stride, data }: NonNullable<SamplesSnapshot['history']>,
  title: string,
  mostBins: number,
): HeatmapFigure {
  const bins = Math.min(mostBins, SNIPPET_SAMPLES);
  const [rows, merged] = [countOf(stream, data) / SNIPPET_SAMPLES, SNIPPET_SAMPLES / bins];
  const strideS = stride / stream.sampleRateHz;
  const lastS = secondsAt(stream, index + (rows - 1) * stride + SNIPPET_SAMPLES / 2);
  return {
    ...waterfallOf(stream, data, { bins, frames: rows * merged, merged, startOf: (frame) => frame * bins }),
    y: timeAxis(rows, strideS),
    title,
    caption: `A row for ${SNIPPET_SAMPLES} samples in every ${timeText(strideS)}. Time 0 is at ${timeText(lastS)}.`,
  };
}
