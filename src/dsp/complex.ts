/** Float64 helpers for interleaved complex arrays. */

export function complexFromReal(values: ArrayLike<number>): Float64Array {
  const result = new Float64Array(2 * values.length);
  for (let n = 0; n < values.length; n++) result[2 * n] = values[n];
  return result;
}

/** e^(i phaseAt(n)) for n below `count`. */
export function phasors(count: number, phaseRadAt: (n: number) => number): Float64Array {
  const result = new Float64Array(2 * count);
  for (let n = 0; n < count; n++) {
    const phaseRad = phaseRadAt(n);
    result[2 * n] = Math.cos(phaseRad);
    result[2 * n + 1] = Math.sin(phaseRad);
  }
  return result;
}

export function conjugate(values: Float64Array): Float64Array {
  return values.map((value, i) => (i % 2 === 0 ? value : -value));
}

export function product(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i += 2) {
    result[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
    result[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
  }
  return result;
}

/** |z|² of each value. */
export function powers(values: Float64Array): Float64Array {
  const result = new Float64Array(values.length / 2);
  for (let n = 0; n < result.length; n++) result[n] = values[2 * n] ** 2 + values[2 * n + 1] ** 2;
  return result;
}
