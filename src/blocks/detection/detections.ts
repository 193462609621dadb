import { type Axis, axisValue } from '../../dsp/axis.ts';
import type { Crossing } from '../../dsp/detection/cfar.ts';
import { PeakFinder } from '../../dsp/detection/peaks.ts';
import { unevennessOf } from '../../dsp/detection/ratio-scale.ts';
import { dopplerToSpeedKmh, powerRatioToDb } from '../../dsp/units.ts';
import type { DataBuffer, MatrixDescription, RecordsDescription } from '../../runtime/streams.ts';
import type { Detection } from '../facts.ts';

const finders = new WeakMap<MatrixDescription, PeakFinder>();

function finderFor(map: MatrixDescription): PeakFinder {
  const statistics = map.facts.cellStatistics;
  const unevenness = statistics?.kind === 'ratio' ? unevennessOf(statistics.divisor) : 1;
  const finder = finders.get(map) ?? new PeakFinder(map, map.type === 'complex', unevenness);
  finders.set(map, finder);
  return finder;
}

/** With an even count, the first cell is both ends of the span: a peak below its centre belongs at the top. */
function dopplerAt(axis: Axis, cell: number): number {
  const isBelowSpan =
    axis.periodCells === axis.count && axisValue(axis, cell) < (-axis.count * axis.step) / 2;
  return axisValue(axis, isBelowSpan ? cell + axis.count : cell);
}

function checkCrossing({ row, column, threshold }: Crossing, { rows, columns }: MatrixDescription): void {
  const isIndex = (value: number, count: number): boolean =>
    Number.isInteger(value) && value >= 0 && value < count;
  if (!isIndex(row, rows.count) || !isIndex(column, columns.count)) {
    throw new RangeError(
      `a crossing at row ${row}, column ${column} is no cell of the ${rows.count} × ${columns.count} map`,
    );
  }
  if (!(threshold >= 0)) throw new RangeError(`a crossing's threshold must be a power, not ${threshold}`);
}

/** The description of what the detector `block` finds in these maps, with all that scoring needs. */
export function describeDetections(
  block: string,
  { rows, columns, facts }: MatrixDescription,
): RecordsDescription<'detections'> {
  const mapGrid = {
    rangeStepKm: rows.step,
    dopplerStepHz: columns.step,
    dopplerPeriodHz: columns.periodCells && columns.periodCells * columns.step,
  };
  return { kind: 'records', type: 'detections', facts: { ...facts, detector: block, mapGrid } };
}

/**
 * Turns the cells of one map that crossed a detector's threshold into one detection for each target,
 * strongest first, with range and Doppler interpolated between cells. `block` is the detector's id.
 */
export function toDetections(
  block: string,
  description: MatrixDescription,
  map: Pick<DataBuffer, 'index' | 'data'>,
  crossings: readonly Crossing[],
): Detection[] {
  for (const crossing of crossings) checkCrossing(crossing, description);
  const { carrierHz } = description.facts;
  return finderFor(description)
    .find(map.data, crossings)
    .map(({ row, column, snr }) => {
      const dopplerHz = dopplerAt(description.columns, column);
      return {
        block,
        scan: map.index,
        rangeKm: axisValue(description.rows, row),
        dopplerHz,
        radialSpeedKmh: carrierHz ? dopplerToSpeedKmh(dopplerHz, carrierHz) : null,
        snrDb: powerRatioToDb(snr),
      };
    });
}
