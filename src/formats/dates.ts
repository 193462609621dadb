import { InputError } from '../errors.ts';
import { remembered } from '../remembered.ts';
import { laterUtc } from './iq/utc.ts';
import { withPlainSigns } from './numbers.ts';

export type DateOrder = 'day-first' | 'month-first';

/** Spreadsheets write the names of months in their user's language. */
const LANGUAGES = ['en', 'es', 'pt', 'fr', 'de', 'it', 'nl'];
/** Weekdays, the endings of 1st and 15th, and the like, which leave the date as it is. */
const FILLER = /^((mon|tue|wed|thu|fri|sat|sun)[a-z]*|st|nd|rd|th|of|de|at)$/;
const EXAMPLE = 'Write it as 2010-06-15T15:00Z.';

const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:[T ]?(\d\d)(\d\d)(\d\d)?)?(Z)?$/i;
const CLOCK =
  /(?:T|,?\s+)(\d{1,2})(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?)?\s*([ap])?(?:\.?m\.?)?\s*(?:Z|UTC?|GMT)?\s*(?:([+-])(\d\d?):?(\d\d)?)?$/i;
/** As in Tue Jun 15 15:00:00 UTC 2010. */
const YEAR_AFTER_CLOCK = /^([a-z, ]+\d\d?) (\d\d?:[\d:]+(?: UTC| GMT)?) (\d{4})$/i;
const YEAR_FIRST = /^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})$/;
const YEAR_LAST = /^(\d{1,2})([-/.])\s?(\d{1,2})\2\s?(\d{4})\b/;

/** The order that a date such as 15/06/2010 proves, if it proves one. */
export function dateOrderShownBy(text: string): DateOrder | undefined {
  const [, first, , second] = YEAR_LAST.exec(text) ?? [];
  if (Number(first) > 12) return 'day-first';
  return Number(second) > 12 ? 'month-first' : undefined;
}

const monthNames = remembered((language: string): string[] => {
  const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
  return Array.from({ length: 12 }, (_, month) => format.format(Date.UTC(2000, month)).toLowerCase());
});

/** From 1, for a name or its first three letters or more. */
function monthOf(word: string): number | undefined {
  for (const language of word.length >= 3 ? LANGUAGES : []) {
    const months = monthNames(language).flatMap((name, index) => (name.startsWith(word) ? index + 1 : []));
    if (months.length === 1) return months[0];
  }
  return undefined;
}

function withMonthName(text: string): number[] | undefined {
  // Any other word, such as "noon" or "CET", would change the time.
  const words = (
    text
      .normalize()
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  ).filter((word) => !FILLER.test(word));
  const month = words.length === 1 && monthOf(words[0]);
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

function faultOf(text: string): string {
  if (/^[2-6]\d{4}([.,]\d+)?$/.test(text)) {
    return "looks like a spreadsheet's count of days, whose start is not stated: format the cell as a date";
  }
  const zone = /:\d\d (?:[AP]M )?(?!UTC?$|GMT$)([A-Z]{3,5})$/.exec(text)?.[1];
  if (zone) return `is ambiguous: a name such as ${zone} can mean several zones, so give the offset from UTC`;
  return 'is not a date with a four-digit year';
}

/**
 * A date and time as people write them. It is UTC unless it carries an offset, and 00:00 if it has no time.
 * `order` settles a date such as 03/04/2010, which is otherwise refused.
 */
export function parseUtc(written: string, order?: DateOrder): Date {
  const text = withPlainSigns(written)
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/^(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일] ?/, '$1-$2-$3 ')
    .replace(YEAR_AFTER_CLOCK, '$1 $3 $2')
    .replace(/(?<=[ T]\d\d?)h(?=\d\d\b)/, ':')
    .replace(/(?<=\d{4}-\d\d-\d\d)_/, 'T')
    .trim()
    .replace(COMPACT, (_, y, m, d, h = '0', min = '00', s = '00') => `${y}-${m}-${d}T${h}:${min}:${s}`);
  const found = CLOCK.exec(text);
  const clock = found && /\d{4}/.test(text.slice(0, found.index)) ? found : undefined;
  const date = yearMonthDay(text.slice(0, clock?.index).replace(/(?<=\d) ?(Z|UTC?|GMT)$/i, ''), order);
  if (!date) throw new InputError(`"${written}" ${faultOf(text)}. ${EXAMPLE}`);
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

/** The time of a sample as ISO 8601 in UTC. One that is written that way keeps all its decimals. */
export function sampleUtc(written: string): string {
  return laterUtc(written, 0) ?? formatUtc(parseUtc(written));
}
