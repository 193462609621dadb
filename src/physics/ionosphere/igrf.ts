/** The International Geomagnetic Reference Field (Alken et al. 2021). */
import { cosDeg, type GeoPoint, norm, scale, sinDeg, type Vector3 } from '../geometry.ts';
import { localField, type MagneticField } from './magnetic-field.ts';

/** Schmidt semi-normalised Gauss coefficients in nT, one array for each epoch, indexed by `termIndex`. */
export interface IgrfTable {
  readonly degree: number;
  readonly epochs: readonly number[];
  readonly g: readonly Float64Array[];
  readonly h: readonly Float64Array[];
}

/** How far past its last epoch the table's trend is followed. After that the field is held. */
const IGRF_EXTRAPOLATION_YEARS = 5;

const REFERENCE_RADIUS_KM = 6371.2;
const EQUATORIAL_RADIUS_KM = 6378.16;
const POLAR_RADIUS_KM = 6356.775;

export const termIndex = (n: number, m: number): number => (n * (n + 1)) / 2 + m;

function coefficientsAt({ epochs, g, h }: IgrfTable, year: number): [Float64Array, Float64Array] {
  const last = epochs.length - 1;
  const held = Math.max(epochs[0], Math.min(year, epochs[last] + IGRF_EXTRAPOLATION_YEARS));
  const i = Math.min(
    epochs.findLastIndex((epoch) => epoch <= held),
    last - 1,
  );
  const share = (held - epochs[i]) / (epochs[i + 1] - epochs[i]);
  const mix = (sets: readonly Float64Array[]): Float64Array =>
    sets[i].map((value, term) => value + share * (sets[i + 1][term] - value));
  return [mix(g), mix(h)];
}

/** Towards the northern pole of the field's dipole part. */
export function igrfDipoleAxis(table: IgrfTable, year: number): Vector3 {
  const [g, h] = coefficientsAt(table, year);
  const moment: Vector3 = [g[termIndex(1, 1)], h[termIndex(1, 1)], g[termIndex(1, 0)]];
  return scale(moment, -1 / norm(moment));
}

function geodeticPosition({ latDeg, lonDeg }: GeoPoint, heightKm: number): Vector3 {
  const d = Math.hypot(EQUATORIAL_RADIUS_KM * cosDeg(latDeg), POLAR_RADIUS_KM * sinDeg(latDeg));
  const fromAxisKm = (heightKm + EQUATORIAL_RADIUS_KM ** 2 / d) * cosDeg(latDeg);
  const aboveEquatorKm = (heightKm + POLAR_RADIUS_KM ** 2 / d) * sinDeg(latDeg);
  return [fromAxisKm * cosDeg(lonDeg), fromAxisKm * sinDeg(lonDeg), aboveEquatorKm];
}

/** −∇V, summed order by order so that the Legendre recurrence needs no tables of values. */
function harmonicField(degree: number, g: Float64Array, h: Float64Array): (position: Vector3) => Vector3 {
  const roots = new Float64Array(g.length);
  for (let n = 0; n <= degree; n++) {
    for (let m = 0; m <= n; m++) roots[termIndex(n, m)] = Math.sqrt(n * n - m * m);
  }
  return ([givenX, y, z]) => {
    // The east component is 0/0 on the axis, so the point moves a millimetre off it.
    const x = Math.abs(givenX) + Math.abs(y) < 1e-6 ? 1e-6 : givenX;
    const fromAxis = Math.sqrt(x * x + y * y);
    const radius = Math.sqrt(fromAxis * fromAxis + z * z);
    const sinTheta = fromAxis / radius;
    const cosTheta = z / radius;
    const cosLon = x / fromAxis;
    const sinLon = y / fromAxis;
    const ratio = REFERENCE_RADIUS_KM / radius;
    let up = 0;
    let south = 0;
    let east = 0;
    let cosOrder = 1;
    let sinOrder = 0;
    let diagonal = 1;
    let diagonalPower = ratio * ratio;
    for (let m = 0; m <= degree; m++) {
      let p = diagonal;
      let slope = (m * diagonal * cosTheta) / sinTheta;
      let pBefore = 0;
      let slopeBefore = 0;
      let power = diagonalPower;
      for (let n = m, term = termIndex(m, m); ; n++) {
        const wave = g[term] * cosOrder + h[term] * sinOrder;
        up += (n + 1) * power * wave * p;
        south -= power * wave * slope;
        east += m * power * (g[term] * sinOrder - h[term] * cosOrder) * p;
        if (n === degree) break;
        const root = roots[term];
        term += n + 1;
        const pNext = ((2 * n + 1) * cosTheta * p - root * pBefore) / roots[term];
        const slopeNext =
          ((2 * n + 1) * (cosTheta * slope - sinTheta * p) - root * slopeBefore) / roots[term];
        pBefore = p;
        slopeBefore = slope;
        p = pNext;
        slope = slopeNext;
        power *= ratio;
      }
      const cosNext = cosOrder * cosLon - sinOrder * sinLon;
      sinOrder = sinOrder * cosLon + cosOrder * sinLon;
      cosOrder = cosNext;
      diagonal *= m === 0 ? sinTheta : sinTheta * Math.sqrt(1 - 1 / (2 * m + 2));
      diagonalPower *= ratio;
    }
    east /= sinTheta;
    const outward = up * sinTheta + south * cosTheta;
    return [
      outward * cosLon - east * sinLon,
      outward * sinLon + east * cosLon,
      up * cosTheta - south * sinTheta,
    ];
  };
}

/** `at` takes latitude and height as geodetic, as IRI does. */
export function igrfField(table: IgrfTable, year: number): MagneticField {
  const vectorNt = harmonicField(table.degree, ...coefficientsAt(table, year));
  return {
    name: 'IGRF',
    vectorNt,
    at: (point, heightKm) => localField(vectorNt(geodeticPosition(point, heightKm)), point),
  };
}
