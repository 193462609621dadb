/**
 * The dispersion relation of a cold plasma as a Hamiltonian H(k², X, Y², (k·Y)²), zero on a ray.
 * k is the wave normal times the refractive index, X = (plasma frequency / f)², Y = gyrofrequency vector / f.
 */

/** Earth's field gives Y over 10⁻² at HF. Under 10⁻⁵ a field moves a ray by metres, and is ignored. */
const NEGLIGIBLE_Y_SQUARED = 1e-10;

/** The gap between the two modes' n² from which the quartic tells them apart reliably. */
const DISTINCT_MODES = 0.02;

/** H and its partial derivatives at the point last given to `evaluate`. */
export class Dispersion {
  value = 0;
  byK2 = 0;
  byX = 0;
  byY2 = 0;
  byKY2 = 0;
  indexSquared = 0;
  /** How far, in X, the ordinary wave is from the Z wave beyond X = 1. Zero once it is past the gap. */
  gapToZMode = Infinity;

  /** +1 for the ordinary wave, −1 for the extraordinary. */
  constructor(readonly sign: number) {}

  /**
   * Appleton–Hartree is singular where a steep ray turns, and the quartic is singular where the modes merge,
   * as in thin plasma. Both give the same rays, so each is used where it is well behaved (Jones and
   * Stephenson 1975).
   */
  evaluate(k2: number, x: number, y2: number, ky2: number): void {
    const a = 1 - x;
    if (y2 < NEGLIGIBLE_Y_SQUARED) {
      this.#set(k2 - a, 1, 1, 0, 0);
      this.indexSquared = a;
      this.gapToZMode = Infinity;
      return;
    }
    const along = k2 > 0 ? Math.min(y2, ky2 / k2) : 0;
    const across = y2 - along;
    const root = Math.sqrt((across * across) / 4 + a * a * along);
    const denominator = a - across / 2 + this.sign * root;
    const deficit = (x * a) / denominator;
    this.indexSquared = 1 - deficit;
    this.gapToZMode = Math.max(0, a + across / Math.sqrt(y2));
    const isNearCutoff = x > 0.5 && a * a < 16 * y2;
    if (isNearCutoff || 2 * x * root >= DISTINCT_MODES * Math.abs(a - across - a * along)) {
      this.#quartic(k2, x, y2, ky2);
      return;
    }
    const ratio = deficit / denominator;
    const byAcross = ratio * (0.5 - (this.sign * across) / (4 * root));
    const byTurning = ((-ratio * this.sign * a * a) / (2 * root) - byAcross) / Math.max(k2, 1e-30);
    const byX = (a - x) / denominator + ratio * (1 + (this.sign * a * along) / root);
    this.#set(k2 - this.indexSquared, 1 - byTurning * along, byX, byAcross, byTurning);
  }

  /** Booker's polynomial, whose two roots in k² are the two modes. */
  #quartic(k2: number, x: number, y2: number, ky2: number): void {
    const a = 1 - x;
    const square = a - y2;
    const linear = x * ky2 - 2 * a * a + y2 * (1 + a);
    this.#set(
      (square * k2 + linear) * k2 - x * ky2 + (a * a - y2) * a,
      2 * square * k2 + linear,
      (ky2 + 4 * a - y2 - k2) * k2 - ky2 - 3 * a * a + y2,
      (1 + a - k2) * k2 - a,
      x * (k2 - 1),
    );
  }

  #set(value: number, byK2: number, byX: number, byY2: number, byKY2: number): void {
    this.value = value;
    this.byK2 = byK2;
    this.byX = byX;
    this.byY2 = byY2;
    this.byKY2 = byKY2;
  }
}
