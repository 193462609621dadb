/** Lists an archive by what it is, whatever it is called: tar, tar in gzip or xz, or zip. */
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { pipeline } from 'node:stream';
import { ReadableStream } from 'node:stream/web';
import { constants, createGunzip } from 'node:zlib';
import { causeOf } from '../../errors.ts';
import { type ByteSource, chunkReader } from '../byte-source.ts';
import type { Member, Wanted } from './member.ts';
import { isTarHeader, listTar } from './tar.ts';

export type ArchiveKind = 'tar' | 'gzip' | 'xz' | 'zip';

const CHUNK_BYTES = 2 ** 18;
const MAGIC = { gzip: '\x1f\x8b\x08', xz: '\xfd7zXZ\0', zip: 'PK\x03\x04' } as const;

/** `start` is the first 512 bytes of a file. */
export function archiveKind(start: Buffer): ArchiveKind | undefined {
  if (isTarHeader(start)) return 'tar';
  return (['gzip', 'xz', 'zip'] as const).find((kind) => start.toString('latin1').startsWith(MAGIC[kind]));
}

async function* gunzipped(path: string): AsyncGenerator<Uint8Array> {
  // With this flush, a file that is cut short gives what it holds.
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES, finishFlush: constants.Z_SYNC_FLUSH });
  try {
    // The last stream of a pipeline gets every error.
    yield* pipeline(createReadStream(path, { highWaterMark: CHUNK_BYTES }), gunzip, () => {});
  } catch (error) {
    throw new Error(`its gzip stream is damaged (${causeOf(error)})`);
  }
}

async function* unxzed(path: string): AsyncGenerator<Uint8Array> {
  // Each copy of the library runs one stream at a time, and a flowgraph may read several.
  const load = createRequire(import.meta.url);
  delete load.cache[load.resolve('xz-decompress')];
  const { XzReadableStream } = load('xz-decompress') as typeof import('xz-decompress');
  const file = createReadStream(path);
  try {
    yield* new XzReadableStream(ReadableStream.from(file) as globalThis.ReadableStream<Uint8Array>);
  } catch {
    throw new Error('its xz stream is damaged or cut short, or has unusual options; try "xz -d"');
  } finally {
    file.destroy();
  }
}

export async function listArchive(file: ByteSource, kind: ArchiveKind, isWanted: Wanted): Promise<Member[]> {
  const { name } = file;
  if (kind === 'zip') return (await import('./zip.ts')).listZip(name, isWanted);
  if (kind === 'tar') return listTar(file, isWanted);
  const decompress = kind === 'gzip' ? gunzipped : unxzed;
  return listTar({ name, open: async () => chunkReader(name, decompress(name)) }, isWanted);
}
