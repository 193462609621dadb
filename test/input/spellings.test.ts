import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Flowgraph } from '../../src/flowgraph.ts';
import { onEncodingWarning } from '../../src/formats/code-page.ts';
import { parseLatitudeDeg } from '../../src/formats/coordinates.ts';
import { parseCsv } from '../../src/formats/csv-reader.ts';
import { parseUtc, sampleUtc } from '../../src/formats/dates.ts';
import { parseJsonDocument } from '../../src/formats/json-document.ts';
import { readSigmf } from '../../src/formats/sigmf/recording.ts';
import { DISK } from '../../src/formats/sigmf/stores.ts';
import { decodeText } from '../../src/formats/text.ts';
import { readTracks } from '../../src/formats/track-csv.ts';
import { scratchFolder } from '../support/cli.ts';
import { builtinScenario } from '../support/scenarios.ts';

afterEach(() => vi.unstubAllEnvs());

describe('a file that is not UTF-8', () => {
  const warnings: string[] = [];
  onEncodingWarning((message) => warnings.push(message));
  function decode(bytes: string) {
    warnings.length = 0;
    return decodeText(Buffer.from(bytes, 'latin1'), `${bytes.length}.csv`);
  }

  it('has the dashes, quotes and degrees of Windows, which need no warning', () => {
    expect([decode('\x9642\xb016\x92'), warnings]).toEqual(['–42°16’', []]);
  });

  it('keeps its numbers, and has its letters guessed with one warning', () => {
    expect(decode('x\n\xc2\xee\xeb\xed\xe0;42,5')).toBe('x\nÂîëíà;42,5');
    expect(warnings).toEqual([expect.stringMatching(/:2: .* as in "Âîëíà".*\n.*SKYWAVE_ENCODING/)]);
  });

  it.each([
    ['cp1251', '\xc2\xee\xeb\xed\xe0', 'Волна'],
    ['windows-1250', '\xa3\xf3d\x9f', 'Łódź'],
    ['936', '\xc0\xd7\xb4\xef', '雷达'],
    ['1252', '\x80', '€'],
  ])('is read in the code page %s if that is named', (name, bytes, text) => {
    vi.stubEnv('SKYWAVE_ENCODING', name);
    expect([decode(bytes), warnings]).toEqual([text, []]);
  });

  it('does not lose a quote to a Japanese character that ends in the byte of a backslash', () => {
    expect(parseJsonDocument(decode('["\x95\x5c", 5]'), 'a').value).toEqual(['表', 5]);
    expect(parseJsonDocument(decode('["Caf\xe9\\\\a.csv"]'), 'a').value).toEqual(['Café\\a.csv']);
  });

  it('is UTF-8 all the same if only a byte or two stray', () => {
    expect(decode('Do\xc3\xb1a Mar\xc3\xada \xe9')).toBe('Doña María \ufffd');
  });

  it('may be UTF-16 with no mark, whatever its first letter', () => {
    expect(decodeText(Buffer.from('Волна\r\nlat,lon\r\n1,2', 'utf16le'))).toBe('Волна\nlat,lon\n1,2');
  });

  it('is not cut short at a Ctrl-Z before its end', () => {
    expect(decode('1\n\x1a\n2\n\x1a')).toBe('1\n\x1a\n2\n');
  });
});

describe('tables and scenarios', () => {
  const cell = (text: string) =>
    parseCsv(`utc;lat\n"${text}";"${text}"`, 'a.csv', { required: ['utc', 'lat'] }).rows[0];

  it.each([
    '15/06/2010 15:00',
    'Tue Jun 15 15:00:00 UTC 2010',
    'June 15th, 2010 3 PM',
    '15 de junio de 2010 12:00 -03:00',
    '15 juin 2010 15h00',
    '2010-06-15_15:00:00',
    '2010年6月15日 15:00',
    '２０１０-０６-１５ １５：００',
  ])('agree on the time %s', (time) => {
    const times = [cell(time).utc('utc'), builtinScenario('ship', { time }).time, new Date(sampleUtc(time))];
    expect(times).toEqual(Array(3).fill(new Date('2010-06-15T15:00Z')));
  });

  it.each(['42.28 S', 's 42,28', '42.28 deg South', '42°16′48″S', '－４２．２８'])(
    'agree on the latitude %s',
    (text) => {
      const latitudes = [
        cell(text).latitudeDeg('lat'),
        builtinScenario('ship', { 'site.latDeg': text }).site.latDeg,
      ];
      expect(latitudes).toEqual(Array(2).fill(expect.closeTo(-42.28, 10)));
    },
  );

  it.each([
    ['03/04/2010', 'either the day or the month'],
    ['15 June 2010 15:00 CST', 'can mean several zones'],
    ['15 June 2010 noon', 'is not a date'],
    ['40344.625', "spreadsheet's count of days"],
  ])('refuse the time %s', (time, cause) => {
    expect(() => parseUtc(time)).toThrow(cause);
    expect(() => builtinScenario('ship', { time })).toThrow(cause);
  });

  it('refuse a hemisphere of the other axis', () => {
    expect(() => parseLatitudeDeg('42 West')).toThrow('is not a latitude');
  });
});

it('takes the unit of a column in a second header row or in a cell, and no other unit', () => {
  const heights = (text: string) =>
    parseCsv(`height_km,note\n${text}`, 'a.csv', { required: ['height_km'] }).rows.map((row) =>
      row.number('height_km'),
    );
  expect(heights('[km],-\n90,a\n250.5 km,b')).toEqual([90, 250.5]);
  expect(() => heights('m,-\n90,a')).toThrow('"m" is not a number');
  expect(() => heights('90 m,a')).toThrow('"90 m" is not a number');
});

describe('a track from a spreadsheet', () => {
  function tracks(...rows: string[]) {
    const path = join(scratchFolder(), 'track.csv');
    writeFileSync(path, ['MMSI;Date;Time;Lat;Lon', ...rows].join('\n'));
    return readTracks(path, () => {});
  }

  it('takes the order of day and month from its other dates', () => {
    const [{ mmsi, fixes }] = tracks('701000001.0;03/04/2010;10:00;1;2', '701 000 001;13/04/2010;10:00;1;3');
    expect([mmsi, fixes[0].time]).toEqual(['701000001', new Date('2010-04-03T10:00Z')]);
  });

  it('is refused if its MMSIs were rounded', () => {
    expect(() => tracks('7.01E+08;13/04/2010;10:00;1;2')).toThrow('has lost digits');
  });
});

it('finds a block by either form of an accent, and a file by a path with backslashes', async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'más datos'));
  writeFileSync(join(folder, 'más datos', 'chips.txt'), '1 1 -1');
  const blocks = {
    ['código'.normalize('NFD')]: { type: 'code-source', file: 'más datos\\chips.txt', bandwidthHz: 1000 },
    modulator: { type: 'modulator' },
  };
  writeFileSync(
    join(folder, 'a.json'),
    JSON.stringify({ version: 1, blocks, connections: ['código -> modulator'] }),
  );
  const { streams } = await (await Flowgraph.load(join(folder, 'a.json'))).check();
  expect(streams['modulator.out'].facts.waveform.durationS).toBeCloseTo(0.003);
});

it('reports a duplicate key in the value of a setting', async () => {
  const message = '"powerDbm" is given twice';
  await expect(
    Flowgraph.load('saavedra-2020', { 'channel.noise': '{"powerDbm":1,"powerDbm":2}' }),
  ).rejects.toThrow(message);
  expect(() => builtinScenario('ship', { sea: '{"state":1,"state":2}' })).toThrow('"state" is given twice');
});

it('reads the times of SigMF captures in any spelling, and leaves out one that is ambiguous', () => {
  const path = join(scratchFolder(), 'a.sigmf-meta');
  const times = ['2010-06-15T15:00:00.123456789Z', '15/06/2010 12:00 -03:00', '03/04/2010'];
  const captures = times.map((time, i) => ({ 'core:sample_start': i, 'core:datetime': time }));
  writeFileSync(path, JSON.stringify({ global: { 'core:datatype': 'ru8' }, captures }));
  writeFileSync(path.replace('-meta', '-data'), 'abc');
  const recording = readSigmf(DISK, path);
  expect(recording.captures.map(({ utc }) => utc)).toEqual([times[0], '2010-06-15T15:00:00Z', undefined]);
  expect(recording.doubts).toEqual([expect.stringContaining('"03/04/2010" is not a clear time')]);
});
