/** Maps the chips of a code to the symbols of a modulation scheme. */
import { InputError } from '../../errors.ts';
import { type Code, type Codeword, codewordOfChips } from './codes.ts';

export const SCHEMES = ['bpsk', 'qpsk', 'qam16', 'qam64', 'polyphase', 'lfm'] as const;
export type Scheme = (typeof SCHEMES)[number];

export const BITS_PER_SYMBOL: Readonly<Partial<Record<Scheme, number>>> = { qpsk: 2, qam16: 4, qam64: 6 };

/** Whether every chip is one of `count` evenly spaced points of the unit circle, starting at +1. */
function hasPhases(chips: Float64Array, count: number): boolean {
  for (let at = 0; at < chips.length; at += 2) {
    const steps = (Math.atan2(chips[at + 1], chips[at]) * count) / (2 * Math.PI);
    const error = Math.abs(steps - Math.round(steps)) + Math.abs(Math.hypot(chips[at], chips[at + 1]) - 1);
    if (error > 1e-6) return false;
  }
  return true;
}

/** The scheme that sends a codeword as it is. */
function naturalScheme(codeword: Codeword): Scheme {
  if (codeword.kind === 'chirp') return 'lfm';
  if (hasPhases(codeword.chips, 2)) return 'bpsk';
  return hasPhases(codeword.chips, 4) ? 'qpsk' : 'polyphase';
}

/** Whether the scheme takes a binary code several bits at a time, and so makes another code of it. */
export function packsBits(codeword: Codeword, scheme?: Scheme): boolean {
  return scheme !== undefined && scheme in BITS_PER_SYMBOL && naturalScheme(codeword) === 'bpsk';
}

/** Throws where the scheme cannot carry the codeword. */
export function mapCodeword(codeword: Codeword, scheme?: Scheme): Codeword {
  if (scheme === undefined) return codeword;
  const natural = naturalScheme(codeword);
  if (codeword.kind === 'chips' && packsBits(codeword, scheme)) {
    return packBits(codeword.chips, BITS_PER_SYMBOL[scheme] ?? 1);
  }
  if (scheme === natural || (scheme === 'polyphase' && natural !== 'lfm')) return codeword;
  throw new InputError(`${scheme} cannot carry this code, which needs ${natural}`);
}

export function mapCode(code: Code, scheme?: Scheme): Code {
  return { ...code, cycle: code.cycle.map((codeword) => mapCodeword(codeword, scheme)) };
}

/** The first half of each group of bits sets I and the second half Q. The last group is padded with 0. */
function packBits(chips: Float64Array, bitsPerSymbol: number): Codeword {
  const bitsPerAxis = bitsPerSymbol / 2;
  const symbols = Math.ceil(chips.length / 2 / bitsPerSymbol);
  const grayLevel = (axis: number): number => {
    let rank = 0;
    for (let bit = axis * bitsPerAxis; bit < (axis + 1) * bitsPerAxis; bit++) {
      rank = 2 * rank + ((rank & 1) ^ Number(chips[2 * bit] > 0));
    }
    return 2 * rank + 1 - 2 ** bitsPerAxis;
  };
  return codewordOfChips(Array.from({ length: 2 * symbols }, (_, axis) => grayLevel(axis)));
}
