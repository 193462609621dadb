import { EARTH_RADIUS_KM, type GeoPoint, scale, unitVectorTo, wrap360 } from '../geometry.ts';
import { checkPoint, checkWithin } from '../limits.ts';
import { Axis } from './axis.ts';
import type { Ionosphere } from './ionosphere.ts';
import { Lattice } from './lattice.ts';
import { checkedAxis, heightAxis, squaredFrequencies, TABLE_ROWS_PER_STEP } from './stratified.ts';

export interface PlasmaGrid {
  /** Each axis increases, at any spacing. Longitudes may run past 180°. */
  readonly latitudesDeg: readonly number[];
  readonly longitudesDeg: readonly number[];
  readonly heightsKm: readonly number[];
  /** Height varies fastest, then longitude, then latitude. */
  readonly plasmaFrequenciesMhz: ArrayLike<number>;
  /** What results call it. */
  readonly name?: string;
}

export interface GriddedIonosphere extends Ionosphere {
  /** Elsewhere the values at the nearest edge are used. */
  covers(point: GeoPoint): boolean;
}

/** A grid that goes all the way round gains copies of its end columns, so that it has no seam. */
function longitudeColumns(longitudesDeg: readonly number[]): { lonDeg: number; index: number }[] {
  const axis = checkedAxis('longitudes', longitudesDeg);
  const gapDeg = 360 - (axis.last - axis.first);
  checkWithin('the span of the longitudes', 360 - gapDeg, 0, 360, '°');
  const columns = longitudesDeg.map((lonDeg, index) => ({ lonDeg, index }));
  if (gapDeg > 1.001 * axis.spacingAt(axis.first)) return columns;
  const ring = gapDeg === 0 ? columns.slice(0, -1) : columns;
  const turned = (byDeg: number): typeof ring =>
    ring.map(({ lonDeg, index }) => ({ lonDeg: lonDeg + byDeg, index }));
  return [...turned(-360).slice(-2), ...ring, ...turned(360).slice(0, 2)];
}

export function griddedIonosphere(grid: PlasmaGrid): GriddedIonosphere {
  const latitudesDeg = checkedAxis('latitudes', grid.latitudesDeg);
  const columns = longitudeColumns(grid.longitudesDeg);
  const longitudesDeg = new Axis(columns.map(({ lonDeg }) => lonDeg));
  const heightsKm = heightAxis(grid.heightsKm);
  const shape = [grid.latitudesDeg.length, grid.longitudesDeg.length, grid.heightsKm.length];
  const densities = squaredFrequencies(grid.plasmaFrequenciesMhz, shape[0] * shape[1] * shape[2]);
  const medium = new Lattice(
    { latitudesDeg, longitudesDeg, heightsKm, rowsPerStep: TABLE_ROWS_PER_STEP },
    (i, j) => {
      const start = (i * shape[1] + columns[j].index) * shape[2];
      return densities.subarray(start, start + shape[2]);
    },
  );
  const gradient = new Float64Array(3);
  return {
    provenance: {
      model: 'grid',
      description: `grid ${grid.name ?? 'table'}, ${shape.join(' × ')} points`,
      warnings: [],
    },
    medium,
    profileAt: (point) => {
      checkPoint(point);
      const up = unitVectorTo(point);
      return (heightKm) =>
        heightKm < heightsKm.first || heightKm > heightsKm.last
          ? 0
          : Math.sqrt(Math.max(0, medium.sample(...scale(up, EARTH_RADIUS_KM + heightKm), gradient)));
    },
    covers: ({ latDeg, lonDeg }) =>
      latDeg >= latitudesDeg.first &&
      latDeg <= latitudesDeg.last &&
      wrap360(lonDeg - longitudesDeg.first) <= longitudesDeg.last - longitudesDeg.first,
  };
}
