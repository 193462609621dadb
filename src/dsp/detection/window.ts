/** The size of a CFAR's window, and the reference cells that it holds. */
import type { Axis } from '../axis.ts';
import { cellsPerIndependent, lagAt, realCorrelation } from './correlation.ts';
import type { Offsets, Region } from './region.ts';
import type { Detector } from './textbook.ts';

export interface MapAxes {
  readonly rows: Axis;
  readonly columns: Axis;
}

/** Cells on each side of the tested one, along one axis. */
export interface Extent {
  readonly guard: number;
  readonly reference: number;
}

export interface CfarWindow {
  readonly rows: Extent;
  readonly columns: Extent;
}

/** The guard ends where a target's response, and the correlation, have fallen to this amplitude. */
const GUARDED_AMPLITUDE = 0.1;
/** Cells that are less alike than this rank as if they were independent. */
const RANKED_CORRELATION = 0.35;
/** Independent reference cells in a default window: at Pfa 1e-6 they cost 0.3 dB, and 1 dB in a line. */
const WANTED_CELLS = { area: 100, line: 32 };

/** An ordered statistic ranks only every so many cells, since near copies of a cell tell it little. */
function strideOf(axis: Axis, detector: Detector): number {
  return detector === 'os' ? lagAt(realCorrelation(axis), RANKED_CORRELATION) : 1;
}

function mainLobeCells(amplitudes: Float64Array): number {
  const isOutside = (cell: number): boolean => !(Math.abs(amplitudes[cell]) > GUARDED_AMPLITUDE);
  const isSidelobe = (cell: number): boolean =>
    amplitudes[cell - 1] < 0.5 && amplitudes[cell] >= amplitudes[cell - 1];
  let cell = 1;
  while (!isOutside(cell) && !isSidelobe(cell)) cell++;
  return cell - 1;
}

function defaultGuard(axis: Axis): number {
  return Math.max(axis.spread ? mainLobeCells(axis.spread) : 2, mainLobeCells(realCorrelation(axis)));
}

/** Columns wrap, so a window may not meet itself. */
export const longestReach = (axis: Axis): number => Math.floor((axis.count - 1) / 2);

/** Fills in the sizes that are not given: the guard covers a main lobe, and the reference grows to suit. */
export function chooseWindow(
  axes: MapAxes,
  detector: Detector,
  given: { readonly rows: Partial<Extent>; readonly columns: Partial<Extent> },
): CfarWindow {
  const sides = (['rows', 'columns'] as const).map((name) => {
    const [axis, { guard, reference }] = [axes[name], given[name]];
    const room = name === 'rows' ? axis.count >> 1 : longestReach(axis);
    const spacing = detector === 'os' ? strideOf(axis, detector) : cellsPerIndependent(axis);
    const chosenGuard = guard ?? Math.max(0, Math.min(defaultGuard(axis), room - (reference ?? 0)));
    return (independent: number): { extent: Extent; all: number; guarded: number } => {
      const wanted = Math.max(0, Math.min(Math.ceil(independent * spacing - 1e-6), room - chosenGuard));
      const extent = { guard: chosenGuard, reference: reference ?? wanted };
      const across = (reach: number): number => Math.max(1, (2 * reach + 1) / spacing);
      return { extent, all: across(extent.guard + extent.reference), guarded: across(extent.guard) };
    };
  });
  const isLine = [given.rows, given.columns].some(({ guard, reference }) => guard === 0 && reference === 0);
  const wantedCells = isLine ? WANTED_CELLS.line : WANTED_CELLS.area;
  for (let independent = 4; ; independent++) {
    const [rows, columns] = sides.map((side) => side(independent));
    const isEnough = rows.all * columns.all - rows.guarded * columns.guarded >= wantedCells;
    if (isEnough || independent >= wantedCells / 2) return { rows: rows.extent, columns: columns.extent };
  }
}

/** The reference cells of a cell that is far from any edge. */
export function regionOf(axes: MapAxes, detector: Detector, window: CfarWindow): Region {
  const along = (name: keyof Region): Offsets => {
    const { guard, reference } = window[name];
    const stride = strideOf(axes[name], detector);
    const steps = Math.floor(Math.min(guard + reference, axes[name].count - 1) / stride);
    const offsets = Array.from({ length: 2 * steps + 1 }, (_, step) => (step - steps) * stride);
    return {
      guard: offsets.filter((offset) => Math.abs(offset) <= guard),
      reference: offsets.filter((offset) => Math.abs(offset) > guard),
    };
  };
  return { rows: along('rows'), columns: along('columns') };
}
