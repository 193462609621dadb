import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { blocks, runBlock } from '../../../src/index.ts';
import { scratchFolder } from '../../support/cli.ts';
import { wholeAndInPieces } from '../../support/pieces.ts';
import { describeWithShared, sharedPath } from '../../support/requirements.ts';
import { randomFloats } from '../../support/signals.ts';

function recording(bytes, global = {}, captures = []) {
  const stem = join(scratchFolder(), 'take');
  const metadata = { global: { 'core:datatype': 'ri8', 'core:sample_rate': 100, ...global }, captures };
  writeFileSync(`${stem}.sigmf-meta`, JSON.stringify(metadata, null, 1));
  writeFileSync(`${stem}.sigmf-data`, bytes);
  return stem;
}

const play = (file, params = {}) => wholeAndInPieces(blocks.sigmfSource, { params: { file, ...params } });
const asBytes = ({ data }) => [...data].map((value) => 128 * value);

// The bytes of +0.5 and −0.25, most significant first.
const PARTS = {
  f64: ['3fe0000000000000', 'bfd0000000000000'],
  f32: ['3f000000', 'be800000'],
  i32: ['40000000', 'e0000000'],
  u32: ['c0000000', '60000000'],
  i16: ['4000', 'e000'],
  u16: ['c000', '6000'],
  i8: ['40', 'e0'],
  u8: ['c0', '60'],
};

it.each(Object.keys(PARTS))('reads %s, real and complex, in both byte orders', async (part) => {
  for (const order of part.endsWith('8') ? [''] : ['_be', '_le']) {
    const bytes = Buffer.concat(
      PARTS[part].map((hex) =>
        order === '_le' ? Buffer.from(hex, 'hex').reverse() : Buffer.from(hex, 'hex'),
      ),
    );
    for (const [kind, length] of [
      ['r', 2],
      ['c', 1],
    ]) {
      const { data, description } = await play(recording(bytes, { 'core:datatype': kind + part + order }));
      expect([[...data], description.length]).toEqual([[0.5, -0.25], length]);
    }
  }
});

it('streams a long recording by any of its names, with its rate and carrier', async () => {
  const samples = randomFloats(200_002);
  const stem = recording(samples, { 'core:datatype': 'cf32_le' }, [
    { 'core:sample_start': 0, 'core:frequency': 6e6 },
  ]);
  for (const name of [stem, `${stem}.sigmf-meta`, `${stem}.sigmf-data`]) {
    const { data, description } = await play(name);
    expect(Buffer.from(data.buffer).equals(Buffer.from(samples.buffer))).toBe(true);
    expect(description).toMatchObject({ sampleRateHz: 100, centerFrequencyHz: 6e6 });
  }
});

it('picks a channel, skips headers, and fills lost samples', async () => {
  const utc = '2010-06-15T15:00:00Z';
  const captures = [
    { 'core:sample_start': 0, 'core:header_bytes': 1, 'core:global_index': 50, 'core:datetime': utc },
    { 'core:sample_start': 2, 'core:header_bytes': 2, 'core:global_index': 55 },
  ];
  const file = recording(
    Uint8Array.of(99, 1, 11, 2, 12, 99, 99, 3, 13, 99),
    { 'core:num_channels': 2, 'core:trailing_bytes': 1 },
    captures,
  );
  const out = await play(file, { channel: 1, sampleRateHz: 10 });
  expect(asBytes(out)).toEqual([11, 12, 0, 0, 0, 13]);
  expect(out.tags).toEqual([
    { type: 'time', index: 0, utc },
    { type: 'gap', index: 2, durationS: 0.3 },
  ]);
});

it.each([
  ['2024-02-03 12:30:15.000001+02:00', '2024-02-03T10:30:15.000001Z'],
  ['01/02/2024 10:00', undefined],
  ['2024-02-30T10:00:00Z', undefined],
])('reads the time %s, or says that it cannot', async (written, utc) => {
  const { tags, warnings } = await play(recording(Uint8Array.of(1), {}, [{ 'core:datetime': written }]));
  expect([tags[0]?.utc, warnings]).toEqual([utc, utc ? [] : [expect.stringContaining('not a clear time')]]);
});

it('warns of a recording that is cut short or does not match its hash', async () => {
  const short = await play(recording(Uint8Array.of(1, 2, 3), { 'core:datatype': 'ci8' }));
  expect([asBytes(short), short.warnings]).toEqual([[1, 2], [expect.stringContaining('cut short')]]);
  expect((await play(recording(Uint8Array.of(1), { 'core:sha512': '00' }))).warnings).toEqual([
    expect.stringContaining('core:sha512'),
  ]);
});

it.each([
  [{ 'core:datatype': 'cf32' }, /take.sigmf-meta:3:3: .*\n.*Did you mean "cf32_le"/],
  [{ 'core:sample_rate': undefined }, 'does not state its sample rate'],
  [{ 'core:dataset': '../x' }, 'a file name with no folder'],
  [{ 'core:dataset': 'gone.bin' }, 'there is no SigMF data file'],
  [{ 'core:extensions': [{ name: 'odd', optional: false }] }, 'needs the extension "odd"'],
  [{ 'core:datatype': 'cf64_le' }, 'holds no samples'],
  [{ 'core:datatype': 'rf32_le' }, 'sample 1 is NaN'],
])('refuses %o', async (global, message) => {
  await expect(play(recording(Float32Array.of(1, Number.NaN), global))).rejects.toThrow(message);
});

describeWithShared('the SigMF logo', () => {
  it.each([
    [0, [8819, 8043]],
    [1, [-2067, -1896]],
  ])('has its spot values in channel %i, and its hash', async (channel, values) => {
    const { outputs, warnings } = await runBlock(blocks.sigmfSource, {
      params: { file: sharedPath('data/sigmf/sigmf_logo'), channel },
    });
    expect([
      [...outputs.out.data.subarray(100_000, 100_002)].map((value) => value * 32_768),
      warnings,
    ]).toEqual([values, []]);
  });
});
