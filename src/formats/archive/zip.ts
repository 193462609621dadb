import { crc32 } from 'node:zlib';
import yauzl, { type Entry } from 'yauzl';
import { causeOf, InputError } from '../../errors.ts';
import { chunkReader, readBytes, withReader } from '../byte-source.ts';
import { type Member, memoryBudget, type Wanted } from './member.ts';

/** The last chunk is held back until the CRC is known, so that a reader of just the right length sees a fault. */
async function* chunksOf(archive: string, entry: Entry): AsyncGenerator<Uint8Array> {
  if (entry.isEncrypted()) throw new Error('it is encrypted');
  const zip = await yauzl.openPromise(archive, { autoClose: false });
  try {
    let [checksum, held] = [0, new Uint8Array(0)];
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      yield held;
      checksum = crc32(chunk, checksum);
      held = chunk;
    }
    if (checksum !== entry.crc32) throw new Error('it is damaged, as its CRC does not match');
    yield held;
  } finally {
    zip.close();
  }
}

async function entriesOf(archive: string): Promise<Entry[]> {
  const entries: Entry[] = [];
  try {
    for await (const entry of (await yauzl.openPromise(archive)).eachEntry()) entries.push(entry);
  } catch (error) {
    throw new InputError(`${archive} is damaged or cut short: ${causeOf(error)}`);
  }
  return entries.filter(({ fileName }) => !fileName.endsWith('/'));
}

export async function listZip(archive: string, isWanted: Wanted): Promise<Member[]> {
  const afford = memoryBudget(archive);
  const members: Member[] = [];
  for (const entry of await entriesOf(archive)) {
    const { fileName: path, uncompressedSize: size } = entry;
    const name = `${archive}/${path}`;
    const source = { name, size, open: async () => chunkReader(name, chunksOf(archive, entry)) };
    const contents = isWanted(path)
      ? await withReader(source, (reader) => readBytes(reader, afford(size)))
      : undefined;
    members.push({ ...source, path, contents, isTruncated: false });
  }
  return members;
}
