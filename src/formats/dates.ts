import { InputError } from '../errors.ts';

export type DateOrder = 'day-first' | 'month-first';

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const EXAMPLE = 'Write it as 2010-06-15T15:00Z.';

const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:[T ]?(\d\d)(\d\d)(\d\d)?)?(Z)?$/i;
const CLOCK =
  /(?:T|,?\s+)(\d{1,2})(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?)?\s*([ap])?(?:\.?m\.?)?\s*(?:Z|UTC?|GMT)?\s*(?:([+-])(\d\d?):?(\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})$/;
const YEAR_LAST = /^(\d{1,2})([-/.])\s?(\d{1,2})\2\s?(\d{4})\b/;

/** The order that a date such as 15/06/2010 proves, if it proves one. */
export function dateOrderShownBy(text: string): DateOrder | undefined {
  const [, first, , second] = YEAR_LAST.exec(text) ?? [];
  if (Number(first) > 12) return 'day-first';
  return Number(second) > 12 ? 'month-first' : undefined;
}

function withMonthName(text: string): number[] | undefined {
  const monthOf = (word: string): number =>
    MONTHS.findIndex((name) => name.startsWith(word.toLowerCase())) + 1;
  const month = (text.match(/[a-z]{3,}/gi) ?? []).map(monthOf).find((number) => number > 0);
  const numbers = text.match(/\d+/g) ?? [];
  const year = numbers.find((digits) => digits.length === 4);
  const day = numbers.find((digits) => digits.length <= 2);
  return month && year && day && numbers.length === 2 ? [Number(year), month, Number(day)] : undefined;
}

function yearMonthDay(text: string, order?: DateOrder): number[] | undefined {
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return yearFirst.slice(1).map(Number);
  const yearLast = YEAR_LAST.exec(text);
  if (yearLast?.[0] !== text) return withMonthName(text);
  const [first, , second, year] = yearLast.slice(1).map(Number);
  // No country that writes dates with dots puts the month first.
  const isDayFirst = yearLast[2] === '.' || first === second;
  const known = dateOrderShownBy(text) ?? (isDayFirst ? 'day-first' : order);
  if (known) return known === 'day-first' ? [year, second, first] : [year, first, second];
  throw new InputError(`"${text}" is ambiguous: either the day or the month could come first. ${EXAMPLE}`);
}

/** Milliseconds from 00:00 UTC, or NaN for a time that no clock shows. */
function clockMs([, hourText, minute = '0', second = '0', half, sign, ...zone]: string[]): number {
  const hour = Number(hourText);
  const seconds = Number(second.replace(',', '.'));
  const hours = half ? (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hour;
  const offsetMinutes = (sign === '-' ? -1 : 1) * (60 * Number(zone[0] ?? 0) + Number(zone[1] ?? 0));
  const sinceMidnightS = 3600 * hours + 60 * Number(minute) + seconds;
  const isShown = Number(minute) < 60 && seconds < 61 && sinceMidnightS <= 86_400 && !(half && hour > 12);
  if (!isShown || Math.abs(offsetMinutes) > 14 * 60) return Number.NaN;
  return Math.round(1000 * (sinceMidnightS - 60 * offsetMinutes));
}

/**
 * A date and time as people write them. It is UTC unless it carries an offset, and 00:00 if it has no time.
 * `order` settles a date such as 03/04/2010, which is otherwise refused.
 */
export function parseUtc(written: string, order?: DateOrder): Date {
  const text = written
    .trim()
    .replace(/\s+/g, ' ')
    .replace(COMPACT, (_, y, m, d, h = '0', min = '00', s = '00') => `${y}-${m}-${d}T${h}:${min}:${s}`);
  const found = CLOCK.exec(text);
  const clock = found && /\d{4}/.test(text.slice(0, found.index)) ? found : undefined;
  const date = yearMonthDay(text.slice(0, clock?.index), order);
  if (!date) throw new InputError(`"${written}" is not a date with a four-digit year. ${EXAMPLE}`);
  const [year, month, day] = date;
  const midnight = new Date(Date.UTC(year, month - 1, day));
  const sinceMidnightMs = clock ? clockMs(clock) : 0;
  const exists = midnight.getUTCFullYear() === year && midnight.getUTCMonth() === month - 1;
  if (!exists || Number.isNaN(sinceMidnightMs)) {
    throw new InputError(`"${written}" names a day or a time that does not exist. ${EXAMPLE}`);
  }
  return new Date(midnight.getTime() + sinceMidnightMs);
}

/** ISO 8601, without a zero fraction of a second. */
export function formatUtc(time: Date): string {
  return time.toISOString().replace('.000Z', 'Z');
}
