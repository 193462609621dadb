/** From the polar grid of SNR to outlines on the Earth. */
import { min, range } from 'd3-array';
import { contours } from 'd3-contour';
import { interpolateViridis } from 'd3-scale-chromatic';
import {
  bearingDeg,
  destinationPoint,
  type GeoPoint,
  greatCircleDistanceKm,
} from '../../../../physics/geometry.ts';
import type { Coverage } from '../../../server/scenario/messages.ts';

/** Where the SNR is at least `fromDb`. Each band lies within the one before. */
export interface Band {
  readonly fromDb: number;
  readonly color: string;
  /** A ring inside another is a hole. */
  readonly rings: readonly (readonly GeoPoint[])[];
}

const BAND_DB = 10;
const STRONG_BANDS = 5;
const TOO_WEAK_COLOR = '#b4bcc6';
const ROWS_PER_AZIMUTH = 6;
/** An edge that is farther than this from one at the next azimuth is taken for another edge. */
const FARTHEST_EDGE_CELLS = 24;

/** For each cell, the way to the nearest edge of the band: positive inside it. */
function depthsOf(snrDb: Float32Array, fromDb: number): number[] {
  const edges = range(snrDb.length - 1).flatMap((cell) => {
    const [near, far] = [snrDb[cell], snrDb[cell + 1]];
    if (near >= fromDb === far >= fromDb) return [];
    return [cell + (Number.isNaN(near + far) ? 0.5 : (fromDb - near) / (far - near))];
  });
  return Array.from(snrDb, (db, cell) => {
    const way = Math.min(FARTHEST_EDGE_CELLS, min(edges, (edge) => Math.abs(edge - cell)) ?? Infinity);
    return db >= fromDb ? way : -way;
  });
}

/** The SNR jumps at the end of a skip zone, so it is the edges that are interpolated between azimuths. */
function ringsOf({ site, snrDb, stepDeg, stepKm }: Coverage, fromDb: number): GeoPoint[][] {
  const depths = snrDb.map((row) => depthsOf(row, fromDb));
  const lastRow = snrDb.length * ROWS_PER_AZIMUTH;
  const values = range(lastRow + 1).flatMap((row) => {
    const before = Math.floor(row / ROWS_PER_AZIMUTH);
    const [left, right] = [before, before + 1].map((index) => depths[index % depths.length]);
    return left.map((depth, cell) => depth + (row / ROWS_PER_AZIMUTH - before) * (right[cell] - depth));
  });
  const { coordinates } = contours()
    .size([snrDb[0].length, lastRow + 1])
    .contour(values, 0);
  // The middle of the first cell is at (0.5, 0.5).
  const azimuthDeg = (y: number): number =>
    (Math.max(0, Math.min(lastRow, y - 0.5)) * stepDeg) / ROWS_PER_AZIMUTH;
  return coordinates
    .flat()
    .map((ring) => ring.map(([x, y]) => destinationPoint(site, azimuthDeg(y), (x + 0.5) * stepKm)));
}

/** The first is all that rays reach, and the second starts at the SNR that a detection needs. */
export function bandsOf(coverage: Coverage): Band[] {
  const roundDb = BAND_DB * Math.round(coverage.requiredSnrDb / BAND_DB);
  const strong = range(STRONG_BANDS).map((step) => ({
    fromDb: step === 0 ? coverage.requiredSnrDb : roundDb + step * BAND_DB,
    color: interpolateViridis(0.2 + (0.8 * step) / (STRONG_BANDS - 1)),
  }));
  return [{ fromDb: -Infinity, color: TOO_WEAK_COLOR }, ...strong].map((band) => ({
    ...band,
    rings: ringsOf(coverage, band.fromDb),
  }));
}

/** Of the nearest cell: NaN where no ray lands, and undefined beyond the grid. */
export function snrAt({ site, snrDb, stepDeg, stepKm }: Coverage, place: GeoPoint): number | undefined {
  const row = snrDb[Math.round(bearingDeg(site, place) / stepDeg) % snrDb.length];
  return row[Math.round(greatCircleDistanceKm(site, place) / stepKm) - 1];
}

export const COVERAGE_COLUMNS = ['bearing_deg', 'ground_range_km', 'lat_deg', 'lon_deg', 'snr_db'];

export function coverageRows({ site, snrDb, stepDeg, stepKm }: Coverage): number[][] {
  return snrDb.flatMap((row, index) =>
    Array.from(row, (db, cell) => {
      const [azimuthDeg, rangeKm] = [index * stepDeg, (cell + 1) * stepKm];
      const { latDeg, lonDeg } = destinationPoint(site, azimuthDeg, rangeKm);
      return [azimuthDeg, rangeKm, ...[latDeg, lonDeg, db].map((value) => Number(value.toFixed(3)))];
    }),
  );
}
