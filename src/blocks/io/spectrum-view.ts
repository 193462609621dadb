import { max } from 'd3-array';
import type { Arena } from '../../dsp/kernels/arena.ts';
import { FrameSpectra } from '../../dsp/spectrum.ts';
import { noiseBandwidthBins, type WindowName, windowWeights } from '../../dsp/windows.ts';
import { significant } from '../../quantities.ts';
import type { LinesFigure } from '../../runtime/figures.ts';
import { floatsPerItem, type SamplesDescription } from '../../runtime/streams.ts';
import { powerScale, prefixedUnit, quantityText } from './plot-units.ts';

/** Under this, a float32 transform shows only its own rounding. */
const SPAN_DB = 150;
const FEWEST_SAMPLES = 4;

/** The mean power spectrum of consecutive frames. */
export class SpectrumView {
  readonly #stream: SamplesDescription;
  readonly #window: WindowName;
  readonly #arena: Arena;
  readonly #weights: Float64Array;
  readonly #spectra: FrameSpectra;
  readonly #totals: Float64Array;
  /** The first frame, in case the stream ends inside it. */
  readonly #opening: Float32Array;
  #openingFloats = 0;
  #frames = 0;

  constructor(stream: SamplesDescription, bins: number, window: WindowName, arena: Arena) {
    this.#stream = stream;
    this.#window = window;
    this.#arena = arena;
    this.#weights = windowWeights({ window }, bins);
    this.#spectra = new FrameSpectra(this.#weights, stream.type === 'complex', arena);
    this.#totals = new Float64Array(bins);
    this.#opening = arena.float32(bins * floatsPerItem(stream));
  }

  push(data: Float32Array): void {
    const first = data.subarray(0, this.#opening.length - this.#openingFloats);
    this.#opening.set(first, this.#openingFloats);
    this.#openingFloats += first.length;
    this.#accumulate(this.#spectra.push(data));
  }

  figure(title: string): LinesFigure {
    this.#accumulate(this.#spectra.flush());
    const samples = this.#openingFloats / floatsPerItem(this.#stream);
    if (this.#frames === 0 && samples >= FEWEST_SAMPLES) {
      const shorter = new SpectrumView(this.#stream, samples, this.#window, this.#arena);
      shorter.push(this.#opening.subarray(0, this.#openingFloats));
      return shorter.figure(title);
    }
    const { sampleRateHz, centerFrequencyHz, facts } = this.#stream;
    const binHz = sampleRateHz / this.#totals.length;
    const unit = prefixedUnit(sampleRateHz / 2, 'Hz');
    const { label, levelOf } = powerScale(facts);
    const { bins, powers } = this.#meanPowers();
    const floorDb = levelOf(max(powers) ?? 0) - SPAN_DB;
    const bandwidth = quantityText(significant(binHz * noiseBandwidthBins(this.#weights), 3), 'Hz');
    const quantity =
      centerFrequencyHz === 0 ? 'Frequency' : `Offset from ${quantityText(centerFrequencyHz, 'Hz')}`;
    return {
      kind: 'lines',
      title,
      caption: `Frames averaged: ${this.#frames}. A tone reads its own power, and noise its power in ${bandwidth}.`,
      x: { label: `${quantity} (${unit.name})` },
      y: { label },
      series: [
        {
          x: bins.map((bin) => (bin * binHz) / unit.size),
          y: powers.map((power) => Math.max(floorDb, levelOf(power))),
        },
      ],
    };
  }

  #accumulate(spectra: Iterable<Float32Array>): void {
    for (const spectrum of spectra) {
      for (let bin = 0; bin < spectrum.length; bin++) this.#totals[bin] += spectrum[bin];
      this.#frames++;
    }
  }

  /** Bins count from 0 Hz. A real signal's negative frequencies are folded onto the positive ones. */
  #meanPowers(): { bins: number[]; powers: number[] } {
    const means = Array.from(this.#totals, (total) => total / this.#frames);
    const zero = means.length >> 1;
    if (this.#stream.type === 'complex') return { bins: means.map((_, bin) => bin - zero), powers: means };
    const bins = Array.from({ length: zero + 1 }, (_, bin) => bin);
    return { bins, powers: bins.map((bin) => means[zero - bin] + (bin > 0 ? (means[zero + bin] ?? 0) : 0)) };
  }
}
