/** IRI's files: the monthly maps (ccirNN.asc, ursiNN.asc) and the solar indices (ig_rz.dat). */

import { InputError } from '../errors.ts';
import { type IndexTable, monthNumber } from '../physics/ionosphere/solar-indices.ts';
import { coefficientCount, FOF2_MAP, M3000_MAP } from '../physics/ionosphere/world-maps.ts';
import { linesOf } from './lines.ts';

/** Every number in the text. A minus sign may touch the number before it; anything else between them is a fault. */
function numbersIn(text: string, source: string, number: RegExp): number[] {
  const uncommented = linesOf(text, source)
    .map((line) => (/^\s*#/.test(line) ? '' : line))
    .join('\n');
  const rest = uncommented.replace(number, '');
  const stray = rest.search(/[^\s,]/);
  if (stray >= 0) {
    const line = rest.slice(0, stray).split('\n').length;
    throw new InputError(
      `${source}:${line}: this line is not all numbers. The file is damaged or of another kind.`,
    );
  }
  return (uncommented.match(number) ?? []).map(Number);
}

function checkNumberCount(source: string, found: number, expected: number): void {
  if (found === expected) return;
  throw new InputError(
    `${source}: it holds ${found} numbers in place of ${expected}. The file is damaged or of another kind.`,
  );
}

function mapCoefficients(text: string, source: string, count: number): Float64Array {
  const numbers = numbersIn(text, source, /[-+]?\d{0,20}\.\d{1,20}E[-+]\d\d/gi);
  checkNumberCount(source, numbers.length, count);
  return Float64Array.from(numbers);
}

export function parseUrsiMap(text: string, source: string): { foF2: Float64Array } {
  return { foF2: mapCoefficients(text, source, coefficientCount(FOF2_MAP)) };
}

export function parseCcirMaps(text: string, source: string): { foF2: Float64Array; m3000F2: Float64Array } {
  const foF2Count = coefficientCount(FOF2_MAP);
  const both = mapCoefficients(text, source, foF2Count + coefficientCount(M3000_MAP));
  return { foF2: both.subarray(0, foF2Count), m3000F2: both.subarray(foF2Count) };
}

const HEADER_COUNT = 7;
const SMOOTHING_LAG_MONTHS = 6;

/** Later editions give Rz12 from 2014 on the revised sunspot scale; IRI's formulas were fitted on the old one. */
const REVISED_SCALE = { afterEdition: monthNumber(2016, 9), from: monthNumber(2014, 1), toOld: 0.7 };

export function parseIndexTable(text: string, source: string): IndexTable {
  const numbers = numbersIn(text, source, /[-+]?(\d+\.?\d*|\.\d+)/g);
  const [editionFirst, editionSecond, editionYear, startMonth, startYear, endMonth, endYear] = numbers;
  // Each list runs from one month before the stated span to one month after it.
  const firstMonth = monthNumber(startYear, startMonth) - 1;
  const count = monthNumber(endYear, endMonth) + 2 - firstMonth;
  if (!(Number.isInteger(count) && count > 2 && startYear > 1700 && endYear < 3000)) {
    throw new InputError(`${source}: it does not start with an edition date and a span of months.`);
  }
  checkNumberCount(source, numbers.length, HEADER_COUNT + 2 * count);
  // Editions differ on whether the month or the day comes first.
  const edition = monthNumber(editionYear, editionFirst > 12 ? editionSecond : editionFirst);
  const isRevised = (month: number): boolean =>
    edition > REVISED_SCALE.afterEdition && month >= REVISED_SCALE.from;
  return {
    firstMonth,
    firstPredictedMonth: edition - SMOOTHING_LAG_MONTHS,
    ig12: numbers.slice(HEADER_COUNT, HEADER_COUNT + count),
    rz12: numbers
      .slice(HEADER_COUNT + count)
      .map((rz12, i) => (isRevised(firstMonth + i) ? REVISED_SCALE.toOld * rz12 : rz12)),
  };
}
