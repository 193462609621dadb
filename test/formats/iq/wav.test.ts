import { execFileSync } from 'node:child_process';
import { readFileSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { openRecording } from '../../../src/formats/iq/open.ts';
import { sampleType } from '../../../src/formats/sample-types.ts';
import { formatWavHeader } from '../../../src/formats/wav/header.ts';
import { blocks } from '../../../src/index.ts';
import { scratchFolder } from '../../support/cli.ts';
import { bytesOf, chunk, fmt, play, record, riff, saved } from '../../support/iq.ts';
import { canRun, describeIf } from '../../support/requirements.ts';

/** Exact in 8 bits. */
const VALUES = [0.5, -0.25, -1, 0.125, 0, 0.75];
const PCM = bytesOf(Int16Array.from(VALUES, (value) => 32_768 * value));
const DATA = chunk('data', PCM);

function auxi(hour, frequencyHz) {
  const body = Buffer.alloc(164);
  body.set(bytesOf(Uint16Array.of(2024, 2, 4, 29, hour, 30, 15, 250)));
  body.writeUInt32LE(frequencyHz, 32);
  return chunk('auxi', body);
}

describeIf(canRun('sox', '--version'), 'sox', 'with sox', () => {
  const sox = (...args) => execFileSync('sox', ['-V1', '-D', ...args]);

  it.each(['unsigned 8', 'signed 16', 'signed 24', 'signed 32', 'float 32', 'float 64'])(
    'reads %s bits, as one pair, three pairs and three real channels',
    async (coding) => {
      const raw = saved('in.f32', Float32Array.from(VALUES));
      const [encoding, bits] = coding.split(' ');
      const path = join(dirname(raw), 'out.wav');
      for (const [tracks, channel, type, values] of [
        [2, 0, 'complex', VALUES],
        [6, 1, 'complex', [-1, 0.125]],
        [3, 2, 'real', [-1, 0.75]],
      ]) {
        sox('-r', '96000', '-c', String(tracks), raw, '-e', encoding, '-b', bits, path);
        expect(await play(path, { channel })).toMatchObject({
          values,
          warnings: [],
          description: { type, sampleRateHz: 96_000 },
        });
      }
    },
  );

  it.each(['cu8', 'cs16', 'ci32_le', 'cf32', 'cf64_le', 'ru8'])('writes %s', async (datatype) => {
    const path = join(scratchFolder(), 'out.wav');
    const [type, values] = datatype === 'ru8' ? ['real', VALUES.slice(1)] : ['complex', VALUES];
    await record(blocks.iqSink, { path, datatype }, values, { type });
    expect([...new Float32Array(new Uint8Array(sox(path, '-t', 'f32', '-')).buffer)]).toEqual(values);
    expect(String(execFileSync('sox', ['--i', '-r', path])).trim()).toBe('1000');
    const bytes = readFileSync(path);
    expect(bytes.readUInt32LE(4)).toBe(bytes.length - 8);
  });
});

it('turns to RF64 past 4 GB', async () => {
  const frames = 2 ** 30 + 5;
  const header = formatWavHeader({ type: sampleType('cs16'), sampleRateHz: 8000, frequencyHz: 0 }, frames);
  const path = saved('long.wav', Buffer.concat([header, PCM]));
  truncateSync(path, header.length + 4 * frames);
  // EBU Tech 3306: both 32-bit sizes are −1, and ds64 has those of the file and of the data, and the frames.
  const sizes = BigUint64Array.from([header.length + 4 * frames - 8, 4 * frames, frames], BigInt);
  expect(header.toString('latin1', 0, 20)).toBe('RF64\xff\xff\xff\xffWAVEds64\x1c\0\0\0');
  expect([header.subarray(20, 44), header.readInt32LE(header.length - 4)]).toEqual([bytesOf(sizes), -1]);
  expect(await openRecording(path)).toMatchObject({ captures: [{ frames }], isTruncated: false, doubts: [] });
});

it('keeps the frequency and the start time in an auxi chunk', async () => {
  const path = join(scratchFolder(), 'out.wav');
  const tags = [{ type: 'time', index: 2, utc: '2024-02-29T12:30:15.252Z' }];
  await record(blocks.iqSink, { path }, VALUES, { centerFrequencyHz: 14.1e6, tags });
  expect(readFileSync(path).includes(auxi(12, 0).subarray(0, 24))).toBe(true);
  expect(await play(path)).toMatchObject({
    description: { centerFrequencyHz: 14.1e6 },
    tags: [{ index: 0, utc: '2024-02-29T12:30:15.250Z' }],
  });
});

const XML = Buffer.from(
  '<?xml version="1.0"?><SDR-XML-Root><Definition RadioCenterFreq="7100000"/>',
  'utf16le',
);

it.each([
  ['a.wav', [fmt(), auxi(12, 6e6), DATA], 6e6, '2024-02-29T12:30:15.250Z'],
  ['a.wav', [chunk('odd ', Buffer.from('abc')), fmt(), DATA, auxi(12, 6e6)], 6e6, '2024-02-29T12:30:15.250Z'],
  ['a.wav', [fmt(), chunk('auxi', XML), DATA], 7.1e6, undefined],
  ['a.bin', [DATA, fmt(), chunk('LIST', Buffer.from('INFO'))], 0, undefined],
  ['SDRSharp_20240229_103015Z_14100000Hz_IQ.wav', [fmt(), DATA], 14.1e6, '2024-02-29T10:30:15Z'],
  [
    'HDSDR_20240229_103015Z_7050kHz_RF.wav',
    [fmt(), auxi(12, 7_050_123), DATA],
    7_050_123,
    '2024-02-29T10:30:15Z',
  ],
  ['HDSDR_20240229_103015Z_7050kHz_RF.WAV', [fmt(), auxi(99, 0), DATA], 7.05e6, '2024-02-29T10:30:15Z'],
  ['baseband_5000000Hz_10-30-15_29-02-2024.wav', [fmt(), DATA], 5e6, undefined],
])('finds the samples, frequency and time of %s (%#)', async (name, chunks, centerFrequencyHz, utc) => {
  const out = await play(saved(name, riff(chunks)));
  expect(out).toMatchObject({ values: VALUES, warnings: [], description: { centerFrequencyHz } });
  expect(out.tags[0]?.utc).toBe(utc);
});

const ds64 = (bytes) =>
  chunk('ds64', Buffer.concat([bytesOf(BigUint64Array.of(0n, BigInt(bytes), 0n)), Buffer.alloc(4)]));

it.each([
  ['RF64', riff([ds64(12), fmt(), chunk('data', PCM, 2 ** 32 - 1), auxi(1, 1)], 'RF64'), 6, undefined],
  ['unfinished RF64', riff([ds64(0), fmt(), chunk('data', PCM, 2 ** 32 - 1)], 'RF64'), 6, 'was not finished'],
  ['a size of 0', riff([fmt(), chunk('data', PCM, 0)]), 6, 'was not finished'],
  ['a stale size', riff([fmt(), chunk('data', PCM, 4)]), 6, 'was not finished'],
  ['output to a pipe', riff([fmt(), chunk('data', PCM, 2 ** 32 - 1)]), 6, undefined],
  ['a cut within a sample', riff([fmt(), DATA]).subarray(0, -1), 4, 'cut short'],
  ['a cut between samples', riff([fmt(), DATA]).subarray(0, -4), 4, 'cut short'],
])('reads the whole samples of %s', async (_, bytes, count, warning) => {
  expect(await play(saved('a.wav', bytes))).toMatchObject({
    values: VALUES.slice(0, count),
    warnings: warning ? [expect.stringContaining(warning)] : [],
  });
});

it('reads past a size that wrapped at 4 GB', async () => {
  const path = saved('a.wav', riff([fmt(), DATA]));
  truncateSync(path, 44 + 12 + 2 ** 32);
  expect(await openRecording(path)).toMatchObject({ captures: [{ frames: 3 + 2 ** 30 }], doubts: [] });
});

it.each([
  [riff([fmt({ tag: 85 }), DATA]), 'compressed audio'],
  [riff([fmt({ channels: 0 }), DATA]), 'claims 0 channels'],
  [riff([fmt()]), 'no whole data chunk'],
  [riff([DATA]), 'no whole fmt chunk'],
  [riff([fmt(), chunk('data', Buffer.alloc(0)), auxi(1, 1)]), 'holds no samples'],
  [riff([fmt(), DATA], 'RIFX'), 'big-endian'],
  [Buffer.from('<html>Not found</html>'), 'is not a WAV file'],
])('refuses a file that is not sound (%#)', async (bytes, message) => {
  await expect(play(saved('a.wav', bytes))).rejects.toThrow(message);
});

it('warns of what WAV cannot hold', async () => {
  const path = join(scratchFolder(), 'out.wav');
  const { warnings } = await record(blocks.iqSink, { path }, VALUES, {
    sampleRateHz: 1e5 / 3,
    centerFrequencyHz: 6e9,
  });
  expect(warnings).toEqual([
    expect.stringContaining('written as 33333'),
    expect.stringContaining('written as 0'),
  ]);
  await expect(record(blocks.iqSink, { path, datatype: 'cs8' }, VALUES)).rejects.toThrow('cannot hold ci8');
});
