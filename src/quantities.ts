/** Numbers as messages and tables show them. */

export function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** Such as "20 kS/s". */
export function withPrefix(value: number, unit: string): string {
  const power = Math.min(3, Math.max(0, Math.floor(Math.log10(Math.abs(value)) / 3)));
  return `${significant(value / 1000 ** power, 9)} ${['', 'k', 'M', 'G'][power]}${unit}`;
}

export function hertz(frequencyHz: number): string {
  return withPrefix(frequencyHz, 'Hz');
}

export function milliseconds(durationS: number): string {
  return `${significant(1000 * durationS, 5)} ms`;
}

/** A number, not text, so that the CSV writer does not take a minus sign for a formula. Never −0. */
export function rounded(value: number, decimals: number): number;
export function rounded(value: number | undefined, decimals: number): number | undefined;
export function rounded(value: number | undefined, decimals: number): number | undefined {
  return value === undefined ? undefined : Number(value.toFixed(decimals)) + 0;
}
