/** Whatever is done to a file, reading it gives samples that it could hold, or an error that names it. */
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, it, vi } from 'vitest';
import { Arena } from '../../../src/dsp/kernels/arena.ts';
import { formatTarHeader, tarPadding } from '../../../src/formats/archive/tar.ts';
import { pmt } from '../../../src/formats/gnu-radio/pmt.ts';
import { formatTagHeader, parseTagHeader } from '../../../src/formats/gnu-radio/tag-header.ts';
import { openRecording } from '../../../src/formats/iq/open.ts';
import { frameBytesOf } from '../../../src/formats/iq/recording.ts';
import { SampleReader } from '../../../src/formats/iq/sample-reader.ts';
import { InputError } from '../../../src/index.ts';
import { scratchFolder } from '../../support/cli.ts';
import { chunk, fmt, riff, saved } from '../../support/iq.ts';
import { describeWithNumpy, python } from '../../support/numpy.ts';

// Damaged text is not UTF-8, and the reader says so each time.
vi.spyOn(process, 'emitWarning').mockImplementation(() => {});

const DATA = Buffer.from(Array.from({ length: 48 }, (_, i) => 5 * i));
const METADATA = {
  global: {
    'core:datatype': 'ci16_le',
    'core:sample_rate': 100,
    'core:num_channels': 1,
    'core:offset': 0,
    'core:trailing_bytes': 0,
    'core:extensions': [{ name: 'x' }],
    'core:sha512': undefined,
    'core:dataset': undefined,
  },
  captures: [0, 5].map((start) => ({
    'core:sample_start': start,
    'core:global_index': start,
    'core:header_bytes': 0,
  })),
};
const FILES = { 'a.sigmf-meta': Buffer.from(JSON.stringify(METADATA)), 'a.sigmf-data': DATA };
const TAR = Buffer.concat(
  Object.entries(FILES).flatMap(([name, bytes]) => [
    formatTarHeader(name, bytes.length),
    bytes,
    Buffer.alloc(tarPadding(bytes.length)),
  ]),
);
const WAV_CHUNKS = [
  chunk('ds64', Buffer.alloc(28)),
  fmt(),
  chunk('auxi', Buffer.alloc(40, 1)),
  chunk('data', DATA),
];

/** Up to three runs of overwritten bytes, most where the file is not padding, and perhaps a cut. */
function damaged(sound: Uint8Array) {
  const used = [...sound.keys()].filter((i) => sound[i] !== 0 || sound[i - 3] !== 0);
  const byte = fc.oneof(fc.constantFrom(0, 0xff, 0x80, 0x39), fc.nat(255));
  const edit = fc.tuple(
    fc.nat().map((n) => used[n % used.length]),
    byte,
    fc.constantFrom(1, 1, 4, 8),
  );
  return fc
    .tuple(fc.array(edit, { maxLength: 3 }), fc.option(fc.nat(sound.length), { freq: 2 }))
    .map(([edits, length]) => {
      const bytes = Buffer.from(sound);
      for (const [at, value, run] of edits) bytes.fill(value, at, Math.min(bytes.length, at + run));
      return bytes.subarray(0, length ?? undefined);
    });
}

/** All the values in the file, or undefined if it is refused. */
async function valuesOf(path: string) {
  let reader: SampleReader | undefined;
  const arena = new Arena();
  try {
    const recording = await openRecording(path);
    reader = new SampleReader(recording, 0, true);
    const values = [];
    for (const { byteOffset, frames } of recording.captures.filter(({ frames }) => frames > 0)) {
      expect(byteOffset + frames * frameBytesOf(recording)).toBeLessThanOrEqual(recording.data.size);
      const piece = arena.float32(Math.min(frames, reader.framesAtOnce) * recording.type.parts);
      await reader.moveTo(byteOffset);
      await reader.read(piece);
      values.push(...piece);
    }
    return values;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toContain('skywave test');
    return undefined;
  } finally {
    await reader?.close();
    arena.release();
  }
}

async function survives(name, sound, variants = damaged(sound), hasChecksum = false) {
  const folder = scratchFolder();
  for (const [file, bytes] of Object.entries(FILES)) saved(file, bytes, folder);
  const right = await valuesOf(saved(name, sound, folder));
  expect(right).toHaveLength(24);
  let run = 0;
  await fc.assert(
    fc.asyncProperty(variants, async (bytes) => {
      const values = await valuesOf(saved(name.replace('*', run++), bytes, folder));
      if (values && hasChecksum) expect(values).toEqual(right.slice(0, values.length));
    }),
    { seed: 7, numRuns: 120 },
  );
}

it.each([
  ['a.wav', riff(WAV_CHUNKS, 'RF64')],
  ['a.sigmf-meta', FILES['a.sigmf-meta']],
  ['*.sigmf', TAR],
  ['*.sigmf.gz', gzipSync(TAR)],
  ['a.sigmf-collection', Buffer.from('{"collection":{"core:streams":[{"name":"a","hash":"00"}]}}')],
])('survives damage to %s', (name, sound) => survives(name, sound));

it('never gives wrong samples from a damaged zip', () =>
  survives('*.zip', zipSync(FILES, { mtime: 1e12 }), undefined, true));

describeWithNumpy('xz', () => {
  it('never gives wrong samples when damaged', () => {
    const script = `import lzma\nprint(lzma.compress(bytes.fromhex('${TAR.toString('hex')}'), preset=0).hex())`;
    return survives('*.sigmf.xz', Buffer.from(python('.', script), 'hex'), undefined, true);
  });
});

it('survives any value in any field of the metadata', () => {
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom(1, 3, 7, 65_536, 2 ** 53, 1e308, -1, 0.5, [null]),
  );
  const fields = ['global', 0, 1].flatMap((place) =>
    Object.keys(METADATA[place] ?? METADATA.captures[place]).map((key) => [place, key]),
  );
  const variants = fc.array(fc.tuple(fc.constantFrom(...fields), value), { maxLength: 2 }).map((edits) => {
    const metadata = structuredClone(METADATA);
    for (const [[place, key], given] of edits) (metadata[place] ?? metadata.captures[place])[key] = given;
    return JSON.stringify(metadata);
  });
  return survives('a.sigmf-meta', FILES['a.sigmf-meta'], variants);
});

it('survives damage to a tag header', () => {
  const time = { offset: 9, key: 'rx_time', value: pmt.tuple(pmt.uint64(5), pmt.double(0.25)) };
  const vector = { offset: 9, key: 'v', value: Buffer.from('0a080000000101003f800000', 'hex') };
  const isWithin = (bytes) => (parseTagHeader(bytes)?.bytes ?? 0) <= bytes.length;
  fc.assert(fc.property(damaged(formatTagHeader(8, [time, vector])), isWithin), { seed: 7, numRuns: 1000 });
});
