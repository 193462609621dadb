import { sum } from 'd3-array';
import { significant } from '../quantities.ts';
import type { BlockProfile } from '../runtime/execution/ledger.ts';
import { formatTable } from './table.ts';

/** A row for each block, the costliest first. */
export function formatProfile(profile: readonly BlockProfile[]): string {
  const costS = ({ setUpS, workS }: BlockProfile): number => setUpS + workS;
  const totalS = sum(profile, costS);
  const rows = profile
    .toSorted((a, b) => costS(b) - costS(a))
    .map((entry) => [
      entry.block,
      entry.type,
      (1000 * entry.setUpS).toFixed(1),
      (1000 * entry.workS).toFixed(1),
      ((100 * costS(entry)) / totalS).toFixed(1),
      String(entry.items),
      entry.items > 0 && entry.workS > 0 ? String(significant(entry.items / entry.workS / 1e6, 3)) : '–',
    ]);
  return formatTable(['Block', 'Type', 'Set-up ms', 'Work ms', 'Share %', 'Items', 'Million items/s'], rows);
}
