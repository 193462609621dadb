import { powerRatioToDb, wattsToDbm } from '../../dsp/units.ts';
import { significant } from '../../quantities.ts';
import type { StreamFacts } from '../../runtime/streams.ts';

/** How a stream's powers are shown. A subtraction can leave a power under zero, which shows as none. */
export function powerScale(facts: StreamFacts): { label: string; levelOf(power: number): number } {
  const isRelative = facts.isRelativePower || facts.cellStatistics?.kind === 'ratio';
  const toDb = isRelative ? powerRatioToDb : wattsToDbm;
  return {
    label: isRelative ? 'Relative power (dB)' : 'Power (dBm)',
    levelOf: (power) => toDb(Math.max(power, 0)),
  };
}

/** The multiple of a unit in which `largest` lies between 1 and 1000, from nano to giga. */
export function prefixedUnit(largest: number, unit: string): { name: string; size: number } {
  const power = largest > 0 ? Math.min(3, Math.max(-3, Math.floor(Math.log10(largest) / 3))) : 0;
  return { name: `${['n', 'µ', 'm', '', 'k', 'M', 'G'][power + 3]}${unit}`, size: 1000 ** power };
}

export function quantityText(value: number, unit: string): string {
  const { name, size } = prefixedUnit(Math.abs(value), unit);
  return `${significant(value / size, 6)} ${name}`;
}
