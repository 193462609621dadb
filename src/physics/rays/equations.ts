/** Hamilton's equations for a ray, in Earth-fixed Cartesian coordinates, with the group path as time. */
import { SPEED_OF_LIGHT_KM_PER_S } from '../../dsp/units.ts';
import { combine, dot, EARTH_RADIUS_KM, norm, scale, type Vector3 } from '../geometry.ts';
import type { Medium } from '../ionosphere/ionosphere.ts';
import { GYROFREQUENCY_MHZ_PER_NT, type MagneticField } from '../ionosphere/magnetic-field.ts';
import { type CollisionProfile, densityPerM3, standardCollisions } from './collisions.ts';
import { Dispersion } from './dispersion.ts';
import type { Wave } from './ray.ts';

/** A state is a position in km, the wave normal times the refractive index, and three running totals. */
export const WAVE_VECTOR = 3;
export const PHASE_PATH = 6;
export const ABSORPTION = 7;
export const DEVIATIVE_ABSORPTION = 8;
export const STATE_SIZE = 9;

export const vectorAt = (state: Float64Array, start: number): Vector3 => [
  state[start],
  state[start + 1],
  state[start + 2],
];

/** 20 log₁₀ e / c: turns an amplitude's decay per second into dB per km. */
export const DB_PER_KM = 20 / Math.LN10 / SPEED_OF_LIGHT_KM_PER_S;
const FIELD_PROBE_KM = 1e-4;

/**
 * Exactly along the field an ordinary ray would slip through X = 1, which the rays beside it cannot.
 * Shortening k·Y by this factor keeps every ray 0.06° off the field, and so closes that window.
 */
const OFF_FIELD = 1 - 5e-7;

/** Without a field a ray is a particle in the potential X/2. */
export class RayEquations {
  /** How far the last state was off the dispersion relation, as a relative error in frequency. */
  residual = 0;
  /** The largest error that could not carry the last state over to another kind of wave. */
  safeError = Infinity;
  protected readonly gradient = new Float64Array(3);
  protected readonly perSquareMhz: number;
  readonly #radiansPerS: number;
  readonly #collisions: CollisionProfile;

  constructor(
    protected readonly medium: Medium,
    { frequencyMhz, collisions = standardCollisions }: Wave,
  ) {
    this.perSquareMhz = 1 / frequencyMhz ** 2;
    this.#radiansPerS = 2e6 * Math.PI * frequencyMhz;
    this.#collisions = collisions;
  }

  /** Zero or less where the wave cannot travel. */
  indexSquared(position: Vector3, _direction: Vector3): number {
    return 1 - this.perSquareMhz * this.medium.sample(...position, this.gradient);
  }

  rates(state: Float64Array, rates: Float64Array): void {
    const plasma = this.medium.sample(state[0], state[1], state[2], this.gradient);
    const x = this.perSquareMhz * plasma;
    let k2 = 0;
    for (let i = 0; i < 3; i++) {
      const k = state[WAVE_VECTOR + i];
      rates[i] = k;
      rates[WAVE_VECTOR + i] = -0.5 * this.perSquareMhz * this.gradient[i];
      k2 += k * k;
    }
    rates[PHASE_PATH] = k2;
    this.residual = (k2 + x - 1) / 2;
    this.absorb(state, rates, plasma, x / 2, 1);
  }

  /**
   * The amplitude decays at ν × `electronShare`, the electrons' share of the wave's energy, until collisions
   * come as fast as the wave turns in the electrons' frame, at `detuning` × ω.
   */
  protected absorb(
    state: Float64Array,
    rates: Float64Array,
    plasma: number,
    electronShare: number,
    detuning: number,
  ): void {
    const heightKm =
      Math.sqrt(state[0] * state[0] + state[1] * state[1] + state[2] * state[2]) - EARTH_RADIUS_KM;
    const ratePerS = this.#collisions(heightKm, densityPerM3(Math.max(0, plasma)));
    const z = ratePerS / (detuning * this.#radiansPerS);
    const speed = Math.sqrt(rates[0] * rates[0] + rates[1] * rates[1] + rates[2] * rates[2]);
    rates[ABSORPTION] = (DB_PER_KM * ratePerS * Math.max(0, electronShare)) / (1 + z * z);
    rates[DEVIATIVE_ABSORPTION] = rates[ABSORPTION] * Math.max(0, 1 - speed);
  }
}

class MagnetoionicEquations extends RayEquations {
  readonly #dispersion: Dispersion;
  readonly #yPerNt: number;
  readonly #field: MagneticField;

  constructor(medium: Medium, wave: Wave, field: MagneticField, sign: number) {
    super(medium, wave);
    this.#field = field;
    this.#dispersion = new Dispersion(sign);
    this.#yPerNt = GYROFREQUENCY_MHZ_PER_NT / wave.frequencyMhz;
  }

  override indexSquared(position: Vector3, direction: Vector3): number {
    const x = 1 - super.indexSquared(position, direction);
    const y = this.#yAt(position);
    if (x >= (this.#dispersion.sign > 0 ? 1 : 1 - norm(y))) return 0;
    this.#dispersion.evaluate(dot(direction, direction), x, dot(y, y), (OFF_FIELD * dot(direction, y)) ** 2);
    return this.#dispersion.indexSquared;
  }

  override rates(state: Float64Array, rates: Float64Array): void {
    const position = vectorAt(state, 0);
    const k = vectorAt(state, WAVE_VECTOR);
    const plasma = this.medium.sample(state[0], state[1], state[2], this.gradient);
    const x = this.perSquareMhz * plasma;
    const y = this.#yAt(position);
    const k2 = dot(k, k);
    const y2 = dot(y, y);
    const ky = OFF_FIELD * dot(k, y);
    this.#dispersion.evaluate(k2, x, y2, ky * ky);
    const { value, byK2, byX, byY2, byKY2, sign } = this.#dispersion;
    // −ω ∂H/∂ω. Dividing by it makes the group path the independent variable.
    const pace = 2 * (k2 * byK2 + x * byX + y2 * byY2 + 2 * ky * ky * byKY2);
    const byKY = 2 * OFF_FIELD * ky * byKY2;
    const velocity = combine((2 * byK2) / pace, k, byKY / pace, y);
    const fieldForce = this.#fieldChangeAlong(position, y, combine(2 * byY2, y, byKY, k));
    for (let i = 0; i < 3; i++) {
      rates[i] = velocity[i];
      rates[WAVE_VECTOR + i] = -(byX * this.perSquareMhz * this.gradient[i] + fieldForce[i]) / pace;
    }
    rates[PHASE_PATH] = dot(k, velocity);
    this.residual = value / pace;
    this.safeError = sign > 0 ? this.#dispersion.gapToZMode / 100_000 : Infinity;
    const electronShare = (x * byX + 2 * y2 * byY2 + 2 * ky * ky * byKY2) / pace;
    this.absorb(state, rates, plasma, electronShare, 1 + (sign * Math.abs(ky)) / Math.sqrt(k2 || 1));
  }

  #yAt(position: Vector3): Vector3 {
    return scale(this.#field.vectorNt(position), this.#yPerNt);
  }

  /** (w·∇)Y. For a field with no curl it equals ∇(w·Y), so one more sample gives the whole gradient. */
  #fieldChangeAlong(position: Vector3, y: Vector3, w: Vector3): Vector3 {
    const perProbe = norm(w) / FIELD_PROBE_KM;
    if (!(perProbe > 0)) return [0, 0, 0];
    return combine(perProbe, this.#yAt(combine(1, position, 1 / perProbe, w)), -perProbe, y);
  }
}

export function rayEquations(medium: Medium, wave: Wave): RayEquations {
  if (!wave.magnetoionic) return new RayEquations(medium, wave);
  const { field, mode } = wave.magnetoionic;
  return new MagnetoionicEquations(medium, wave, field, mode === 'ordinary' ? 1 : -1);
}
