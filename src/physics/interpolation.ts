import { bisectRight } from 'd3-array';

/** A place between two nodes: the value there is (1 − weight) × [low] + weight × [high]. */
export interface Bracket {
  readonly low: number;
  readonly high: number;
  readonly weight: number;
}

/** Where `x` lies among ascending nodes. Outside them it is held at the nearer end. */
export function bracket(nodes: ArrayLike<number>, x: number): Bracket {
  const after = bisectRight(nodes, x);
  const low = Math.max(after - 1, 0);
  const high = Math.min(after, nodes.length - 1);
  return { low, high, weight: low === high ? 0 : (x - nodes[low]) / (nodes[high] - nodes[low]) };
}

export function blend({ low, high, weight }: Bracket, valueAt: (node: number) => number): number {
  return (1 - weight) * valueAt(low) + weight * valueAt(high);
}

/** Piecewise linear through ascending nodes, and constant outside them. */
export function interpolate(nodes: ArrayLike<number>, values: ArrayLike<number>, x: number): number {
  return blend(bracket(nodes, x), (node) => values[node]);
}

/** c₀ + c₁x + c₂x² + … */
export function polynomial(coefficients: readonly number[], x: number): number {
  return coefficients.reduceRight((value, coefficient) => value * x + coefficient, 0);
}
