/** Interpolation along one axis of a table. */

const MOST_BUCKETS = 4096;

/** Increasing nodes, at any spacing, with a constant-time search. */
export class Axis {
  readonly nodes: Float64Array;
  readonly first: number;
  readonly last: number;
  private readonly bucketsPerUnit: number;
  private readonly firstInterval: Int32Array;

  constructor(nodes: readonly number[]) {
    this.nodes = Float64Array.from(nodes);
    this.first = nodes[0];
    this.last = nodes[nodes.length - 1];
    const buckets = Math.max(nodes.length, Math.min(MOST_BUCKETS, 8 * nodes.length));
    this.bucketsPerUnit = buckets / (this.last - this.first);
    let interval = 0;
    this.firstInterval = new Int32Array(buckets + 1).map((_, bucket) => {
      const start = this.first + bucket / this.bucketsPerUnit;
      while (interval < nodes.length - 2 && nodes[interval + 1] <= start) interval++;
      return interval;
    });
  }

  /** The index of the node at or below x; beyond the ends, that of the nearest interval. */
  intervalOf(x: number): number {
    if (!(x > this.first)) return 0;
    if (x >= this.last) return this.nodes.length - 2;
    let interval = this.firstInterval[((x - this.first) * this.bucketsPerUnit) | 0];
    while (this.nodes[interval + 1] <= x) interval++;
    return interval;
  }

  spacingAt(x: number): number {
    const interval = this.intervalOf(x);
    return this.nodes[interval + 1] - this.nodes[interval];
  }
}

function endSlope(width: number, nextWidth: number, chord: number, nextChord: number): number {
  const slope = ((2 * width + nextWidth) * chord - width * nextChord) / (width + nextWidth);
  if (slope * chord <= 0) return 0;
  return Math.abs(slope) > 3 * Math.abs(chord) ? 3 * chord : slope;
}

/**
 * Value and slope at each node, interleaved, for cubics that never overshoot the values
 * (Fritsch and Butland 1984). An overshoot would be a layer that is not in the table.
 */
export function monotoneKnots({ nodes }: Axis, values: ArrayLike<number>): Float64Array {
  const last = nodes.length - 1;
  const width = (i: number): number => nodes[i + 1] - nodes[i];
  const chord = (i: number): number => (values[i + 1] - values[i]) / width(i);
  const slopeAt = (i: number): number => {
    if (last === 1) return chord(0);
    if (i === 0) return endSlope(width(0), width(1), chord(0), chord(1));
    if (i === last) return endSlope(width(i - 1), width(i - 2), chord(i - 1), chord(i - 2));
    if (chord(i - 1) * chord(i) <= 0) return 0;
    const weightBefore = 2 * width(i) + width(i - 1);
    const weightAfter = width(i) + 2 * width(i - 1);
    return (weightBefore + weightAfter) / (weightBefore / chord(i - 1) + weightAfter / chord(i));
  };
  const knots = new Float64Array(2 * nodes.length);
  for (let i = 0; i <= last; i++) {
    knots[2 * i] = values[i];
    knots[2 * i + 1] = slopeAt(i);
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
  const { nodes } = axis;
  const held = Math.max(axis.first, Math.min(axis.last, x));
  const interval = hermiteWeights(axis, held, weights);
  const startSpan = 1 / (nodes[interval + 1] - nodes[Math.max(interval - 1, 0)]);
  const endSpan = 1 / (nodes[Math.min(interval + 2, nodes.length - 1)] - nodes[interval]);
  for (let i = 0; i < 8; i += 4) {
    const start = weights[i];
    const startSlope = weights[i + 1] * startSpan;
    const endSlope = weights[i + 3] * endSpan;
    weights[i] = -startSlope;
    weights[i + 1] = start - endSlope;
    weights[i + 2] += startSlope;
    weights[i + 3] = endSlope;
  }
  if (held !== x) weights.fill(0, 4);
  return interval;
}
