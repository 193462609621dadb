/** Sums, column by column, of the rows at given offsets from each row of a map. */
import type { Arena } from '../kernels/arena.ts';
import { address, kernels } from '../kernels/engine.ts';
import { runsOf } from './region.ts';

/** The address of a row of the map, or of a row of zeros where it has none. */
export type RowAddress = (row: number) => number;

/** Writes the sums for a row. Rows must be taken in order from row 0. */
export type RowSums = (row: number, rowAddress: RowAddress) => void;

/** Addresses of scratch lines, each of `floats` values. */
export interface Lines {
  readonly arena: Arena;
  readonly floats: number;
  readonly zeros: number;
  readonly create: () => number;
}

/** Up to so many rows, adding them all afresh is the quicker way. */
const FEW_ROWS = 13;

function addingAfresh(target: number, offsets: readonly number[], { floats, arena }: Lines): RowSums {
  const list = arena.int32(offsets.length);
  const [start, end] = [address(list), address(list) + list.byteLength];
  return (row, rowAddress) => {
    for (let i = 0; i < offsets.length; i++) list[i] = rowAddress(row + offsets[i]);
    kernels.addLines(target, start, end, floats);
  };
}

/**
 * Van Herk's method, whose cost does not depend on the number of rows: they are taken in blocks as long as
 * the run, so that any run is the end of one block and the start of the next.
 */
function addingBlocks(target: number, offsets: readonly number[], { floats, zeros, create }: Lines): RowSums {
  const runs = runsOf(offsets).map((run) => ({
    ...run,
    ends: Array.from({ length: run.length }, create),
    start: create(),
  }));
  return (row, rowAddress) => {
    let base = zeros;
    for (const { first, length, ends, start } of runs) {
      const phase = row % length;
      if (phase === 0) {
        for (let at = length - 1, after = zeros; at >= 0; after = ends[at--]) {
          kernels.addScaled(ends[at], after, rowAddress(row + first + at), floats, 1);
        }
        kernels.slideLine(target, base, ends[0], start, zeros, zeros, floats);
      } else {
        kernels.slideLine(
          target,
          base,
          ends[phase],
          start,
          start,
          rowAddress(row + first + length - 1),
          floats,
        );
      }
      base = target;
    }
  };
}

export function rowSumsInto(target: number, offsets: readonly number[], lines: Lines): RowSums {
  return (offsets.length <= FEW_ROWS ? addingAfresh : addingBlocks)(target, offsets, lines);
}
