/** The Dormand–Prince 5(4) Runge–Kutta pair, on a ray's state. */
import { PHASE_PATH, type RayEquations, STATE_SIZE, WAVE_VECTOR } from './equations.ts';

/** An error in the ray's level direction stays, and moves the landing point by about this many times itself. */
const LEVER_KM = 3000;

/** `project` undoes a vertical error, so it acts for part of one step only. The least keeps tiny steps honest. */
const verticalLeverKm = (stepKm: number): number => 0.3 + 0.1 * stepKm;

const ROUNDING = 1e-12;

const newState = (): Float64Array => new Float64Array(STATE_SIZE);

export class Stepper {
  state = newState();
  rates = newState();
  /** The end of the step last attempted. */
  next = newState();
  nextRates = newState();
  readonly #stages = [newState(), newState(), newState(), newState(), newState()];
  readonly #error = newState();
  #residual = 0;
  readonly #equations: RayEquations;
  readonly #toleranceKm: number;

  constructor(equations: RayEquations, toleranceKm: number) {
    this.#equations = equations;
    this.#toleranceKm = toleranceKm;
  }

  /** Call after changing `state` from outside. */
  restart(): void {
    this.#equations.rates(this.state, this.rates);
    this.#residual = this.#equations.residual;
  }

  /** Fills `next` and returns the step's error in tolerances. The stages are written out for speed. */
  attempt(h: number): number {
    const equations = this.#equations;
    const stages = this.#stages;
    const { state: y, next, rates: a, nextRates: g } = this;
    const b = stages[0];
    const c = stages[1];
    const d = stages[2];
    const e = stages[3];
    const f = stages[4];
    // The rates do not depend on the running totals, so the stages leave those out.
    for (let i = 0; i < PHASE_PATH; i++) next[i] = y[i] + (h / 5) * a[i];
    equations.rates(next, b);
    for (let i = 0; i < PHASE_PATH; i++) next[i] = y[i] + h * ((3 / 40) * a[i] + (9 / 40) * b[i]);
    equations.rates(next, c);
    for (let i = 0; i < PHASE_PATH; i++) {
      next[i] = y[i] + h * ((44 / 45) * a[i] - (56 / 15) * b[i] + (32 / 9) * c[i]);
    }
    equations.rates(next, d);
    for (let i = 0; i < PHASE_PATH; i++) {
      const sum = (19372 / 6561) * a[i] - (25360 / 2187) * b[i] + (64448 / 6561) * c[i] - (212 / 729) * d[i];
      next[i] = y[i] + h * sum;
    }
    equations.rates(next, e);
    for (let i = 0; i < PHASE_PATH; i++) {
      const sum = (9017 / 3168) * a[i] - (355 / 33) * b[i] + (46732 / 5247) * c[i] + (49 / 176) * d[i];
      next[i] = y[i] + h * (sum - (5103 / 18656) * e[i]);
    }
    equations.rates(next, f);
    for (let i = 0; i < STATE_SIZE; i++) {
      const sum = (35 / 384) * a[i] + (500 / 1113) * c[i] + (125 / 192) * d[i] - (2187 / 6784) * e[i];
      next[i] = y[i] + h * (sum + (11 / 84) * f[i]);
    }
    equations.rates(next, g);

    for (let i = 0; i < PHASE_PATH; i++) {
      const sum = (71 / 57600) * a[i] - (71 / 16695) * c[i] + (71 / 1920) * d[i] - (17253 / 339200) * e[i];
      this.#error[i] = h * (sum + (22 / 525) * f[i] - g[i] / 40);
    }
    return this.#weighError(h);
  }

  #weighError(stepKm: number): number {
    const error = this.#error;
    const { next } = this;
    const perRadius = 1 / Math.sqrt(next[0] * next[0] + next[1] * next[1] + next[2] * next[2]);
    const upward = perRadius * (next[0] * error[3] + next[1] * error[4] + next[2] * error[5]);
    // The pair's estimate assumes a smooth medium. Drift off the dispersion relation also shows a table's kinks.
    const vertical = Math.max(Math.abs(upward), Math.abs(this.#equations.residual - this.#residual));
    let errorKm = vertical * verticalLeverKm(stepKm);
    for (let i = 0; i < 3; i++) {
      const level = error[WAVE_VECTOR + i] - upward * perRadius * next[i];
      errorKm = Math.max(errorKm, Math.abs(error[i]), LEVER_KM * Math.abs(level));
    }
    const tolerances = Math.max(
      errorKm / this.#toleranceKm,
      vertical / Math.max(this.#equations.safeError, ROUNDING),
    );
    return Number.isNaN(tolerances) || this.#equations.safeError === 0 ? Infinity : tolerances;
  }

  accept(): void {
    const { state, rates } = this;
    this.state = this.next;
    this.rates = this.nextRates;
    this.next = state;
    this.nextRates = rates;
  }

  /**
   * Moves the state back onto the dispersion relation. Nearly all of a step's error is in the vertical force,
   * so the correction is vertical: to the wave vector, or to the height where the ray is level.
   */
  project(stepKm: number): void {
    const { state, rates } = this;
    const perRadius = 1 / Math.sqrt(state[0] * state[0] + state[1] * state[1] + state[2] * state[2]);
    const climb = perRadius * (state[0] * rates[0] + state[1] * rates[1] + state[2] * rates[2]);
    const bend = stepKm * perRadius * (state[0] * rates[3] + state[1] * rates[4] + state[2] * rates[5]);
    const amount = (perRadius * this.#equations.residual) / (climb * climb + bend * bend + 1e-6);
    for (let i = 0; i < 3; i++) {
      state[WAVE_VECTOR + i] -= amount * climb * state[i];
      rates[i] -= amount * climb * state[i];
      state[i] += amount * bend * stepKm * state[i];
    }
    this.#residual = (this.#equations.residual * 1e-6) / (climb * climb + bend * bend + 1e-6);
  }
}

/** The factor on the step's length that should bring its error just under the limit. */
export function stepFactor(error: number): number {
  // A fourth root is far cheaper than the fifth that theory gives, and suits media with kinks.
  return Math.max(0.2, Math.min(4, 0.8 * Math.sqrt(Math.sqrt(1 / error))));
}

/** The cubic with these values and rates at the two ends of a step of length h, at the fraction t of it. */
export function withinStep(
  t: number,
  h: number,
  start: number,
  startRate: number,
  end: number,
  endRate: number,
): number {
  const u = 1 - t;
  return start + t * t * (3 - 2 * t) * (end - start) + h * t * u * (u * startRate - t * endRate);
}
