import { InputError } from '../errors.ts';
import { type GeoPoint, wrap180 } from '../physics/geometry.ts';
import { withPlainSigns } from './numbers.ts';

/** Other headers of the place columns, for the CSV reader. */
export const PLACE_ALIASES = {
  lat_deg: ['lat', 'latitude', 'latitude_deg'],
  lon_deg: ['lon', 'long', 'longitude', 'longitude_deg'],
};

const PART = String.raw`(\d+(?:[.,]\d*)?(?:e[-+]?\d+)?|[.,]\d+)`;
const ANGLE = new RegExp(
  String.raw`^([-+])?${PART}(?:[°º˚d:\s]\s*(?:${PART}(?:['′’:\s]\s*(?:${PART}\s*(?:"|″|”|'')?)?)?)?)?$`,
  'i',
);

/** Signed degrees from decimal degrees or degrees, minutes and seconds, with or without a hemisphere. */
function signedDegrees(written: string, [positive, negative]: string): number {
  const text = withPlainSigns(written)
    .trim()
    .replace(/\s+/g, ' ')
    .toUpperCase()
    .replace(/NORTH|SOUTH|EAST|WEST/, (word) => word[0])
    .replace(/ ?DEG(REES)?/, '°');
  const letter = [text[0], text.at(-1)].find((end) => end === positive || end === negative);
  const digits = letter === text[0] ? text.slice(1) : text.slice(0, letter ? -1 : undefined);
  const [, sign, ...parts] = ANGLE.exec(digits.trim().replace(/\s+°/, '°')) ?? [];
  const [degrees, minutes = 0, seconds = 0] = parts.flatMap((part) =>
    part ? [Number(part.replace(',', '.'))] : [],
  );
  if (sign === '-' && letter) {
    throw new InputError(`"${written}" has both a minus sign and a hemisphere. Keep one of them.`);
  }
  if (minutes >= 60 || seconds >= 60 || (minutes > 0 && !Number.isInteger(degrees))) return Number.NaN;
  return (sign === '-' || letter === negative ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}

/** From such spellings as -42.28, 42.28 S and 42°16′48″S. */
export function parseLatitudeDeg(written: string | number): number {
  const latDeg = typeof written === 'number' ? written : signedDegrees(written, 'NS');
  if (Math.abs(latDeg) <= 90) return latDeg;
  throw new InputError(`"${written}" is not a latitude. Give -90 to 90, such as -42.28 or 42.28 S.`);
}

/** From such spellings as -63.4, 63.4 W and 296.6. The result lies in (−180, 180]. */
export function parseLongitudeDeg(written: string | number): number {
  const lonDeg = typeof written === 'number' ? written : signedDegrees(written, 'EW');
  // Rounding takes off the last bit that wrapping leaves, so that 296.6 and −63.4 are one number.
  if (Math.abs(lonDeg) <= 360) return Number(wrap180(lonDeg).toFixed(11));
  throw new InputError(`"${written}" is not a longitude. Give -180 to 360, such as -63.4, 63.4 W or 296.6.`);
}

/** Such as "42.28° S, 63.4° W". */
export function formatPoint({ latDeg, lonDeg }: GeoPoint): string {
  const angle = (deg: number, [positive, negative]: string): string =>
    `${Number(Math.abs(deg).toFixed(3))}° ${deg < 0 ? negative : positive}`;
  return `${angle(latDeg, 'NS')}, ${angle(wrap180(lonDeg), 'EW')}`;
}
