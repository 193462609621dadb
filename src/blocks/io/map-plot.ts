import { type Axis, aliasedValue, axisValue } from '../../dsp/axis.ts';
import { significant } from '../../quantities.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import type { Series } from '../../runtime/figures.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { MatrixDescription, RecordsBuffer } from '../../runtime/streams.ts';
import type { Truth } from '../facts.ts';
import { fitDopplerView } from './doppler-view.ts';
import { KeptMatrix, shownScanParam } from './kept-matrix.ts';
import { cellPowers, cellsWithin, type Limits, matrixFigure } from './matrix-figure.ts';

type Place = Pick<Truth, 'rangeKm' | 'dopplerHz'>;

const plotParams = {
  title: param.text({ description: "The heading in the report. The block's id by default.", optional: true }),
  scan: shownScanParam,
  minRangeKm: param.number({ description: 'The nearest range to show.', unit: 'km', optional: true }),
  maxRangeKm: param.number({ description: 'The farthest range to show.', unit: 'km', optional: true }),
  minDopplerHz: param.number({ description: 'The lowest Doppler to show.', unit: 'Hz', optional: true }),
  maxDopplerHz: param.number({ description: 'The highest Doppler to show.', unit: 'Hz', optional: true }),
  maxDb: param.number({
    description: 'The top of the colour scale, in its own unit. The strongest cell by default.',
    unit: 'dB',
    optional: true,
  }),
  dynamicRangeDb: param.number({
    description: 'The span of the colour scale. By default it reaches the noise, within 20 to 80 dB.',
    unit: 'dB',
    exclusiveMinimum: 0,
    optional: true,
  }),
};

const extentText = (axis: Axis): string => {
  const ends = [0, axis.count - 1].map((cell) => significant(axisValue(axis, cell), 5));
  return `${ends.join(' to ').replaceAll('-', '−')} ${axis.unit}`;
};

function checkLimits(axis: Axis, limits: Limits, quantity: string): void {
  const [low = -Infinity, high = Infinity] = limits;
  const param = `${limits[0] === undefined ? 'max' : 'min'}${quantity}`;
  if (low >= high) throw new Refusal(`min${quantity} must be below max${quantity}`, { param });
  if (cellsWithin(axis, limits).count > 0) return;
  throw new Refusal(`the view lies outside the data, whose ${axis.name} runs from ${extentText(axis)}`, {
    param,
    suggestion: `Change or remove min${quantity} and max${quantity}.`,
  });
}

/** The records of the scan that is shown, and of those that may yet be. */
class Marks {
  readonly #kept: KeptMatrix;
  readonly #wanted?: number;
  readonly #byScan = new Map<number, readonly Place[]>();

  constructor(kept: KeptMatrix, wanted?: number) {
    this.#kept = kept;
    this.#wanted = wanted;
  }

  add({ index, records }: RecordsBuffer<Place>): void {
    if (index === (this.#wanted ?? index)) this.#byScan.set(index, records);
    for (const scan of this.#byScan.keys()) {
      if (scan >= (this.#kept.scan ?? 0)) break;
      this.#byScan.delete(scan);
    }
  }

  get places(): readonly Place[] {
    return this.#byScan.get(this.#kept.scan ?? 0) ?? [];
  }

  series(name: string, style: Series['style'], doppler: Axis): Series & { x: number[] } {
    const { places } = this;
    const x = places.map(({ dopplerHz }) => aliasedValue(doppler, dopplerHz));
    return { name: `${name} (${places.length})`, style, x, y: places.map(({ rangeKm }) => rangeKm) };
  }
}

function viewOf(
  matrix: MatrixDescription,
  params: ParamValues<typeof plotParams>,
  fit: () => number | undefined,
): { rows?: Limits; columns?: Limits; note?: string } {
  const ranges: Limits = [params.minRangeKm, params.maxRangeKm];
  if (matrix.layout === 'dwell') return { columns: ranges };
  const dopplers: Limits = [params.minDopplerHz, params.maxDopplerHz];
  const halfHz = dopplers.every((limit) => limit === undefined) ? fit() : undefined;
  if (halfHz === undefined) return { rows: ranges, columns: dopplers };
  const note = ` The whole map runs from ${extentText(matrix.columns)}, with no strong echo outside this view.`;
  return { rows: ranges, columns: [-halfHz, halfHz], note };
}

export const mapPlot = defineBlock({
  type: 'map-plot',
  summary: 'Shows one scan of a map or a dwell in the report, with detections and truth marked on a map.',
  details:
    'Unless a Doppler limit is given, a wide map is cut to ten times the Bragg frequency each side of 0 Hz, ' +
    'and that view is doubled until it holds every mark and every cell 15 dB over the noise. ' +
    'Where several cells share a pixel, the strongest is shown.',
  params: plotParams,
  inputs: {
    in: port.matrix(),
    detections: port.optional(port.records('detections')),
    truth: port.optional(port.records('truth')),
  },
  outputs: {},
  passive: true,
  describe({ params, inputs }) {
    const { layout, rows, columns } = inputs.in;
    const dopplers: Limits = [params.minDopplerHz, params.maxDopplerHz];
    checkLimits(layout === 'map' ? rows : columns, [params.minRangeKm, params.maxRangeKm], 'RangeKm');
    if (layout === 'map') checkLimits(columns, dopplers, 'DopplerHz');
    else if (inputs.detections || inputs.truth || dopplers.some((limit) => limit !== undefined)) {
      throw new Refusal('a dwell has no Doppler axis to limit or to mark', {
        suggestion: 'Plot the output of doppler-fft, or remove the Doppler limits, detections and truth.',
      });
    }
    return {};
  },
  create({ id, params, inputs, show, warn }) {
    const kept = new KeptMatrix(params.scan);
    const [detections, truth] = [new Marks(kept, params.scan), new Marks(kept, params.scan)];
    return {
      receive: {
        in: (matrix) => kept.offer(matrix),
        detections: (list) => detections.add(list),
        truth: (list) => truth.add(list),
      },
      flush() {
        if (kept.scan === undefined) return warn(kept.absence());
        const { rows } = inputs.in;
        const unseen = truth.places.find(
          ({ rangeKm }) => aliasedValue(rows, rangeKm) > axisValue(rows, rows.count),
        );
        if (unseen) {
          warn(
            `a target at ${unseen.rangeKm.toFixed(0)} km is outside the map, which runs from ${extentText(rows)}`,
            {
              suggestion: 'Widen minRangeKm and maxRangeKm of the dwell-framer.',
            },
          );
        }
        const series = [
          ...(inputs.detections ? [detections.series('Detections', 'rings', inputs.in.columns)] : []),
          ...(inputs.truth ? [truth.series('Truth', 'crosses', inputs.in.columns)] : []),
        ];
        const powers = cellPowers(inputs.in, kept.data);
        const markedHz = series.flatMap(({ x }) => x);
        const { note = '', ...view } = viewOf(inputs.in, params, () =>
          fitDopplerView(inputs.in, powers, markedHz),
        );
        const figure = matrixFigure(inputs.in, powers, { ...params, ...view });
        show({ ...figure, title: params.title ?? id, caption: `Scan ${kept.scan}.${note}`, series });
      },
    };
  },
});
