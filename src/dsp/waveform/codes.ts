/** Codes by name: what is to be sent, before a modulator gives it a shape. */
import { InputError } from '../../errors.ts';
import { fold, nearestName } from '../../suggest.ts';
import {
  BARKER_LENGTHS,
  barker,
  frank,
  golayPair,
  maximalLengthSequence,
  p1,
  p2,
  p3,
  p4,
  signsOf,
} from './sequences.ts';

export const MOST_CHIPS = 65_536;

/** The content of one pulse. Chips are interleaved complex, with a mean power of 1. */
export type Codeword =
  | { readonly kind: 'chips'; readonly chips: Float64Array }
  | { readonly kind: 'chirp'; readonly direction: 1 | -1; readonly durationS: number };

export interface Code {
  readonly name: string;
  /** The chip rate, or the sweep of a chirp. */
  readonly bandwidthHz: number;
  /** Sent in turn: one codeword, or the two of a complementary pair. */
  readonly cycle: readonly Codeword[];
}

export function codewordOfChips(chips: ArrayLike<number>): Codeword {
  const values = Float64Array.from(chips);
  const peak = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (peak === 0) throw new InputError('every chip is zero, so nothing would be sent');
  const meanPower = values.reduce((sum, value) => sum + (value / peak) ** 2, 0) / (values.length / 2);
  return { kind: 'chips', chips: values.map((value) => value / peak / Math.sqrt(meanPower)) };
}

/** A list of nothing but 0 and 1 is bits, where 0 is sent as −1. */
export function codewordOfLevels(levels: readonly number[]): Codeword {
  const areBits = levels.every((level) => level === 0 || level === 1);
  return codewordOfChips(levels.flatMap((level) => [areBits ? 2 * level - 1 : level, 0]));
}

export function codewordOfPhases(phasesRad: readonly number[]): Codeword {
  return codewordOfChips(phasesRad.flatMap((phase) => [Math.cos(phase), Math.sin(phase)]));
}

interface Family {
  readonly prefix: string;
  /** Which lengths exist, in words. */
  readonly rule: string;
  exists(length: number): boolean;
  cycle(length: number): Codeword[];
}

const isSquare = (length: number): boolean => Number.isInteger(Math.sqrt(length));
const isPowerOfTwo = (length: number): boolean => Number.isInteger(Math.log2(length));

const FAMILIES: readonly Family[] = [
  {
    prefix: 'barker',
    rule: 'a Barker code has 2, 3, 4, 5, 7, 11 or 13 chips',
    exists: (length) => BARKER_LENGTHS.includes(length),
    cycle: (length) => [codewordOfLevels(barker(length))],
  },
  {
    prefix: 'golay',
    rule: 'the length of a Golay pair is a power of two',
    exists: isPowerOfTwo,
    cycle: (length) => golayPair(length).map(codewordOfLevels),
  },
  {
    prefix: 'mseq',
    rule: 'the length of an m-sequence is one less than a power of two',
    exists: (length) => isPowerOfTwo(length + 1),
    cycle: (length) => [codewordOfLevels(maximalLengthSequence(Math.log2(length + 1)))],
  },
  {
    prefix: 'frank',
    rule: 'the number is the length, which for a Frank code is the square of its order',
    exists: isSquare,
    cycle: (length) => [codewordOfPhases(frank(Math.sqrt(length)))],
  },
  {
    prefix: 'p1-',
    rule: 'the length of a P1 code is a square',
    exists: isSquare,
    cycle: (length) => [codewordOfPhases(p1(Math.sqrt(length)))],
  },
  {
    prefix: 'p2-',
    rule: 'the length of a P2 code is an even square',
    exists: (length) => isSquare(length) && length % 2 === 0,
    cycle: (length) => [codewordOfPhases(p2(Math.sqrt(length)))],
  },
  {
    prefix: 'p3-',
    rule: 'a P3 code has any length from 2',
    exists: () => true,
    cycle: (length) => [codewordOfPhases(p3(length))],
  },
  {
    prefix: 'p4-',
    rule: 'a P4 code has any length from 2',
    exists: () => true,
    cycle: (length) => [codewordOfPhases(p4(length))],
  },
];

const CHIRP_DIRECTIONS = new Map<string, 1 | -1>([
  ['chirp', 1],
  ['chirpdown', -1],
]);

const EXAMPLES = 'barker13 golay16 frank16 p1-16 p2-16 p3-16 p4-16 mseq31 chirp chirp-down'.split(' ');

/** +1 for the name of a rising chirp, −1 for a falling one, and undefined for any other name. */
export function chirpDirection(name: string): 1 | -1 | undefined {
  return CHIRP_DIRECTIONS.get(fold(name));
}

/** The codewords of a name such as `barker13` or `p4-25`, or of chips spelt out: `+++-` or `1110/1101`. */
export function cycleOfName(name: string): Codeword[] {
  const spelt = name.replace(/\s/g, '').replaceAll('−', '-');
  if (/^([01]+(\/[01]+)?|[+-]+(\/[+-]+)?)$/.test(spelt)) return speltCycle(spelt.split('/'));
  const folded = fold(name);
  const family = FAMILIES.find(({ prefix }) => new RegExp(`^${fold(prefix)}\\d*$`).test(folded));
  if (!family) {
    const nearest = nearestName(name, EXAMPLES);
    const advice = nearest ? `Did you mean "${nearest}"?` : `Codes are named like ${EXAMPLES.join(', ')}.`;
    throw new InputError(`there is no code "${name}". ${advice}`);
  }
  const length = Number(folded.slice(fold(family.prefix).length));
  checkChipCount(length);
  if (length >= 2 && family.exists(length)) return family.cycle(length);
  const choices = lengthsAround(family, length || 15).map((near) => `"${family.prefix}${near}"`);
  const cause = length === 0 ? 'the name must end in the number of chips' : family.rule;
  throw new InputError(`there is no code "${name}": ${cause}. Try ${choices.join(' or ')}.`);
}

export function checkChipCount(count: number): void {
  if (count > MOST_CHIPS) throw new InputError(`a code can have ${MOST_CHIPS} chips at most, not ${count}`);
}

function speltCycle(words: readonly string[]): Codeword[] {
  checkChipCount(words[0].length);
  if (words.some((word) => word.length !== words[0].length)) {
    throw new InputError('the two codes of a pair must be equally long');
  }
  return words.map((word) => codewordOfLevels(signsOf(word)));
}

function lengthsAround(family: Family, length: number): number[] {
  const lengths = Array.from({ length: MOST_CHIPS - 1 }, (_, index) => index + 2).filter(family.exists);
  const around = [lengths.findLast((near) => near < length), lengths.find((near) => near > length)];
  return around.filter((near) => near !== undefined);
}
