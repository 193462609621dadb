import { checkWithin } from '../limits.ts';
import { monthsAround, type WeightedMonth } from './calendar.ts';

export interface SolarIndices {
  /** The 12-month smoothed sunspot number, on the scale in use before 2015. */
  readonly rz12: number;
  /** The ionosonde-based index that drives the foF2 maps. */
  readonly ig12: number;
  /** 10.7 cm flux, derived from Rz12. */
  readonly f107Sfu: number;
  readonly source: 'file' | 'predicted' | 'given' | 'assumed';
}

/** Monthly indices. Months are counted as 12 × year + month − 1. */
export interface IndexTable {
  readonly firstMonth: number;
  readonly firstPredictedMonth: number;
  readonly rz12: readonly number[];
  readonly ig12: readonly number[];
}

export interface MonthlyIndices extends WeightedMonth {
  readonly rz12: number;
  readonly ig12: number;
}

/** The indices of a day, and of the two months around it: each month's map takes its own. */
export interface SolarActivity {
  readonly indices: SolarIndices;
  readonly months: readonly MonthlyIndices[];
}

/** IG12 as a function of Rz12 peaks near here. The highest Rz12 on record is 201. */
export const HIGHEST_RZ12 = 250;

export const monthNumber = (year: number, month: number): number => 12 * year + month - 1;

const solarFluxSfu = (rz12: number): number => 63.75 + 0.728 * rz12 + 0.00089 * rz12 ** 2;

export function steadyActivity(time: Date, rz12: number, source: SolarIndices['source']): SolarActivity {
  checkWithin('Rz12', rz12, 0, HIGHEST_RZ12);
  const ig12 = -11.5634 + 1.5332 * rz12 - 0.0031 * rz12 ** 2;
  return {
    indices: { rz12, ig12, f107Sfu: solarFluxSfu(rz12), source },
    months: monthsAround(time).map((month) => ({ ...month, rz12, ig12 })),
  };
}

/** Undefined for a date that the table does not cover. */
export function tabulatedActivity(time: Date, table: IndexTable): SolarActivity | undefined {
  const months = monthsAround(time).map((month) => {
    const row = monthNumber(month.year, month.month) - table.firstMonth;
    return { ...month, rz12: table.rz12[row], ig12: table.ig12[row] };
  });
  if (months.some((month) => month.rz12 === undefined)) return undefined;
  const [before, after] = months;
  const rz12 = before.weight * before.rz12 + after.weight * after.rz12;
  const ig12 = before.weight * before.ig12 + after.weight * after.ig12;
  const source = monthNumber(after.year, after.month) < table.firstPredictedMonth ? 'file' : 'predicted';
  return { indices: { rz12, ig12, f107Sfu: solarFluxSfu(rz12), source }, months };
}

const SOURCE_WORDS = {
  file: 'from the index file',
  predicted: 'predicted by the index file',
  given: 'given',
  assumed: 'assumed',
};

export function describeIndices({ rz12, source }: SolarIndices): string {
  return `Rz12 ${Number(rz12.toFixed(1))} (${SOURCE_WORDS[source]})`;
}

export const monthName = (month: number): string =>
  `${Math.floor(month / 12)}-${String((month % 12) + 1).padStart(2, '0')}`;

/** The months that the table covers in full. */
export function describeSpan({ firstMonth, rz12 }: IndexTable): string {
  return `${monthName(firstMonth + 1)} to ${monthName(firstMonth + rz12.length - 2)}`;
}
