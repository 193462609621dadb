/** The gamma and beta distributions, with full relative accuracy in their lower tails. */

const PRECISION = 1e-15;

/** ln Γ(x) for x > 0, by Stirling's series once x has been stepped up to where that is exact. */
export function logGamma(x: number): number {
  if (x < 15) return logGamma(x + 1) - Math.log(x);
  const r = 1 / (x * x);
  const series = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * (1 / 1680 - r / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series;
}

/** 1 / (1 + a₁ / (1 + a₂ / (1 + …))), by Lentz's method. */
function continuedFraction(numerator: (term: number) => number): number {
  const awayFromZero = (value: number): number => value || 1e-300;
  let [value, upper, lower] = [1, 1, 0];
  for (let term = 1; ; term++) {
    const a = numerator(term);
    upper = awayFromZero(1 + a / upper);
    lower = 1 / awayFromZero(1 + a * lower);
    value *= upper * lower;
    if (!(Math.abs(upper * lower - 1) > PRECISION)) return 1 / value;
  }
}

const gammaFront = (shape: number, x: number): number => Math.exp(shape * Math.log(x) - x - logGamma(shape));

/** P(X ≤ x) for a gamma variable of unit scale. */
export function gammaCdf(shape: number, x: number): number {
  if (x > shape + 1) return 1 - gammaSurvival(shape, x);
  let [sum, term] = [1, 1];
  for (let k = 1; term > PRECISION * sum; k++) {
    term *= x / (shape + k);
    sum += term;
  }
  return (gammaFront(shape, x) * sum) / shape;
}

/** P(X > x) for a gamma variable of unit scale. */
export function gammaSurvival(shape: number, x: number): number {
  if (!(x > shape + 1)) return 1 - gammaCdf(shape, x);
  const b = (k: number): number => x + 2 * k + 1 - shape;
  return (gammaFront(shape, x) / b(0)) * continuedFraction((k) => (k * (shape - k)) / (b(k - 1) * b(k)));
}

/** The regularised incomplete beta function, I_x(a, b). */
export function betaCdf(a: number, b: number, x: number): number {
  if (x <= 0) return 0;
  if (x >= 1) return 1;
  const fromBelow = (p: number, q: number, y: number): number => {
    const logFront = p * Math.log(y) + q * Math.log1p(-y) + logGamma(p + q) - logGamma(p) - logGamma(q);
    const fraction = continuedFraction((term) => {
      const m = term >> 1;
      return (y * (term % 2 ? -(p + m) * (p + q + m) : m * (q - m))) / ((p + term - 1) * (p + term));
    });
    return (Math.exp(logFront) * fraction) / p;
  };
  return x < (a + 1) / (a + b + 2) ? fromBelow(a, b, x) : 1 - fromBelow(b, a, 1 - x);
}
