const TABLE_STEPS = 512;

/** A fast, smooth stand-in for `exact` on an interval (Catmull–Rom), held constant outside it. */
export function tabulate(exact: (x: number) => number, from: number, to: number): (x: number) => number {
  const step = (to - from) / TABLE_STEPS;
  const table = Float64Array.from({ length: TABLE_STEPS + 4 }, (_, at) => exact(from + (at - 1) * step));
  return (x) => {
    const position = Math.min(TABLE_STEPS, Math.max(0, (x - from) / step));
    const at = Math.floor(position);
    const t = position - at;
    const a = table[at];
    const b = table[at + 1];
    const c = table[at + 2];
    const d = table[at + 3];
    return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
  };
}
