import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { parseLatitudeDeg, parseLongitudeDeg } from '../../src/formats/coordinates.ts';
import { parseCsv } from '../../src/formats/csv-reader.ts';
import { parseUtc } from '../../src/formats/dates.ts';
import { parseDecimal } from '../../src/formats/numbers.ts';
import { decodeText } from '../../src/formats/text.ts';

const COLUMNS = { required: ['lat_deg', 'freq_mhz'], optional: ['utc'], aliases: { lat_deg: ['latitude'] } };
const table = (text: string) => parseCsv(text, 'a.csv', COLUMNS);
const read = (text: string) =>
  table(text).rows.map((row) => [row.latitudeDeg('lat_deg'), row.number('freq_mhz')]);

describe('CSV reader', () => {
  it.each([
    ['plain', 'lat_deg,freq_mhz\n-42.5,6.125\n'],
    ['semicolons and decimal commas', 'lat_deg;freq_mhz\n-42,5;6,125'],
    ['semicolons and points', 'lat_deg;freq_mhz\n-42.5;6.125'],
    ['quoted decimal commas', '"lat_deg","freq_mhz"\n"-42,5", "6,125"'],
    ['tabs and an empty cell', 'x\tLatitude\tFreq (MHz)\n\t42.5 S\t6.125'],
    ['blanks', '  lat_deg   freq_mhz\n  -42.5  6.125 '],
    [
      'a title and empty rows',
      'Cases of "lat_deg and freq_mhz\n\n,,\nLAT DEG,freq_mhz,\n,,\n# note\n-42.5,6.125,\n\n',
    ],
    ['a separator hint', 'sep=;\nfreq_mhz;lat_deg\n6,125;42°30′S'],
    ['UTF-16', decodeText(Buffer.from('\ufefflat_deg,freq_mhz\r\n−42.5,6.125\r\n', 'utf16le'))],
  ])('reads %s', (_, text) => expect(read(text)).toEqual([[-42.5, 6.125]]));

  it.each([
    ['lat_deg,frq_mhz\n1,2', 'a.csv:1: there is no column freq_mhz. Is "frq_mhz" meant to be it?'],
    ['lat_deg,freq_mhz,Lat Deg\n1,2,3', 'two columns are named lat_deg'],
    ['lat_deg,freq_mhz\n\n1,six', 'a.csv:3: column freq_mhz: "six" is not a number.'],
    ['lat_deg,freq_mhz\n1', 'a.csv:2: column freq_mhz: it needs a value.'],
    ['lat_deg,freq_mhz\n1,5,6,5', 'a.csv:2: 4 cells under a header of 2'],
    ['lat_deg,freq_mhz\n1,"6,125"', 'is ambiguous'],
    ['lat_deg,freq_mhz\n1,2\n"3,4\n5,6', 'a.csv:3: a quotation mark'],
    ['', 'empty'],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));

  it('lets one date settle the order of the others', () => {
    const text = 'lat_deg,freq_mhz,utc\n0,1,03/04/2010 12:00';
    expect(() => table(text).rows[0].utc('utc')).toThrow('ambiguous');
    expect(table(`${text}\n0,1,13/04/2010`).rows[0].utc('utc')).toEqual(new Date('2010-04-03T12:00Z'));
  });

  it('gives numbers or an InputError for any text', () => {
    const body = fc.string({ unit: fc.constantFrom(...'019,;."\n\t -eS') });
    const property = fc.property(body, (text) => {
      try {
        return read(`lat_deg,freq_mhz\n${text}`).flat().every(Number.isFinite);
      } catch (error) {
        return error instanceof InputError;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('spellings', () => {
  it.each([
    '2010-06-15T15:00:00Z',
    '2010-06-15 15:00',
    '2010-06-15T15Z',
    '2010-06-15T12:00:00.000-03:00',
    '2010/6/15 15:00 UTC',
    '15/06/2010 15:00',
    '6/15/2010 3:00:00 PM',
    '15.06.2010 15:00',
    '15-Jun-2010 15:00 UT',
    'June 15, 2010, 3 pm',
    'Tue, 15 Jun 2010 15:00:00 GMT',
    '20100615T150000Z',
  ])('reads the time %s', (text) => expect(parseUtc(text)).toEqual(new Date('2010-06-15T15:00Z')));

  it.each(['2010-02-30', '2010-13-01', '2010-06-15 25:00', '15/06/10', '40344.625', 'noon'])(
    'refuses the time %s',
    (text) => expect(() => parseUtc(text)).toThrow(InputError),
  );

  it.each(['-63.4', '296.6', '63.4 W', 'w63,4', '63.4°W', '63° 24\' 0" W', '-63:24', '296.6 E', '-6.34E+01'])(
    'reads the longitude %s',
    (text) => expect(parseLongitudeDeg(text)).toBe(-63.4),
  );

  it.each(['91', '-42 S', '42 W', '42 70', ''])('refuses the latitude %j', (text) =>
    expect(() => parseLatitudeDeg(text)).toThrow(InputError),
  );

  it.each(['1234.5', '1234,5', '1,234.5', '1.234,5', '1 234,5', '+1.2345E+03'])(
    'reads the number %s',
    (text) => expect(parseDecimal(text)).toBe(1234.5),
  );
});
