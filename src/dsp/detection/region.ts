/** The reference cells around a tested cell, as offsets from it. */

/** Ascending offsets along one axis. */
export interface Offsets {
  readonly guard: readonly number[];
  readonly reference: readonly number[];
}

/** Every pair of a row and a column offset, except those in which both are guard offsets. */
export interface Region {
  readonly rows: Offsets;
  readonly columns: Offsets;
}

/** Every pair of a row and a column offset. */
export interface Patch {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
}

export function allOffsets({ guard, reference }: Offsets): number[] {
  return [...guard, ...reference].sort((a, b) => a - b);
}

/** The rows outside the guard, and then the cells on either side of the guard. Neither is empty. */
export function patchesOf({ rows, columns }: Region): Patch[] {
  return [
    { rows: rows.reference, columns: allOffsets(columns) },
    { rows: rows.guard, columns: columns.reference },
  ].filter((patch) => patch.rows.length * patch.columns.length > 0);
}

/** In order of row. */
export function cellsOfRegion(region: Region): { row: number; column: number }[] {
  return patchesOf(region)
    .flatMap((patch) => patch.rows.flatMap((row) => patch.columns.map((column) => ({ row, column }))))
    .sort((a, b) => a.row - b.row);
}

export function countCells({ rows, columns }: Region): number {
  const width = columns.guard.length + columns.reference.length;
  return rows.reference.length * width + rows.guard.length * columns.reference.length;
}

export function narrow(region: Region, axis: keyof Region, keep: (offset: number) => boolean): Region {
  const { guard, reference } = region[axis];
  return { ...region, [axis]: { guard: guard.filter(keep), reference: reference.filter(keep) } };
}

/** The cells before and after the tested one along an axis. */
export function halvesOf(region: Region, axis: keyof Region): [Region, Region] {
  return [narrow(region, axis, (offset) => offset < 0), narrow(region, axis, (offset) => offset > 0)];
}

/** Runs of consecutive numbers among ascending ones. */
export function runsOf(numbers: readonly number[]): { first: number; length: number }[] {
  const runs: { first: number; length: number }[] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run && number === run.first + run.length) run.length++;
    else runs.push({ first: number, length: 1 });
  }
  return runs;
}
