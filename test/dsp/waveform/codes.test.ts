import { describe, expect, it } from 'vitest';
import { cycleOfName } from '../../../src/dsp/waveform/codes.ts';
import { mapCodeword } from '../../../src/dsp/waveform/constellations.ts';
import { correlationAt } from '../../support/spectra.ts';

const chipsOf = (name) => cycleOfName(name).map((codeword) => codeword.chips);
const bitsOf = (chips) =>
  Array.from(
    chips.filter((_, i) => i % 2 === 0),
    (re) => (re > 0 ? 1 : 0),
  ).join('');
const lagsOf = (chips) => Array.from({ length: chips.length / 2 - 1 }, (_, lag) => lag + 1);
const peakSidelobe = (chips) =>
  Math.max(...lagsOf(chips).map((lag) => Math.hypot(...correlationAt(chips, lag))));
const degreesOf = (chips) =>
  Array.from(
    { length: chips.length / 2 },
    (_, n) => (Math.round((Math.atan2(chips[2 * n + 1], chips[2 * n]) * 180) / Math.PI) + 360) % 360,
  );

function periodicCorrelation(chips, lag) {
  const [ahead, behind] = [correlationAt(chips, lag), correlationAt(chips, chips.length / 2 - lag)];
  return Math.hypot(ahead[0] + behind[0], ahead[1] - behind[1]);
}

describe('binary codes', () => {
  it.each([2, 3, 4, 5, 7, 11, 13])('barker%i has no sidelobe above 1', (length) => {
    const [chips] = chipsOf(`barker${length}`);
    expect([chips.length / 2, peakSidelobe(chips)]).toEqual([length, 1]);
  });

  it('has the chips that Saavedra prints', () => {
    const printed = ['1110010', '11100010010', '1111100110101', '1101111010001011', '1101111001110100'];
    expect(['barker7', 'barker11', 'barker13', 'golay16'].flatMap(chipsOf).map(bitsOf)).toEqual(printed);
  });

  it.each([2, 4, 8, 16, 32, 512])('the sidelobes of golay%i cancel', (length) => {
    const [a, b] = chipsOf(`golay${length}`);
    expect(a.length / 2).toBe(length);
    expect(lagsOf(a).filter((lag) => correlationAt(a, lag)[0] !== -correlationAt(b, lag)[0])).toEqual([]);
  });

  it.each(Array.from({ length: 15 }, (_, i) => i + 2))(
    'the m-sequence of degree %i passes every state',
    (degree) => {
      const length = 2 ** degree - 1;
      const twice = bitsOf(chipsOf(`mseq${length}`)[0]).repeat(2);
      expect(new Set(Array.from({ length }, (_, n) => twice.slice(n, n + degree))).size).toBe(length);
    },
  );
});

describe('polyphase codes', () => {
  it.each([
    ['frank9', [0, 0, 0, 0, 120, 240, 0, 240, 120]],
    ['p1-9', [0, 240, 120, 0, 0, 0, 0, 120, 240]],
    ['p2-4', [45, 315, 315, 45]],
    ['p3-4', [0, 45, 180, 45]],
    ['p4-4', [0, 225, 180, 225]],
  ])('%s has the phases of its definition', (name, degrees) => {
    expect(degreesOf(chipsOf(name)[0])).toEqual(degrees);
  });

  it.each(['frank25', 'frank64', 'p1-36', 'p1-49', 'p3-20', 'p4-20', 'p4-21'])(
    '%s has no periodic sidelobes',
    (name) => {
      const [chips] = chipsOf(name);
      expect(Math.max(...lagsOf(chips).map((lag) => periodicCorrelation(chips, lag)))).toBeLessThan(1e-9);
    },
  );

  it.each(['frank64', 'p1-64', 'p2-64'])('%s has the peak sidelobe 1 / sin(π/M)', (name) => {
    expect(peakSidelobe(chipsOf(name)[0])).toBeCloseTo(1 / Math.sin(Math.PI / 8), 9);
  });
});

describe('names', () => {
  it('takes other spellings, and chips spelt out', () => {
    for (const name of ['Barker-7', 'barker 7', '1110010', '+++--+-']) {
      expect(chipsOf(name)).toEqual(chipsOf('barker7'));
    }
    expect(chipsOf('1110/1101')).toEqual(chipsOf('golay4'));
  });

  it.each([
    ['barkr13', 'Did you mean "barker13"'],
    ['barker9', 'Try "barker7" or "barker11"'],
    ['frank3', 'square of its order. Try "frank4"'],
    ['p2-9', 'even square'],
    ['golay', 'must end in the number of chips'],
    ['p4-99999999999', 'at most'],
    ['11/101', 'equally long'],
    ['constructor', 'Codes are named like'],
  ])('refuses %s', (name, message) => {
    expect(() => cycleOfName(name)).toThrow(message);
  });
});

describe('constellations', () => {
  it('maps bits to Gray-coded QAM of unit mean power', () => {
    const { chips } = mapCodeword(cycleOfName('0001 1110')[0], 'qam16');
    expect(Array.from(chips, (value) => Math.round(value * Math.sqrt(10) * 1e9) / 1e9)).toEqual([
      -3, -1, 1, 3,
    ]);
  });

  it('pairs bits for QPSK, and pads the last pair', () => {
    expect(degreesOf(mapCodeword(cycleOfName('barker7')[0], 'qpsk').chips)).toEqual([45, 315, 135, 225]);
  });

  it('sends a code with four phases as QPSK, and refuses one with three', () => {
    const [frank16] = cycleOfName('frank16');
    expect(mapCodeword(frank16, 'qpsk')).toBe(frank16);
    expect(() => mapCodeword(cycleOfName('frank9')[0], 'qpsk')).toThrow('needs polyphase');
  });
});
