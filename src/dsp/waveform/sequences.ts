/** The classic pulse-compression sequences: binary ones as ±1, polyphase ones as phases in radians. */

const BARKER_BITS: Readonly<Record<number, string>> = {
  2: '10',
  3: '110',
  4: '1101',
  5: '11101',
  7: '1110010',
  11: '11100010010',
  13: '1111100110101',
};

/** The pair of Saavedra (2020). It differs from the doubling rule's by a reversal of each second half. */
const GOLAY_16_BITS = ['1101111010001011', '1101111001110100'];

/** By degree, the lower exponents of a primitive polynomial over GF(2), besides the constant term. */
const PRIMITIVE_EXPONENTS: Readonly<Record<number, readonly number[]>> = {
  2: [1],
  3: [1],
  4: [1],
  5: [2],
  6: [1],
  7: [1],
  8: [2, 3, 4],
  9: [4],
  10: [3],
  11: [2],
  12: [1, 4, 6],
  13: [1, 3, 4],
  14: [1, 6, 10],
  15: [1],
  16: [1, 3, 12],
};

export const BARKER_LENGTHS = Object.keys(BARKER_BITS).map(Number);

/** 1 and + are +1; 0 and - are −1. */
export function signsOf(bits: string): number[] {
  return [...bits].map((bit) => (bit === '1' || bit === '+' ? 1 : -1));
}

export function barker(length: number): number[] {
  return signsOf(BARKER_BITS[length]);
}

/** Two sequences whose autocorrelations cancel at every lag but 0. The length is a power of two. */
export function golayPair(length: number): number[][] {
  if (length === 1) return [[1], [1]];
  if (length === 16) return GOLAY_16_BITS.map(signsOf);
  const [a, b] = golayPair(length / 2);
  return [a.concat(b), a.concat(b.map((sign) => -sign))];
}

/** One period, 2^degree − 1 chips, from a shift register that starts full of ones. */
export function maximalLengthSequence(degree: number): number[] {
  const bits: number[] = new Array(degree).fill(1);
  for (let n = 0; bits.length < 2 ** degree - 1; n++) {
    bits.push(PRIMITIVE_EXPONENTS[degree].reduce((sum, exponent) => sum ^ bits[n + exponent], bits[n]));
  }
  return bits.map((bit) => 2 * bit - 1);
}

function inGroups(order: number, phaseOf: (group: number, chip: number) => number): number[] {
  return Array.from({ length: order * order }, (_, n) => phaseOf(Math.floor(n / order), n % order));
}

export function frank(order: number): number[] {
  return inGroups(order, (group, chip) => (2 * Math.PI * ((group * chip) % order)) / order);
}

// P1 to P4 are the codes of Lewis and Kretschmer.

export function p1(order: number): number[] {
  return inGroups(
    order,
    (group, chip) => (Math.PI * (2 * group + 1 - order) * (group * order + chip)) / order,
  );
}

/** Has low sidelobes only for an even order. */
export function p2(order: number): number[] {
  const centre = (order - 1) / 2;
  return inGroups(order, (group, chip) => (2 * Math.PI * (centre - group) * (centre - chip)) / order);
}

export function p3(length: number): number[] {
  return Array.from({ length }, (_, n) => (Math.PI * n * n) / length);
}

export function p4(length: number): number[] {
  return Array.from({ length }, (_, n) => (Math.PI * n * (n - length)) / length);
}
