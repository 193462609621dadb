/**
 * The value that would stand at `position` if `values` were sorted, by Hoare's selection. It leaves the smaller
 * values before it. d3's quickselect compares through a callback, and takes several times as long.
 */
export function select(values: Float64Array, position: number): number {
  for (let low = 0, high = values.length - 1; low < high; ) {
    const pivot = values[position];
    let [up, down] = [low, high];
    while (up <= down) {
      while (values[up] < pivot) up++;
      while (values[down] > pivot) down--;
      if (up > down) break;
      const value = values[up];
      values[up++] = values[down];
      values[down--] = value;
    }
    if (down < position) low = up;
    if (up > position) high = down;
  }
  return values[position];
}

/** Reorders `values`, which may not be empty. */
export function medianOf(values: Float64Array): number {
  const middle = values.length >> 1;
  const upper = select(values, middle);
  if (values.length % 2 === 1) return upper;
  let lower = values[0];
  for (let at = 1; at < middle; at++) lower = Math.max(lower, values[at]);
  return (lower + upper) / 2;
}
