/** Ionospheres that vary with height alone: two analytic layers and a table. */
import { range } from 'd3-array';
import { InputError } from '../../errors.ts';
import { EARTH_RADIUS_KM, type GeoPoint } from '../geometry.ts';
import { checkWithin } from '../limits.ts';
import { Axis, hermiteWeights, monotoneKnots } from './axis.ts';
import { type Ionosphere, type Medium, type Profile, type Provenance, TOP_HEIGHT_KM } from './ionosphere.ts';

const ANALYTIC_TOLERANCE_KM = 1e-7;
const TABLE_TOLERANCE_KM = 1e-6;
export const HIGHEST_PLASMA_MHZ = 100;

/** A level ray still climbs as the Earth curves away under it. */
const LEAST_CLIMB = 0.03;

export const stepForRiseKm = (riseKm: number, climb: number): number =>
  riseKm / Math.max(Math.abs(climb), LEAST_CLIMB);

/** A step's samples are at most half a step apart, so four rows a step cannot miss a layer of one row. */
export const TABLE_ROWS_PER_STEP = 4;
const LEAST_RISE_KM = 0.5;

export function stepAcrossRowsKm(heightsKm: Axis, rows: number, heightKm: number, climb: number): number {
  const riseKm = Math.max(LEAST_RISE_KM, heightsKm.reachFrom(heightKm, climb >= 0, rows));
  // Over a long step s, a straight ray rises by s × climb + s²/2R.
  const curvedKm = EARTH_RADIUS_KM * (Math.sqrt(climb ** 2 + (2 * riseKm) / EARTH_RADIUS_KM) - climb);
  return Math.min(stepForRiseKm(riseKm, climb), curvedKm);
}

interface Shell extends Omit<Medium, 'sample'> {
  /** The squared plasma frequency; its derivative with height goes into `slope[0]`. */
  density(heightKm: number, slope: Float64Array): number;
}

class StratifiedMedium implements Medium {
  readonly floorKm: number;
  readonly ceilingKm: number;
  readonly toleranceKm: number;
  readonly #shell: Shell;

  constructor(shell: Shell) {
    this.#shell = shell;
    this.floorKm = Math.max(0, shell.floorKm);
    this.ceilingKm = Math.min(TOP_HEIGHT_KM, shell.ceilingKm);
    this.toleranceKm = shell.toleranceKm;
  }

  longestStepKm(heightKm: number, climb: number): number {
    return this.#shell.longestStepKm(heightKm, climb);
  }

  sample(x: number, y: number, z: number, gradient: Float64Array): number {
    const radius = Math.sqrt(x * x + y * y + z * z);
    const value = this.#shell.density(radius - EARTH_RADIUS_KM, gradient);
    const outward = gradient[0] / radius;
    gradient[0] = outward * x;
    gradient[1] = outward * y;
    gradient[2] = outward * z;
    return value;
  }
}

function stratified(model: Provenance['model'], description: string, shell: Shell): Ionosphere {
  const slope = new Float64Array(1);
  const profile: Profile = (heightKm) =>
    heightKm < shell.floorKm || heightKm > shell.ceilingKm
      ? 0
      : Math.sqrt(Math.max(0, shell.density(heightKm, slope)));
  return {
    provenance: { model, description, warnings: [] },
    profileAt: () => profile,
    medium: new StratifiedMedium(shell),
  };
}

interface Layer {
  readonly criticalMhz: number;
  readonly peakHeightKm: number;
}

function describeLayer({ criticalMhz, peakHeightKm }: Layer): string {
  checkWithin("the layer's critical frequency", criticalMhz, 0, HIGHEST_PLASMA_MHZ, ' MHz');
  checkWithin("the layer's peak height", peakHeightKm, 1, TOP_HEIGHT_KM, ' km');
  return `${criticalMhz} MHz at ${peakHeightKm} km`;
}

/** Croft and Hoogasian 1968: nearly a parabola, with rays in closed form. */
export function quasiParabolicLayer(layer: Layer & { readonly semiThicknessKm: number }): Ionosphere {
  const { criticalMhz, peakHeightKm, semiThicknessKm } = layer;
  const description = `quasi-parabolic layer, ${describeLayer(layer)}, semi-thickness ${semiThicknessKm} km`;
  checkWithin("the layer's semi-thickness", semiThicknessKm, 0.01, peakHeightKm, ' km');
  const peakRadius = EARTH_RADIUS_KM + peakHeightKm;
  const baseRadius = peakRadius - semiThicknessKm;
  const peak = criticalMhz ** 2;
  const curvature = peak * (baseRadius / semiThicknessKm) ** 2;
  return stratified('quasi-parabolic', description, {
    floorKm: peakHeightKm - semiThicknessKm,
    ceilingKm: (peakRadius * baseRadius) / (baseRadius - semiThicknessKm) - EARTH_RADIUS_KM,
    toleranceKm: ANALYTIC_TOLERANCE_KM,
    longestStepKm: (_, climb) => stepForRiseKm(semiThicknessKm / 2, climb),
    density: (heightKm, slope) => {
      const perRadius = 1 / (EARTH_RADIUS_KM + heightKm);
      const offset = (heightKm - peakHeightKm) * perRadius;
      slope[0] = -2 * curvature * offset * peakRadius * perRadius * perRadius;
      return peak - curvature * offset * offset;
    },
  });
}

/** The α-Chapman layer: N = Nm exp(½ (1 − z − e⁻ᶻ)), z = (h − hm) / H. */
export function chapmanLayer(layer: Layer & { readonly scaleHeightKm: number }): Ionosphere {
  const { criticalMhz, peakHeightKm, scaleHeightKm } = layer;
  const description = `Chapman layer, ${describeLayer(layer)}, scale height ${scaleHeightKm} km`;
  // A thicker layer would put the ground inside dense plasma.
  checkWithin("the layer's scale height", scaleHeightKm, 0.01, peakHeightKm / 2.5, ' km');
  return stratified('chapman', description, {
    // Outside these the density is under 10⁻¹⁰ of the peak's.
    floorKm: peakHeightKm - 4 * scaleHeightKm,
    ceilingKm: peakHeightKm + 50 * scaleHeightKm,
    toleranceKm: ANALYTIC_TOLERANCE_KM,
    longestStepKm: (_, climb) => stepForRiseKm(scaleHeightKm, climb),
    density: (heightKm, slope) => {
      const z = (heightKm - peakHeightKm) / scaleHeightKm;
      const decay = Math.exp(-z);
      const value = criticalMhz ** 2 * Math.exp((1 - z - decay) / 2);
      slope[0] = (value * (decay - 1)) / (2 * scaleHeightKm);
      return value;
    },
  });
}

export function checkedAxis(name: string, nodes: readonly number[]): Axis {
  if (nodes.length < 2) throw new InputError(`at least two ${name} are needed.`);
  const fault = nodes.findIndex((node, i) => !Number.isFinite(node) || node <= nodes[i - 1]);
  if (fault >= 0) throw new InputError(`the ${name} must increase, and ${nodes[fault]} does not.`);
  return new Axis(nodes);
}

export function heightAxis(heightsKm: readonly number[]): Axis {
  const axis = checkedAxis('heights', heightsKm);
  checkWithin('the lowest height', axis.first, 0, TOP_HEIGHT_KM - 1, ' km');
  return axis;
}

export function squaredFrequencies(plasmaFrequenciesMhz: ArrayLike<number>, count: number): Float64Array {
  if (plasmaFrequenciesMhz.length !== count) {
    throw new InputError(`${count} plasma frequencies are needed, not ${plasmaFrequenciesMhz.length}.`);
  }
  return Float64Array.from(plasmaFrequenciesMhz, (frequencyMhz) => {
    checkWithin('a plasma frequency', frequencyMhz, 0, HIGHEST_PLASMA_MHZ, ' MHz');
    return frequencyMhz ** 2;
  });
}

export interface ProfileTable {
  readonly heightsKm: readonly number[];
  readonly plasmaFrequenciesMhz: readonly number[];
  /** What results call it. */
  readonly name?: string;
}

/** Monotone cubics through the density. Below the first row and above the last there is vacuum. */
export function tabulatedProfile({ heightsKm, plasmaFrequenciesMhz, name }: ProfileTable): Ionosphere {
  const axis = heightAxis(heightsKm);
  const knots = monotoneKnots(axis, squaredFrequencies(plasmaFrequenciesMhz, heightsKm.length));
  const weights = new Float64Array(8);
  return stratified('profile', `profile ${name ?? 'table'}, ${axis.first} to ${axis.last} km`, {
    floorKm: axis.first,
    ceilingKm: axis.last,
    toleranceKm: TABLE_TOLERANCE_KM,
    longestStepKm: (heightKm, climb) => stepAcrossRowsKm(axis, TABLE_ROWS_PER_STEP, heightKm, climb),
    density: (heightKm, slope) => {
      const knot = 2 * hermiteWeights(axis, heightKm, weights);
      let value = 0;
      slope[0] = 0;
      for (let i = 0; i < 4; i++) {
        value += weights[i] * knots[knot + i];
        slope[0] += weights[4 + i] * knots[knot + i];
      }
      return value;
    },
  });
}

/** The profile above a point, spread over the whole Earth. */
export function withoutGradients(ionosphere: Ionosphere, point: GeoPoint): Ionosphere {
  const { medium, provenance } = ionosphere;
  if (medium instanceof StratifiedMedium) return ionosphere;
  const heightsKm = [...range(medium.floorKm, medium.ceilingKm - 0.1, 0.5), medium.ceilingKm];
  const plasmaFrequenciesMhz = heightsKm.map(ionosphere.profileAt(point));
  return { ...tabulatedProfile({ heightsKm, plasmaFrequenciesMhz }), provenance };
}
