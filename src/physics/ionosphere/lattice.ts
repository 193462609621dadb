/** A medium interpolated between vertical columns of density on a grid of latitude and longitude. */
import { EARTH_RADIUS_KM, RADIANS_PER_DEGREE, wrap180 } from '../geometry.ts';
import { type Axis, centralWeights, hermiteWeights, monotoneKnots } from './axis.ts';
import { type Medium, TOP_HEIGHT_KM } from './ionosphere.ts';
import { stepAcrossRowsKm } from './stratified.ts';

const DEGREES_PER_RADIAN = 1 / RADIANS_PER_DEGREE;
const KM_PER_DEGREE = EARTH_RADIUS_KM * RADIANS_PER_DEGREE;

/** A few metres in range: far less than any three-dimensional model knows. */
const LATTICE_TOLERANCE_KM = 1.5e-5;

export interface LatticeAxes {
  readonly latitudesDeg: Axis;
  /** Increasing, so they may run past 180°. */
  readonly longitudesDeg: Axis;
  readonly heightsKm: Axis;
  /** How many rows of heights a ray may cross in a step. */
  readonly rowsPerStep: number;
}

/** Squared plasma frequencies at every height of one node. */
export type ColumnSource = (latitudeIndex: number, longitudeIndex: number) => ArrayLike<number>;

/**
 * Tricubic, with a continuous gradient. Beyond its edges it holds the edge's values. A column is made when a ray
 * first comes near it, so a lattice of the whole Earth costs nothing to set up.
 */
export class Lattice implements Medium {
  readonly floorKm: number;
  readonly ceilingKm: number;
  readonly toleranceKm = LATTICE_TOLERANCE_KM;
  readonly #middleLongitudeDeg: number;
  readonly #narrowestCellKm: number;
  readonly #columns = new Map<number, Float64Array>();
  /** The 4 × 4 columns around each cell that a ray has entered. */
  readonly #stencils = new Map<number, Float64Array[]>();
  #cell = -1;
  #stencil: Float64Array[] = [];
  readonly #northWeights = new Float64Array(8);
  readonly #eastWeights = new Float64Array(8);
  readonly #upWeights = new Float64Array(8);
  readonly #axes: LatticeAxes;
  readonly #source: ColumnSource;

  constructor(axes: LatticeAxes, source: ColumnSource) {
    this.#axes = axes;
    this.#source = source;
    const { latitudesDeg, longitudesDeg, heightsKm } = axes;
    this.floorKm = heightsKm.first;
    this.ceilingKm = Math.min(heightsKm.last, TOP_HEIGHT_KM);
    this.#middleLongitudeDeg = (longitudesDeg.first + longitudesDeg.last) / 2;
    const spacingsDeg = [latitudesDeg, longitudesDeg].flatMap((axis) =>
      Array.from(axis.nodes, (node) => axis.spacingAt(node)),
    );
    this.#narrowestCellKm = Math.max(1, KM_PER_DEGREE * spacingsDeg.reduce((a, b) => Math.min(a, b)));
  }

  longestStepKm(heightKm: number, climb: number): number {
    const { heightsKm, rowsPerStep } = this.#axes;
    return Math.min(stepAcrossRowsKm(heightsKm, rowsPerStep, heightKm, climb), this.#narrowestCellKm);
  }

  sample(x: number, y: number, z: number, gradient: Float64Array): number {
    const { latitudesDeg, longitudesDeg, heightsKm } = this.#axes;
    const fromAxis = Math.max(Math.sqrt(x * x + y * y), 1e-6);
    const radius = Math.sqrt(fromAxis * fromAxis + z * z);
    const latDeg = DEGREES_PER_RADIAN * Math.atan(z / fromAxis);
    const lonDeg =
      this.#middleLongitudeDeg + wrap180(DEGREES_PER_RADIAN * Math.atan2(y, x) - this.#middleLongitudeDeg);
    const row = centralWeights(latitudesDeg, latDeg, this.#northWeights);
    const column = centralWeights(longitudesDeg, lonDeg, this.#eastWeights);
    const level = hermiteWeights(heightsKm, radius - EARTH_RADIUS_KM, this.#upWeights);
    const value = this.#blend(this.#stencilAround(row, column), 2 * level, gradient);
    const up = gradient[0] / radius;
    const north = (DEGREES_PER_RADIAN * gradient[1]) / (radius * radius);
    const east = (DEGREES_PER_RADIAN * gradient[2]) / (fromAxis * fromAxis);
    const outward = up - (north * z) / fromAxis;
    gradient[0] = outward * x - east * y;
    gradient[1] = outward * y + east * x;
    gradient[2] = up * z + north * fromAxis;
    return value;
  }

  /** The weighted sum over the stencil. Its derivatives by height, latitude and longitude go into `slopes`. */
  #blend(stencil: readonly Float64Array[], knot: number, slopes: Float64Array): number {
    const upWeights = this.#upWeights;
    const onBelowSlope = upWeights[1];
    const onRise = upWeights[2];
    const onAboveSlope = upWeights[3];
    let value = 0;
    let byLatitude = 0;
    let byLongitude = 0;
    let rise = 0;
    let belowSlope = 0;
    let aboveSlope = 0;
    for (let i = 0; i < 4; i++) {
      const north = this.#northWeights[i];
      let rowValue = 0;
      for (let j = 0; j < 4; j++) {
        const knots = stencil[4 * i + j];
        const difference = knots[knot + 2] - knots[knot];
        const here =
          knots[knot] + onRise * difference + onBelowSlope * knots[knot + 1] + onAboveSlope * knots[knot + 3];
        const weight = north * this.#eastWeights[j];
        rise += weight * difference;
        belowSlope += weight * knots[knot + 1];
        aboveSlope += weight * knots[knot + 3];
        rowValue += this.#eastWeights[j] * here;
        byLongitude += north * this.#eastWeights[4 + j] * here;
      }
      value += north * rowValue;
      byLatitude += this.#northWeights[4 + i] * rowValue;
    }
    slopes[0] = upWeights[6] * rise + upWeights[5] * belowSlope + upWeights[7] * aboveSlope;
    slopes[1] = byLatitude;
    slopes[2] = byLongitude;
    return value;
  }

  #stencilAround(row: number, column: number): readonly Float64Array[] {
    const cell = row * this.#axes.longitudesDeg.nodes.length + column;
    if (cell !== this.#cell) {
      this.#stencil = this.#stencils.get(cell) ?? this.#gatherStencil(row, column, cell);
      this.#cell = cell;
    }
    return this.#stencil;
  }

  #gatherStencil(row: number, column: number, cell: number): Float64Array[] {
    const stencil = Array.from({ length: 16 }, (_, k) =>
      this.#columnAt(row - 1 + (k >> 2), column - 1 + (k & 3)),
    );
    this.#stencils.set(cell, stencil);
    return stencil;
  }

  #columnAt(row: number, column: number): Float64Array {
    const { latitudesDeg, longitudesDeg, heightsKm } = this.#axes;
    const i = Math.max(0, Math.min(latitudesDeg.nodes.length - 1, row));
    const j = Math.max(0, Math.min(longitudesDeg.nodes.length - 1, column));
    const key = i * longitudesDeg.nodes.length + j;
    const knots = this.#columns.get(key) ?? monotoneKnots(heightsKm, this.#source(i, j));
    this.#columns.set(key, knots);
    return knots;
  }
}
