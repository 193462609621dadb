/** A medium interpolated between vertical columns of density on a grid of latitude and longitude. */
import { EARTH_RADIUS_KM, type GeoPoint, RADIANS_PER_DEGREE, wrap180 } from '../geometry.ts';
import { Axis, centralWeights, hermiteWeights, monotoneKnots } from './axis.ts';
import { type Medium, TOP_HEIGHT_KM } from './ionosphere.ts';
import { stepAcrossRowsKm, TABLE_TOLERANCE } from './stratified.ts';

const DEGREES_PER_RADIAN = 1 / RADIANS_PER_DEGREE;
const KM_PER_DEGREE = EARTH_RADIUS_KM * RADIANS_PER_DEGREE;

export interface LatticeAxes {
  readonly latitudesDeg: Axis;
  /** Increasing, so they may run past 180°. */
  readonly longitudesDeg: Axis;
  readonly heightsKm: Axis;
}

/** Squared plasma frequencies at every height of one node. */
export type ColumnSource = (latitudeIndex: number, longitudeIndex: number) => ArrayLike<number>;

/** Columns are made when a ray first comes near them, so a lattice of the whole Earth costs nothing to set up. */
export class Lattice implements Medium {
  readonly floorKm: number;
  readonly ceilingKm: number;
  readonly tolerance = TABLE_TOLERANCE;
  private readonly middleLongitudeDeg: number;
  private readonly narrowestCellKm: number;
  private readonly columns = new Map<number, Float64Array>();
  /** The 4 × 4 columns around each cell that has been visited. */
  private readonly stencils = new Map<number, Float64Array[]>();
  private cell = -1;
  private stencil: Float64Array[] = [];
  private readonly northWeights = new Float64Array(8);
  private readonly eastWeights = new Float64Array(8);
  private readonly upWeights = new Float64Array(8);

  constructor(
    private readonly axes: LatticeAxes,
    private readonly source: ColumnSource,
  ) {
    const { latitudesDeg, longitudesDeg, heightsKm } = axes;
    this.floorKm = heightsKm.first;
    this.ceilingKm = Math.min(heightsKm.last, TOP_HEIGHT_KM);
    this.middleLongitudeDeg = (longitudesDeg.first + longitudesDeg.last) / 2;
    const spacingsDeg = [latitudesDeg, longitudesDeg].flatMap((axis) =>
      Array.from(axis.nodes, (node) => axis.spacingAt(node)),
    );
    this.narrowestCellKm = KM_PER_DEGREE * spacingsDeg.reduce((a, b) => Math.min(a, b));
  }

  longestStepKm(heightKm: number, climb: number): number {
    return Math.min(
      stepAcrossRowsKm(this.axes.heightsKm, heightKm, climb),
      Math.max(1, this.narrowestCellKm),
    );
  }

  sample(x: number, y: number, z: number, gradient: Float64Array): number {
    const { northWeights, eastWeights, upWeights, axes } = this;
    const fromAxis = Math.max(Math.sqrt(x * x + y * y), 1e-6);
    const radius = Math.sqrt(fromAxis * fromAxis + z * z);
    const latDeg = DEGREES_PER_RADIAN * Math.atan(z / fromAxis);
    const lonDeg =
      this.middleLongitudeDeg + wrap180(DEGREES_PER_RADIAN * Math.atan2(y, x) - this.middleLongitudeDeg);
    const stencil = this.stencilAround(
      centralWeights(axes.latitudesDeg, latDeg, northWeights),
      centralWeights(axes.longitudesDeg, lonDeg, eastWeights),
    );
    const knot = 2 * hermiteWeights(axes.heightsKm, radius - EARTH_RADIUS_KM, upWeights);
    const w0 = upWeights[0];
    const w1 = upWeights[1];
    const w2 = upWeights[2];
    const w3 = upWeights[3];
    const d1 = upWeights[5];
    const d2 = upWeights[6];
    const d3 = upWeights[7];
    let value = 0;
    let perKmUp = 0;
    let perDegNorth = 0;
    let perDegEast = 0;
    for (let i = 0; i < 4; i++) {
      let rowValue = 0;
      let rowUp = 0;
      let rowEast = 0;
      for (let j = 0; j < 4; j++) {
        const column = stencil[4 * i + j];
        const below = column[knot];
        const belowSlope = column[knot + 1];
        const above = column[knot + 2];
        const aboveSlope = column[knot + 3];
        const here = w0 * below + w1 * belowSlope + w2 * above + w3 * aboveSlope;
        rowValue += eastWeights[j] * here;
        rowEast += eastWeights[4 + j] * here;
        rowUp += eastWeights[j] * (d1 * belowSlope + d2 * (above - below) + d3 * aboveSlope);
      }
      value += northWeights[i] * rowValue;
      perKmUp += northWeights[i] * rowUp;
      perDegEast += northWeights[i] * rowEast;
      perDegNorth += northWeights[4 + i] * rowValue;
    }
    const up = perKmUp / radius;
    const north = (DEGREES_PER_RADIAN * perDegNorth) / (radius * radius);
    const east = (DEGREES_PER_RADIAN * perDegEast) / (fromAxis * fromAxis);
    const outward = up - (north * z) / fromAxis;
    gradient[0] = outward * x - east * y;
    gradient[1] = outward * y + east * x;
    gradient[2] = up * z + north * fromAxis;
    return value;
  }

  private stencilAround(row: number, column: number): Float64Array[] {
    const cell = row * this.axes.longitudesDeg.nodes.length + column;
    if (cell !== this.cell) {
      this.stencil = this.stencils.get(cell) ?? this.gatherStencil(row, column, cell);
      this.cell = cell;
    }
    return this.stencil;
  }

  private gatherStencil(row: number, column: number, cell: number): Float64Array[] {
    const stencil = Array.from({ length: 16 }, (_, k) =>
      this.columnAt(row - 1 + (k >> 2), column - 1 + (k & 3)),
    );
    this.stencils.set(cell, stencil);
    return stencil;
  }

  private columnAt(row: number, column: number): Float64Array {
    const { latitudesDeg, longitudesDeg, heightsKm } = this.axes;
    const i = Math.max(0, Math.min(latitudesDeg.nodes.length - 1, row));
    const j = Math.max(0, Math.min(longitudesDeg.nodes.length - 1, column));
    const key = i * longitudesDeg.nodes.length + j;
    const knots = this.columns.get(key) ?? monotoneKnots(heightsKm, this.source(i, j));
    this.columns.set(key, knots);
    return knots;
  }
}

const evenlySpaced = (first: number, last: number, step: number): number[] =>
  Array.from({ length: Math.round((last - first) / step) + 1 }, (_, i) => first + i * step);

/** One more row lies past each pole and one more column past the date line, so that slopes carry across. */
const WORLD: LatticeAxes = {
  latitudesDeg: new Axis(evenlySpaced(-92, 92, 2)),
  longitudesDeg: new Axis(evenlySpaced(-182, 182, 2)),
  heightsKm: new Axis([
    ...evenlySpaced(60, 139, 1),
    ...evenlySpaced(140, 497.5, 2.5),
    ...evenlySpaced(500, 690, 10),
    ...evenlySpaced(700, TOP_HEIGHT_KM, 50),
  ]),
};

function worldNode(latDeg: number, lonDeg: number): GeoPoint {
  if (Math.abs(latDeg) === 90) return { latDeg, lonDeg: 0 };
  if (Math.abs(latDeg) < 90) return { latDeg, lonDeg: wrap180(lonDeg) };
  return { latDeg: Math.sign(latDeg) * 180 - latDeg, lonDeg: wrap180(lonDeg + 180) };
}

/** A smooth medium through a model whose own profiles have steps and corners. */
export function worldLattice(densityAt: (point: GeoPoint) => (heightKm: number) => number): Medium {
  return new Lattice(WORLD, (i, j) => {
    const density = densityAt(worldNode(WORLD.latitudesDeg.nodes[i], WORLD.longitudesDeg.nodes[j]));
    return WORLD.heightsKm.nodes.map((heightKm) => density(heightKm));
  });
}
