import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { factsInName } from '../../../src/formats/iq/file-names.ts';
import { blocks } from '../../../src/index.ts';
import { scratchFolder } from '../../support/cli.ts';
import { bytesOf, play, record, saved } from '../../support/iq.ts';

const VALUES = [0.5, -0.25, -1, 0];

it.each([
  ['cf32', Float32Array.from(VALUES)],
  ['cfile', Float32Array.from(VALUES)],
  ['cs16', Int16Array.of(16_384, -8192, -32_768, 0)],
  ['CS8', Int8Array.of(64, -32, -128, 0)],
  ['cu8', Uint8Array.of(192, 96, 0, 128)],
])('reads and writes .%s', async (extension, numbers) => {
  const path = join(scratchFolder(), `out.${extension}`);
  await record(blocks.iqSink, { path }, VALUES, { pieces: 1 });
  expect(readFileSync(path)).toEqual(bytesOf(numbers));
  expect(await play(saved(`in.${extension}`, numbers), { sampleRateHz: 5 })).toMatchObject({
    values: VALUES,
    warnings: [],
  });
});

it('rounds, saturates and says so', async () => {
  const path = join(scratchFolder(), 'out.cs8');
  const loud = await record(blocks.iqSink, { path }, [3, -3, 1, -1.1, 0.7 / 128, -0.7 / 128]);
  expect([...new Int8Array(readFileSync(path))]).toEqual([127, -128, 127, -128, 1, -1]);
  expect(loud).toMatchObject({
    counters: { samples: 3, clipped: 2 },
    warnings: [expect.stringContaining('2 samples were clipped')],
  });
  expect((await record(blocks.iqSink, { path }, [1e-9, 0])).warnings).toEqual([
    expect.stringContaining('lost in rounding'),
  ]);
});

it.each([
  ['gqrx_20240229_103015_14100000_1800000_fc.raw', ['cf32_le', 1.8e6, 14.1e6, '2024-02-29T10:30:15Z']],
  ['g001_433.92M_250k.cu8', ['cu8', 250e3, 433.92e6, undefined]],
  ['2024-02-29_10-30-15_6000000SPS_137100000Hz.cs16', ['ci16_le', 6e6, 137.1e6, undefined]],
  ['take_7.05MHz_48ksps.sc8', ['ci8', 48e3, 7.05e6, undefined]],
  ['HackRF-433_920MHz-1MSps-1MHz.complex16s', ['ci8', 1e6, undefined, undefined]],
  ['barker13_prf40Hz.cf32', ['cf32_le', undefined, undefined, undefined]],
  ['prf_40Hz_2_5Msps.cf32', ['cf32_le', undefined, undefined, undefined]],
  ['chirp_250kHz.cf32', ['cf32_le', undefined, undefined, undefined]],
  ['take_6MHz_20241345_000000Z_.bin', [undefined, undefined, 6e6, undefined]],
])('takes from the name %s only what it says for sure', (name, facts) => {
  const { datatype, sampleRateHz, frequencyHz, utc } = factsInName(`runs_5Hz/${name}`);
  expect([datatype, sampleRateHz, frequencyHz, utc]).toEqual(facts);
});

it('lets parameters say what the name does not, or says wrongly', async () => {
  const params = { datatype: 'ri16_be', sampleRateHz: 7, centerFrequencyHz: 9 };
  for (const name of ['a_1MHz_1Msps.cu8', 'a.sigmf-data', 'a']) {
    expect(await play(saved(name, Uint8Array.of(0x40, 0, 1)), params)).toMatchObject({
      values: [0.5],
      description: { type: 'real', sampleRateHz: 7, centerFrequencyHz: 9 },
      warnings: [expect.stringContaining('cut short; its 1 whole')],
    });
  }
});

it('uses SigMF metadata that name the file', async () => {
  const folder = scratchFolder();
  const global = { 'core:datatype': 'ci8', 'core:sample_rate': 3, 'core:dataset': 'a.bin' };
  saved('a.sigmf-meta', JSON.stringify({ global }), folder);
  expect((await play(saved('a.bin', Int8Array.of(64, -32), folder))).values).toEqual([0.5, -0.25]);
  await expect(play(saved('a.iq', 'other', folder))).rejects.toThrow('set "datatype"');
});

it.each([
  ['a.cs16', {}, /does not state its sample rate.*\n.*Set sampleRateHz/],
  ['a.raw', { sampleRateHz: 1 }, 'set "datatype" to cf32'],
  ['a.cf32', { sampleRateHz: 1 }, 'sample 0 is NaN. Does it really hold cf32_le?'],
  ['a.cs16', { sampleRateHz: 1, recording: 'b' }, 'is not an archive'],
  ['a.cs16.gz', { sampleRateHz: 1 }, 'is not an archive'],
])('refuses %s with %o', async (name, params, message) => {
  await expect(play(saved(name, Buffer.alloc(8, 255)), params)).rejects.toThrow(message);
});

it('refuses to write what the name would belie', async () => {
  const path = join(scratchFolder(), 'out.cs16');
  await expect(record(blocks.iqSink, { path, datatype: 'cf32' }, VALUES)).rejects.toThrow(
    'name says ci16_le',
  );
  await expect(record(blocks.iqSink, { path }, VALUES, { type: 'real' })).rejects.toThrow('real samples');
});
