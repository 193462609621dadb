/** Interpolation along one axis of a table. */

const MOST_BUCKETS = 4096;

/** Increasing nodes, at any spacing, with a constant-time search. */
export class Axis {
  readonly nodes: Float64Array;
  readonly first: number;
  readonly last: number;
  /** For each interval, its width as a share of the spans of the central differences at its two ends. */
  readonly centralShares: Float64Array;
  readonly #bucketsPerUnit: number;
  readonly #firstInterval: Int32Array;

  constructor(nodes: readonly number[]) {
    this.nodes = Float64Array.from(nodes);
    this.first = nodes[0];
    this.last = nodes[nodes.length - 1];
    this.centralShares = new Float64Array(2 * nodes.length - 2).map((_, end) => {
      const [interval, node] = [end >> 1, (end + 1) >> 1];
      const span = (nodes[node + 1] ?? this.last) - (nodes[node - 1] ?? this.first);
      return (nodes[interval + 1] - nodes[interval]) / span;
    });
    const buckets = Math.max(nodes.length, Math.min(MOST_BUCKETS, 8 * nodes.length));
    this.#bucketsPerUnit = buckets / (this.last - this.first);
    let interval = 0;
    this.#firstInterval = new Int32Array(buckets + 1).map((_, bucket) => {
      const start = this.first + bucket / this.#bucketsPerUnit;
      while (interval < nodes.length - 2 && nodes[interval + 1] <= start) interval++;
      return interval;
    });
  }

  /** The index of the node at or below x; beyond the ends, that of the nearest interval. */
  intervalOf(x: number): number {
    if (!(x > this.first)) return 0;
    if (x >= this.last) return this.nodes.length - 2;
    let interval = this.#firstInterval[((x - this.first) * this.#bucketsPerUnit) | 0];
    while (this.nodes[interval + 1] <= x) interval++;
    return interval;
  }

  /** How far one may go from x, up or down, without entering any interval by more than `spacings` of its own. */
  reachFrom(x: number, isUpward: boolean, spacings: number): number {
    const { nodes } = this;
    let reach = Infinity;
    for (let i = this.intervalOf(x); i >= 0 && i < nodes.length - 1; i += isUpward ? 1 : -1) {
      const distance = Math.max(0, isUpward ? nodes[i] - x : x - nodes[i + 1]);
      if (distance >= reach) break;
      reach = Math.min(reach, distance + spacings * (nodes[i + 1] - nodes[i]));
    }
    return reach;
  }

  spacingAt(x: number): number {
    const interval = this.intervalOf(x);
    return this.nodes[interval + 1] - this.nodes[interval];
  }
}

/** The slopes of the natural cubic spline, from its tridiagonal system. */
function splineSlopes(nodes: Float64Array, chords: Float64Array): Float64Array {
  const last = nodes.length - 1;
  const slopes = new Float64Array(nodes.length);
  const couplings = new Float64Array(nodes.length);
  couplings[0] = 0.5;
  slopes[0] = 1.5 * chords[0];
  for (let i = 1; i <= last; i++) {
    const before = i === last ? 1 : (nodes[i + 1] - nodes[i]) / (nodes[i + 1] - nodes[i - 1]);
    const after = 1 - before;
    const pivot = 2 - before * couplings[i - 1];
    couplings[i] = after / pivot;
    slopes[i] =
      (3 * (before * chords[i - 1] + after * chords[Math.min(i, last - 1)]) - before * slopes[i - 1]) / pivot;
  }
  for (let i = last - 1; i >= 0; i--) slopes[i] -= couplings[i] * slopes[i + 1];
  return slopes;
}

/**
 * Value and slope at each node, interleaved: a cubic spline whose slopes are cut back wherever it would
 * overshoot the values (Hyman 1983). An overshoot would be a layer that is not in the table.
 */
export function monotoneKnots({ nodes }: Axis, values: ArrayLike<number>): Float64Array {
  const chords = new Float64Array(nodes.length - 1);
  for (let i = 0; i < chords.length; i++) chords[i] = (values[i + 1] - values[i]) / (nodes[i + 1] - nodes[i]);
  const slopes = splineSlopes(nodes, chords);
  const knots = new Float64Array(2 * nodes.length);
  for (let i = 0; i < nodes.length; i++) {
    const before = chords[Math.max(0, i - 1)];
    const after = chords[Math.min(i, chords.length - 1)];
    const sign = before * after > 0 ? Math.sign(after) : 0;
    knots[2 * i] = values[i];
    knots[2 * i + 1] =
      sign * Math.max(0, Math.min(sign * slopes[i], 3 * Math.abs(before), 3 * Math.abs(after)));
  }
  return knots;
}

/**
 * Weights on the value and slope at the two ends of x's interval: four for the value at x, then four for
 * its slope. Beyond the axis the curve goes straight on. Returns the interval.
 */
export function hermiteWeights(axis: Axis, x: number, weights: Float64Array): number {
  const interval = axis.intervalOf(x);
  const start = axis.nodes[interval];
  const width = axis.nodes[interval + 1] - start;
  const t = Math.max(0, Math.min(1, (x - start) / width));
  const u = 1 - t;
  const beyond = x - start - t * width;
  weights[5] = u * (1 - 3 * t);
  weights[7] = t * (3 * t - 2);
  weights[6] = (6 * t * u) / width;
  weights[4] = -weights[6];
  weights[2] = t * t * (3 - 2 * t);
  weights[0] = 1 - weights[2];
  weights[1] = width * t * u * u + beyond * weights[5];
  weights[3] = -width * t * t * u + beyond * weights[7];
  return interval;
}

/**
 * Weights on the four nodes around x, for cubics whose slopes are central differences (Catmull–Rom): four
 * for the value, then four for its slope. Beyond the axis the value is held. Returns the interval.
 */
export function centralWeights(axis: Axis, x: number, weights: Float64Array): number {
  const interval = axis.intervalOf(x);
  const { nodes, centralShares } = axis;
  const perWidth = 1 / (nodes[interval + 1] - nodes[interval]);
  const unheld = (x - nodes[interval]) * perWidth;
  const t = Math.max(0, Math.min(1, unheld));
  const u = 1 - t;
  const startShare = centralShares[2 * interval];
  const endShare = centralShares[2 * interval + 1];
  const blend = t * t * (3 - 2 * t);
  weights[0] = -startShare * t * u * u;
  weights[3] = -endShare * t * t * u;
  weights[1] = 1 - blend - weights[3];
  weights[2] = blend - weights[0];
  const rate = Math.abs(t - unheld) < 1e-12 ? perWidth : 0;
  weights[4] = -rate * startShare * u * (1 - 3 * t);
  weights[7] = rate * endShare * t * (3 * t - 2);
  weights[5] = -6 * rate * t * u - weights[7];
  weights[6] = 6 * rate * t * u - weights[4];
  return interval;
}
