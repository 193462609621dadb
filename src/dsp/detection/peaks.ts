/** From crossed cells to one peak for each target. */
import type { Axis } from '../axis.ts';
import { medianOf } from '../select.ts';
import type { Crossing } from './cfar.ts';
import { cellsPerIndependent, realCorrelation } from './correlation.ts';
import { lobeShape, peakGain, peakOffset } from './peak-offset.ts';
import { longestReach, type MapAxes } from './window.ts';

export interface Peak {
  /** Fractional. */
  readonly row: number;
  readonly column: number;
  /** The power of the interpolated peak over the mean power of the background. */
  readonly snr: number;
}

interface Cell extends Crossing {
  readonly amplitude: number;
}

/** The most that stronger peaks leave in a cell: their amplitudes added, and their powers. */
interface Leak {
  readonly amplitude: number;
  readonly power: number;
}

/** The declared spread is sampled at a few delays and Dopplers, so a sidelobe can be a little higher. */
const SIDELOBE_MARGIN = 1.25;
/** Rounding to float32 through a whole chain leaves spurs of up to this share of the strongest amplitude. */
const ROUNDING = 5e-6;
/** Stands in for the infinite SNR of a map without noise. */
const HIGHEST_SNR = 1e12;
/** The background is sampled at so many places on each side, along each axis. */
const BACKGROUND_STEPS = 16;
const BESIDE = [-1, 0, 1];

const isCircle = (axis: Axis): boolean => axis.periodCells === axis.count;

/** Lays out values that are declared from 0 cells apart over every distance on an axis that may alias. */
function byDistance({ count, periodCells = Infinity }: Axis, declared: ArrayLike<number>): Float64Array {
  return Float64Array.from({ length: count }, (_, cells) => {
    const apart = cells % periodCells;
    return declared[Math.round(Math.min(apart, periodCells - apart))] ?? 0;
  });
}

/** Offsets of nearly independent cells that avoid a target's own row or column, if the axis has any. */
function backgroundOffsets(axis: Axis, spread: Float64Array, reach: number): number[] {
  const stride = Math.max(
    1,
    Math.min(Math.round(2 * cellsPerIndependent(axis)), Math.floor(reach / BACKGROUND_STEPS)),
  );
  const steps = Math.min(BACKGROUND_STEPS, reach);
  const offsets = Array.from({ length: steps }, (_, step) => (step + 1) * stride);
  const clear = offsets.filter((offset) => spread[offset] < 0.3);
  return clear.length > 0 ? clear.flatMap((offset) => [-offset, offset]) : [0];
}

/** What one axis does to a target, and where its background is sampled. */
interface Along {
  readonly spread: Float64Array;
  readonly spreadPerHz: Float64Array;
  readonly background: readonly number[];
  readonly shape: number;
}

function along(axis: Axis, reach: number, cause: 'window' | 'filter'): Along {
  const shape = lobeShape(Math.abs(realCorrelation(axis)[1] ?? 0), cause);
  const spread = byDistance(axis, axis.spread ?? [1, 1]);
  const spreadPerHz = byDistance(axis, axis.spreadPerHz ?? []);
  return { spread, spreadPerHz, background: backgroundOffsets(axis, spread, reach), shape };
}

export class PeakFinder {
  readonly #axes: MapAxes;
  readonly #isComplex: boolean;
  readonly #rows: Along;
  readonly #columns: Along;
  readonly #rowsReached: number;
  readonly #margin: number;
  readonly #backgroundPowers: Float64Array;

  /** `unevenness` is how far the map's gain, in amplitude, may differ from cell to cell. */
  constructor(axes: MapAxes, isComplex: boolean, unevenness: number) {
    this.#margin = SIDELOBE_MARGIN * unevenness;
    this.#axes = axes;
    this.#isComplex = isComplex;
    this.#rows = along(axes.rows, axes.rows.count >> 1, 'filter');
    this.#columns = along(axes.columns, longestReach(axes.columns), 'window');
    this.#rowsReached = this.#rows.spread.findLastIndex((amplitude) => amplitude > 0);
    this.#backgroundPowers = new Float64Array(this.#rows.background.length * this.#columns.background.length);
  }

  /** A crossing is a peak if it would still have crossed without what stronger peaks leave in its cell. */
  find(map: Float32Array, crossings: readonly Crossing[]): Peak[] {
    const cells = crossings
      .map(({ row, column, threshold }) => ({
        row,
        column,
        threshold,
        amplitude: this.#amplitude(map, row, column),
      }))
      .sort((a, b) => b.amplitude - a.amplitude);
    const floor = ROUNDING * (cells[0]?.amplitude ?? 0);
    const keptByRow: Cell[][] = [];
    const passed = new Set<number>();
    const peaks: Peak[] = [];
    for (const cell of cells) {
      const touchesStronger = this.#touches(cell, passed);
      passed.add(this.#index(cell.row, cell.column));
      if (touchesStronger || !(cell.amplitude > floor)) continue;
      if (this.#owesCrossingTo(this.#leakInto(cell, keptByRow), cell, map)) continue;
      keptByRow[cell.row] ??= [];
      keptByRow[cell.row].push(cell);
      peaks.push(this.#measure(map, cell));
    }
    return peaks.sort((a, b) => b.snr - a.snr);
  }

  /**
   * A leak L adds to noise of power σ² with an unknown phase, which makes an amplitude a more likely by about
   * I₀(2aL/σ²). As ln I₀(x) ≤ min(x, x²/4), that is worth L of threshold if it is strong, and aL²/2σ² if weak.
   */
  #owesCrossingTo(leak: Leak, { row, column, amplitude, threshold }: Cell, map: Float32Array): boolean {
    const excess = amplitude - Math.sqrt(threshold);
    if (leak.amplitude === 0 || excess >= leak.amplitude) return false;
    if (amplitude < leak.amplitude) return true;
    return 2 * excess * this.#background(map, row, column) < amplitude * leak.power;
  }

  #leakInto({ row, column }: Cell, keptByRow: readonly Cell[][]): Leak {
    const { start, step } = this.#axes.columns;
    const { spread, spreadPerHz } = this.#rows;
    const acrossColumns = this.#columns.spread;
    const leak = { amplitude: 0, power: 0 };
    const last = Math.min(keptByRow.length - 1, row + this.#rowsReached);
    for (let other = Math.max(0, row - this.#rowsReached); other <= last; other++) {
      const kept = keptByRow[other];
      if (!kept) continue;
      const [atRest, perHz] = [spread[Math.abs(row - other)], spreadPerHz[Math.abs(row - other)]];
      for (const stronger of kept) {
        const dopplerHz = Math.abs(start + step * stronger.column) + step / 2;
        const share = (atRest + dopplerHz * perHz) * acrossColumns[Math.abs(column - stronger.column)];
        const amplitude = this.#margin * share * stronger.amplitude;
        leak.amplitude += amplitude;
        leak.power += amplitude * amplitude;
      }
    }
    return leak;
  }

  #measure(map: Float32Array, { row, column, amplitude }: Cell): Peak {
    const refine = (down: number, across: number, shape: number): { offset: number; gain: number } => {
      const [before, after] = [-1, 1].map((way) =>
        this.#amplitude(map, row + way * down, column + way * across),
      );
      if (Number.isNaN(before + after)) return { offset: 0, gain: 1 };
      return {
        offset: peakOffset(before, amplitude, after, shape),
        gain: peakGain(before, amplitude, after),
      };
    };
    const [alongRows, alongColumns] = [refine(1, 0, this.#rows.shape), refine(0, 1, this.#columns.shape)];
    const peakPower = (amplitude * alongRows.gain * alongColumns.gain) ** 2;
    return {
      row: row + alongRows.offset,
      column: column + alongColumns.offset,
      snr: Math.min(peakPower / this.#background(map, row, column), HIGHEST_SNR),
    };
  }

  /** The mean power around a cell, without the cells that are blank or far above the median. */
  #background(map: Float32Array, row: number, column: number): number {
    const powers = this.#backgroundPowers;
    let count = 0;
    for (const down of this.#rows.background) {
      for (const across of this.#columns.background) {
        const power = down || across ? this.#power(map, row + down, column + across) : 0;
        if (power > 0) powers[count++] = power;
      }
    }
    if (count === 0) return 0;
    const ceiling = 10 * medianOf(powers.subarray(0, count));
    let [sum, kept] = [0, 0];
    for (let at = 0; at < count; at++) {
      if (powers[at] > ceiling) continue;
      sum += powers[at];
      kept++;
    }
    return sum / kept;
  }

  #touches({ row, column }: Cell, cells: ReadonlySet<number>): boolean {
    return BESIDE.some((down) =>
      BESIDE.some((across) => cells.has(this.#index(row + down, column + across))),
    );
  }

  /** −1 outside the map. */
  #index(row: number, column: number): number {
    const { rows, columns } = this.#axes;
    const isBeyond = column < 0 || column >= columns.count;
    if (row < 0 || row >= rows.count || (isBeyond && !isCircle(columns))) return -1;
    return row * columns.count + (isBeyond ? (column + columns.count) % columns.count : column);
  }

  /** NaN outside the map. */
  #power(map: Float32Array, row: number, column: number): number {
    const at = this.#index(row, column);
    if (at < 0) return Number.NaN;
    return this.#isComplex ? map[2 * at] ** 2 + map[2 * at + 1] ** 2 : Math.max(0, map[at]);
  }

  #amplitude(map: Float32Array, row: number, column: number): number {
    return Math.sqrt(this.#power(map, row, column));
  }
}
