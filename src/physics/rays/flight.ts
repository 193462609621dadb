/** One ray under way: straight lines in vacuum, and adaptive steps in the plasma. */
import { combine, dot, EARTH_RADIUS_KM, norm, scale, type Vector3 } from '../geometry.ts';
import type { Medium } from '../ionosphere/ionosphere.ts';
import { findRootBetween } from '../search.ts';
import { PHASE_PATH, type RayEquations, STATE_SIZE, vectorAt, WAVE_VECTOR } from './equations.ts';
import { Stepper, stepFactor, withinStep } from './stepper.ts';

const FIRST_STEP_KM = 5;
const SHORTEST_STEP_KM = 1e-9;
const MOST_STEPS = 200_000;
const PATH_SPACING_KM = 10;

/** A ray launched along the ground comes back along it, and rounding must not make it miss. */
const GRAZING_KM = 0.01;

const radiusOf = (state: Float64Array): number =>
  Math.sqrt(state[0] * state[0] + state[1] * state[1] + state[2] * state[2]);

const climbOf = (state: Float64Array, rates: Float64Array): number =>
  (state[0] * rates[0] + state[1] * rates[1] + state[2] * rates[2]) / radiusOf(state);

export class Flight {
  groupPathKm = 0;
  /** The highest point since the ray last left the ground. */
  apex: Vector3 = [0, 0, 0];
  /** Called about every 10 km, if set. */
  onPoint: ((position: Vector3, groupPathKm: number) => void) | undefined;
  #apexRadius = 0;
  #steps = 0;
  readonly #stepper: Stepper;
  readonly #floorRadius: number;
  readonly #ceilingRadius: number;
  readonly #medium: Medium;
  readonly #equations: RayEquations;

  constructor(medium: Medium, equations: RayEquations, toleranceKm: number) {
    this.#medium = medium;
    this.#equations = equations;
    this.#stepper = new Stepper(equations, toleranceKm);
    this.#floorRadius = EARTH_RADIUS_KM + medium.floorKm;
    this.#ceilingRadius = EARTH_RADIUS_KM + medium.ceilingKm;
  }

  get state(): Float64Array {
    return this.#stepper.state;
  }

  get position(): Vector3 {
    return vectorAt(this.state, 0);
  }

  get direction(): Vector3 {
    return vectorAt(this.state, WAVE_VECTOR);
  }

  start(position: Vector3, direction: Vector3): void {
    this.state.fill(0).set([...position, ...direction]);
    this.groupPathKm = 0;
    this.#apexRadius = 0;
    this.#steps = 0;
  }

  bounce(): void {
    this.#refract(1, () => 1);
    this.#apexRadius = 0;
  }

  /** In a straight line, out to a height. */
  riseTo(heightKm: number): void {
    const { outward, clearance } = this.#lineMeets(EARTH_RADIUS_KM + heightKm);
    this.#coast(Math.max(0, Math.sqrt(Math.max(0, clearance)) - outward));
  }

  /** In a straight line, to the ground. False, with no move, if the line passes over it. */
  descend(): boolean {
    const { outward, clearance } = this.#lineMeets(EARTH_RADIUS_KM);
    if (clearance < -2 * EARTH_RADIUS_KM * GRAZING_KM) return false;
    this.#coast(Math.max(0, -outward - Math.sqrt(Math.max(0, clearance))));
    return true;
  }

  /** From the medium's floor until the ray leaves it, or its group path reaches the limit. */
  crossMedium(limitKm: number): 'floor' | 'ceiling' | 'trapped' {
    const { position } = this;
    this.#noteHeight();
    if (!this.#refract(1, (direction) => this.#equations.indexSquared(position, direction))) {
      this.#refract(-1, () => 1);
      return 'floor';
    }
    const exit = this.#integrate(limitKm);
    if (exit !== 'trapped') this.#refract(exit === 'floor' ? -1 : 1, () => 1);
    return exit;
  }

  #integrate(limitKm: number): 'floor' | 'ceiling' | 'trapped' {
    const stepper = this.#stepper;
    let proposedKm = FIRST_STEP_KM;
    let hasJustTurned = false;
    stepper.restart();
    while (this.groupPathKm < limitKm && this.#steps++ < MOST_STEPS) {
      const climb = climbOf(stepper.state, stepper.rates);
      let stepKm = Math.min(
        proposedKm,
        this.#medium.longestStepKm(radiusOf(stepper.state) - EARTH_RADIUS_KM, climb),
      );
      const error = stepper.attempt(stepKm);
      proposedKm = Math.max(SHORTEST_STEP_KM, stepKm * stepFactor(error));
      if (error > 1 && (stepKm > SHORTEST_STEP_KM || error === Infinity)) continue;

      // A step ends where the ray turns. That finds the apex, and the height is then monotonic within a step.
      const nextClimb = climbOf(stepper.next, stepper.nextRates);
      hasJustTurned = !hasJustTurned && climb * nextClimb < 0;
      if (hasJustTurned) {
        stepKm *= this.#turningFraction(stepKm);
        stepper.attempt(stepKm);
      }
      const radius = radiusOf(stepper.next);
      if (radius < this.#floorRadius || radius > this.#ceilingRadius) {
        const isLow = radius < this.#floorRadius;
        this.#stepOnto(isLow ? this.#floorRadius : this.#ceilingRadius, stepKm);
        return isLow ? 'floor' : 'ceiling';
      }
      this.#advance(stepKm);
      stepper.project(stepKm);
      if (hasJustTurned) this.#noteHeight();
    }
    return 'trapped';
  }

  /** The radius at a fraction of the step last attempted. */
  #radiusCurve(stepKm: number): (t: number) => number {
    const { state, rates, next, nextRates } = this.#stepper;
    const [start, startRate] = [radiusOf(state), climbOf(state, rates)];
    const [end, endRate] = [radiusOf(next), climbOf(next, nextRates)];
    return (t) => withinStep(t, stepKm, start, startRate, end, endRate);
  }

  /** Where the slope of the radius curve, a quadratic, is zero. */
  #turningFraction(stepKm: number): number {
    const { state, rates, next, nextRates } = this.#stepper;
    const [startRate, endRate] = [climbOf(state, rates), climbOf(next, nextRates)];
    const bulge = (6 * (radiusOf(next) - radiusOf(state))) / stepKm - 3 * (startRate + endRate);
    return findRootBetween((t) => startRate + t * (endRate - startRate + (1 - t) * bulge), 0, 1, 1e-6);
  }

  #stepOnto(radius: number, overshootingKm: number): void {
    const stepper = this.#stepper;
    const curve = this.#radiusCurve(overshootingKm);
    const fraction = findRootBetween((t) => curve(t) - radius, 0, 1, 1e-7);
    const stepKm = overshootingKm * Math.max(0, Math.min(1, fraction || 0));
    stepper.attempt(stepKm);
    this.#advance(stepKm);
    const restKm = (radius - radiusOf(stepper.state)) / climbOf(stepper.state, stepper.rates);
    if (!(Math.abs(restKm) < 0.01 * overshootingKm)) return;
    for (let i = 0; i < STATE_SIZE; i++) stepper.state[i] += restKm * stepper.rates[i];
    this.groupPathKm += restKm;
  }

  #advance(stepKm: number): void {
    if (this.onPoint) {
      const { state, rates, next, nextRates } = this.#stepper;
      const along = (t: number, i: number): number =>
        withinStep(t, stepKm, state[i], rates[i], next[i], nextRates[i]);
      this.#report(stepKm, (t) => [along(t, 0), along(t, 1), along(t, 2)]);
    }
    this.#stepper.accept();
    this.groupPathKm += stepKm;
  }

  #coast(lengthKm: number): void {
    const { position, direction } = this;
    if (this.onPoint) this.#report(lengthKm, (t) => combine(1, position, t * lengthKm, direction));
    this.state.set(combine(1, position, lengthKm, direction));
    this.state[PHASE_PATH] += lengthKm;
    this.groupPathKm += lengthKm;
  }

  #report(lengthKm: number, positionAt: (fraction: number) => Vector3): void {
    const count = Math.ceil(lengthKm / PATH_SPACING_KM);
    for (let i = 1; i <= count; i++) {
      this.onPoint?.(positionAt(i / count), this.groupPathKm + (lengthKm * i) / count);
    }
  }

  #noteHeight(): void {
    if (radiusOf(this.state) <= this.#apexRadius) return;
    this.#apexRadius = radiusOf(this.state);
    this.apex = this.position;
  }

  /** The line meets the sphere at the distances −outward ± √clearance. */
  #lineMeets(radius: number): { outward: number; clearance: number } {
    const outward = dot(this.position, this.direction);
    const here = radiusOf(this.state);
    return { outward, clearance: outward * outward + (radius - here) * (radius + here) };
  }

  /**
   * Snell's law at a level surface: the level part of the wave vector stays, and the ray goes on upward (+1)
   * or downward (−1). False if the far side totally reflects it.
   */
  #refract(sense: number, indexSquared: (direction: Vector3) => number): boolean {
    const up = scale(this.position, 1 / radiusOf(this.state));
    const level = combine(1, this.direction, -dot(this.direction, up), up);
    let direction = this.direction;
    let verticalSquared = 1;
    // With a field the index depends on the direction that is being sought.
    for (let i = 0, change = 1; i < 20 && change > 1e-15 && verticalSquared > 0; i++) {
      verticalSquared = indexSquared(direction) - dot(level, level);
      const refined = combine(1, level, sense * Math.sqrt(Math.max(0, verticalSquared)), up);
      change = norm(combine(1, refined, -1, direction));
      direction = refined;
    }
    this.state.set(direction, WAVE_VECTOR);
    return verticalSquared > -1e-9 && (verticalSquared > 0 || dot(level, level) > 0.5);
  }
}
