/** Times of samples, as ISO 8601 text: a Date holds only milliseconds. */

/** From year, month, day, hour, minute, second and optionally millisecond; undefined if there is no such time. */
export function calendarUtc([year, month, day, hour, minute, second, ms = 0]: readonly number[]):
  | string
  | undefined {
  const time = new Date(Date.UTC(year, month - 1, day, hour, minute, second, ms));
  const isReal =
    year >= 1970 && year <= 9999 && time.getUTCMonth() === month - 1 && time.getUTCDate() === day;
  return isReal && minute < 60 && second < 60 && ms < 1000
    ? time.toISOString().replace('.000', '')
    : undefined;
}

/** Whole seconds since 1970, and the rest. A time with no zone is UTC. */
export function splitUtc(utc: string): [seconds: number, fraction: number] | undefined {
  const [, day, clock, fraction = '0', zone = 'Z'] =
    utc.trim().match(/^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(\.\d+)?(Z|[+-]\d\d:?\d\d)?$/i) ?? [];
  const ms = day ? Date.parse(`${day}T${clock}${zone}`) : Number.NaN;
  // Date takes 30 February for a day in March.
  const isReal = !Number.isNaN(ms) && new Date(day).toISOString().startsWith(day);
  return isReal ? [ms / 1000, Number(fraction)] : undefined;
}

/** To the nanosecond; undefined outside the years 0 to 9999. */
export function joinUtc(seconds: number, fraction: number): string | undefined {
  const ns = Math.round(fraction * 1e9);
  const carried = Math.floor(ns / 1e9);
  const time = new Date(1000 * (seconds + carried));
  if (!(time.getUTCFullYear() >= 0 && time.getUTCFullYear() <= 9999)) return undefined;
  const decimals = `.${String(ns - 1e9 * carried).padStart(9, '0')}`.replace(/\.?(000)+$/, '');
  return `${time.toISOString().slice(0, 19)}${decimals}Z`;
}

export function laterUtc(utc: string, byS: number): string | undefined {
  const parts = splitUtc(utc);
  if (parts && byS === 0 && /^\S+T\S+Z$/.test(utc)) return utc;
  return parts && joinUtc(parts[0] + Math.floor(byS), parts[1] + (byS - Math.floor(byS)));
}
