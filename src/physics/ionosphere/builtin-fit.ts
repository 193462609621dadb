/**
 * foF2 and hmF2 with no data file: a least-squares fit of their logarithms to IRI with the URSI maps,
 * over 12 000 cases within 65° of the equator and with Rz12 from 2 to 153.
 */
import { cosDeg, type GeoPoint, sinDeg } from '../geometry.ts';
import { DIPOLE_AXIS, latitudeAboutDeg } from './magnetic-field.ts';
import type { Sun } from './sun.ts';

type Factor =
  | `${'sin' | 'cos'}${'T' | '2T' | '3T' | '2Y' | 'Lon'}`
  | 'cosY'
  | 'r'
  | 'r2'
  | 's'
  | 's2'
  | 's4'
  | 'tilt'
  | 'summer'
  | 'tiltSeason'
  | 'trough'
  | 'crests'
  | 'tropics'
  | 'lateSun'
  | 'day';

/** A coefficient and the factors that it multiplies. */
type Term = readonly [number, ...Factor[]];

// biome-ignore format: a table
const LN_FOF2: readonly Term[] = [
  [1.4398], [0.4977, 'lateSun'], [0.0545, 'tropics', 'r'], [0.9213, 'r'], [-0.2874, 's2'],
  [-0.2503, 'day', 'summer'], [-0.1497, 'sin2T', 'tropics'], [0.5074, 'day', 's2'], [-0.2795, 'r2'],
  [0.1168, 'cos3T', 'tropics'], [-0.0987, 'tropics', 'cos2Y'], [-0.0513, 'sin2Y'],
  [0.3936, 'cosT', 'tropics', 'r'], [-0.69, 'lateSun', 's2'], [0.0492, 'cosY'],
  [-0.0587, 'day', 's', 'cosLon'], [0.0221, 's', 'cosLon'], [-1.6997, 's2', 'tilt'],
  [-0.1279, 'cosT', 's2', 'sinLon'], [0.1798, 'tropics', 'summer'], [-0.1703, 'sinT', 's4'],
  [0.195, 'lateSun', 'crests'], [0.0502, 'cos2T', 'tropics'], [-0.2195, 'tropics', 'r', 'summer'],
  [0.1843, 'cosT', 's', 'sinLon'], [-0.2491, 'lateSun', 'r', 'summer'],
  [-0.4936, 'sinT', 'tropics', 'summer'], [-0.0706, 'cosT', 's2', 'cosLon'], [0.2448, 'tropics'],
  [1.333, 's4', 'tiltSeason'], [-0.1042, 's', 'cosY'], [-0.254, 's4', 'r', 'summer'],
  [-0.0654, 'sin2T', 's4'], [-0.0245, 'cosLon'], [0.1136, 's4', 'sinLon'],
  [0.3492, 'sinT', 'tropics', 'r', 'summer'], [-0.0575, 'sin3T', 'r', 'summer'],
  [0.2357, 'sinT', 'tiltSeason'], [0.1985, 's', 'sinLon'], [-1.62, 'day', 's4', 'tiltSeason'],
  [-1.3171, 's', 'tilt'], [-0.115, 'trough', 'r'], [-0.1778, 'cosT', 'tropics', 'r2'],
  [-0.1324, 'lateSun', 'crests', 'r'], [0.3179, 'sin2T', 'crests', 'r', 'summer'],
  [-0.0468, 'sin2T', 'summer'], [-1.1255, 'cosT', 's', 'tilt'],
  [-0.2768, 'cosT', 'tropics', 'r', 'summer'],
];

// biome-ignore format: a table
const LN_HMF2: readonly Term[] = [
  [5.573], [0.035, 'tropics', 'r'], [0.3896, 'cosT', 's2'], [0.1145, 'lateSun', 'trough'],
  [-0.0039, 's2', 'r2'], [0.2744, 'tropics', 'summer'], [0.05, 'cos2T'], [-0.4593, 'cosT', 's4'],
  [0.0573, 'lateSun', 'r'], [0.1178, 'trough'], [-0.0188, 'cos3T'], [0.0212, 'cosY'],
  [-0.2833, 'tropics', 'tiltSeason'], [0.0167, 'cosT', 'summer'], [-0.0188, 'cos2T', 's', 'cosY'],
  [-0.6397, 'lateSun', 's', 'tilt'], [-0.0408, 'sinT', 'tropics'], [0.1403, 'r'], [0.0423, 'crests'],
  [-0.0375, 'cos2T', 's2'], [0.033, 'sin2T', 's2'], [0.0303, 'sinT', 's2', 'r'],
  [0.0252, 'cosT', 's', 'cosLon'], [-0.0236, 'sin3T', 's', 'cosY'], [-0.0411, 's2', 'cos2Y'],
  [-0.0484, 'lateSun', 'trough', 'cosLon'], [0.069, 'day', 'summer'], [-0.0239, 'sinT', 's', 'cosLon'],
  [-0.0241, 'sin2T', 'tropics', 'cosY'], [-0.1406, 'day', 's2'], [0.0485, 'summer'],
  [-0.0224, 'sin2T', 'summer'],
];

function factorsAt(point: GeoPoint, sun: Sun, rz12: number): Record<Factor, number> {
  const { latDeg, lonDeg } = point;
  const timeDeg = 15 * sun.localHour;
  const yearDeg = (360 * sun.dayOfYear) / 365.25;
  const declinationDeg = 23.44 * sinDeg((360 * (sun.dayOfYear - 80.7)) / 365.25);
  const magneticDeg = latitudeAboutDeg(DIPOLE_AXIS, point);
  const solarCosine = (hoursAgo: number): number =>
    sinDeg(latDeg) * sinDeg(declinationDeg) -
    cosDeg(latDeg) * cosDeg(declinationDeg) * cosDeg(timeDeg - 15 * hoursAgo);
  const r = Math.min(rz12, 150) / 100;
  const s = sinDeg(magneticDeg);
  const tilt = sinDeg(latDeg) - s;
  const season = sinDeg(declinationDeg) / 0.4;
  return {
    sinT: sinDeg(timeDeg),
    cosT: cosDeg(timeDeg),
    sin2T: sinDeg(2 * timeDeg),
    cos2T: cosDeg(2 * timeDeg),
    sin3T: sinDeg(3 * timeDeg),
    cos3T: cosDeg(3 * timeDeg),
    cosY: cosDeg(yearDeg),
    sin2Y: sinDeg(2 * yearDeg),
    cos2Y: cosDeg(2 * yearDeg),
    sinLon: sinDeg(lonDeg),
    cosLon: cosDeg(lonDeg),
    r,
    r2: r ** 2,
    s,
    s2: s ** 2,
    s4: s ** 4,
    tilt,
    summer: season * sinDeg(latDeg),
    tiltSeason: season * tilt,
    trough: Math.exp(-((magneticDeg / 10) ** 2)),
    crests: Math.exp(-(((Math.abs(magneticDeg) - 16) / 10) ** 2)),
    tropics: Math.exp(-((magneticDeg / 30) ** 2)),
    lateSun: solarCosine(2),
    day: Math.tanh(3 * solarCosine(0.5)),
  };
}

function sumOf(terms: readonly Term[], factors: Record<Factor, number>): number {
  return terms.reduce(
    (sum, [coefficient, ...names]) => sum + names.reduce((term, name) => term * factors[name], coefficient),
    0,
  );
}

export function fittedPeak(point: GeoPoint, sun: Sun, rz12: number): { foF2Mhz: number; hmF2Km: number } {
  const factors = factorsAt(point, sun, rz12);
  return { foF2Mhz: Math.exp(sumOf(LN_FOF2, factors)), hmF2Km: Math.exp(sumOf(LN_HMF2, factors)) };
}
