/** One labelled, evenly spaced dimension of a matrix. */
export interface Axis {
  /** `time` (s) from pulse to pulse, `range` (km) or `Doppler` (Hz). */
  readonly name: string;
  readonly unit: string;
  /** The value at the centre of cell 0. */
  readonly start: number;
  readonly step: number;
  readonly count: number;
  /** After how many cells the values alias, if they do. Equal to `count` on a whole Doppler axis. */
  readonly periodCells?: number;
  /**
   * Correlation of the complex noise between cells, E[x(i + k) x*(i)] / E|x|², interleaved re, im from
   * k = 0 and zero past the end. Windows and oversampling set it. Undefined means independent cells.
   */
  readonly correlation?: Float64Array;
  /**
   * The most amplitude that a point target leaves k cells from its strongest cell, relative to that
   * cell, wherever in the cell it lies. From k = 0, and zero past the end.
   */
  readonly spread?: Float64Array;
  /** On a range axis, what each hertz of the target's Doppler can add to `spread`. */
  readonly spreadPerHz?: Float64Array;
}

/** The value at a cell, which may be fractional. */
export function axisValue(axis: Axis, cell: number): number {
  return axis.start + cell * axis.step;
}

/** Where a value shows on an axis that aliases: within one period from half a cell before the first. */
export function aliasedValue({ start, step, periodCells }: Axis, value: number): number {
  if (periodCells === undefined) return value;
  return value - step * periodCells * Math.floor(((value - start) / step + 0.5) / periodCells);
}
