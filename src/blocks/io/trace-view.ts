import { extent, groups, max } from 'd3-array';
import { Envelope } from '../../dsp/envelope.ts';
import type { LinesFigure, Series } from '../../runtime/figures.ts';
import { floatsPerItem, type SamplesDescription, type Tag } from '../../runtime/streams.ts';
import { powerScale, prefixedUnit } from './plot-units.ts';

const STRETCHES = 8192;
/** More marks of one type than this would hide the signal. */
const MOST_TAGS = 40;
const POWER_SPAN_DB = 120;

/** Samples against time: their parts, or their power. */
export class TraceView {
  readonly #stream: SamplesDescription;
  readonly #firstIndex: number;
  readonly #showsPower: boolean;
  readonly #envelopes: Envelope[];
  readonly #tags: Tag[] = [];
  readonly #tagCounts = new Map<string, number>();

  constructor(stream: SamplesDescription, firstIndex: number, showsPower: boolean) {
    this.#stream = stream;
    this.#firstIndex = firstIndex;
    this.#showsPower = showsPower;
    this.#envelopes = Array.from(
      { length: showsPower ? 1 : floatsPerItem(stream) },
      () => new Envelope(STRETCHES),
    );
  }

  push(data: Float32Array, tags: readonly Tag[]): void {
    const floats = floatsPerItem(this.#stream);
    const squares = this.#showsPower && !this.#stream.facts.isPower;
    for (let at = 0; at < data.length; at += floats) {
      if (squares) this.#envelopes[0].push(data[at] ** 2 + (floats === 2 ? data[at + 1] ** 2 : 0));
      else for (let part = 0; part < floats; part++) this.#envelopes[part].push(data[at + part]);
    }
    for (const tag of tags) {
      const count = (this.#tagCounts.get(tag.type) ?? 0) + 1;
      this.#tagCounts.set(tag.type, count);
      if (count <= MOST_TAGS) this.#tags.push(tag);
    }
  }

  figure(title: string): LinesFigure {
    const { sampleRateHz, delayS, facts } = this.#stream;
    const outlines = this.#envelopes.map((envelope) => envelope.outline());
    const secondsAt = (index: number): number => index / sampleRateHz - delayS;
    const unit = prefixedUnit(secondsAt(this.#firstIndex + (outlines[0].indices.at(-1) ?? 0)), 's');
    const timeAt = (index: number): number => secondsAt(index) / unit.size;
    const power = powerScale(facts);
    const floorDb = power.levelOf(max(outlines[0].values) ?? 0) - POWER_SPAN_DB;
    const traces = outlines.map(({ indices, values }, part) => ({
      name: outlines.length === 2 ? ['In phase', 'Quadrature'][part] : undefined,
      x: indices.map((index) => timeAt(this.#firstIndex + index)),
      y: this.#showsPower ? values.map((value) => Math.max(floorDb, power.levelOf(value))) : values,
    }));
    const [quantity, linearUnit] = facts.isPower ? ['Power', 'W'] : ['Amplitude', '√W'];
    const linearLabel = facts.isRelativePower ? quantity : `${quantity} (${linearUnit})`;
    return {
      kind: 'lines',
      title,
      x: { label: `Time (${unit.name})` },
      y: { label: this.#showsPower ? power.label : linearLabel },
      series: [
        ...traces,
        ...this.#tagMarks(
          traces.flatMap(({ y }) => y),
          timeAt,
        ),
      ],
    };
  }

  /** A row of points above the trace for each type of tag. */
  #tagMarks(levels: number[], timeAt: (index: number) => number): Series[] {
    const [low = 0, high = 0] = extent(levels.filter(Number.isFinite));
    return groups(this.#tags, ({ type }) => type).map(([type, tags], row) => ({
      name: `${(this.#tagCounts.get(type) ?? 0) > MOST_TAGS ? `First ${MOST_TAGS} ` : ''}${type} tags`,
      style: 'points',
      x: tags.map(({ index }) => timeAt(index)),
      y: tags.map(() => high + 0.05 * (row + 1) * (high - low || 1)),
    }));
  }
}
