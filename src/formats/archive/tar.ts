/** Tar archives: ustar, pax and GNU. The libraries read through every member, where this seeks past it. */
import { InputError } from '../../errors.ts';
import { type ByteReader, type ByteSource, readBytes, withReader } from '../byte-source.ts';
import { type Member, memoryBudget, type Wanted } from './member.ts';

export const TAR_BLOCK_BYTES = 512;
const [SIZE_AT, CHECKSUM_AT, TYPE_AT, MAGIC_AT, PREFIX_AT] = [124, 148, 156, 257, 345];

export const tarPadding = (size: number): number =>
  (TAR_BLOCK_BYTES - (size % TAR_BLOCK_BYTES)) % TAR_BLOCK_BYTES;

const textIn = (bytes: Buffer, start = 0, length = bytes.length): string =>
  bytes.toString('utf8', start, start + length).split('\0')[0];

/** The checksum's own field counts as spaces. */
const checksumOf = (header: Buffer): number =>
  header.reduce((sum, byte, i) => sum + (i >= CHECKSUM_AT && i < TYPE_AT ? 32 : byte), 0);

export function isTarHeader(header: Buffer): boolean {
  return (
    header.length === TAR_BLOCK_BYTES &&
    Number.parseInt(textIn(header, CHECKSUM_AT, 8), 8) === checksumOf(header)
  );
}

/** Octal, or from 8 GB on GNU's base 256. */
function sizeIn(header: Buffer): number {
  if (header[SIZE_AT] === 0x80) return Number(header.readBigUInt64BE(SIZE_AT + 4));
  return Number(`0o0${textIn(header, SIZE_AT, 12).trim()}`);
}

function pathIn(header: Buffer): string {
  const prefix = textIn(header, MAGIC_AT, 6) === 'ustar' ? textIn(header, PREFIX_AT, 155) : '';
  return (prefix && `${prefix}/`) + textIn(header, 0, 100);
}

/** Each record is "LENGTH KEY=VALUE\n". */
function paxFields(bytes: Buffer): Record<string, string> {
  const fields = new Map<string, string>();
  for (let at = 0, length = 0; at < bytes.length; at += length) {
    length = Number.parseInt(bytes.toString('latin1', at, at + 20), 10);
    if (!(length > 0)) break;
    const [, key, value] = bytes.toString('utf8', at, at + length - 1).match(/^\d+ ([^=]+)=(.*)$/s) ?? [];
    if (key) fields.set(key, value);
  }
  return Object.fromEntries(fields);
}

type Archive = Pick<ByteSource, 'name' | 'open'>;

async function openAt(archive: Archive, offset: number): Promise<ByteReader> {
  const reader = await archive.open();
  await reader.skip(offset);
  return reader;
}

export function listTar(archive: Archive, isWanted: Wanted): Promise<Member[]> {
  return withReader(archive, async (reader) => {
    const members: Member[] = [];
    const afford = memoryBudget(archive.name);
    /** What pax and GNU headers say of the next member. */
    let extended: Record<string, string> = {};
    for (let offset = 0; ; ) {
      const header = await readBytes(reader, afford(TAR_BLOCK_BYTES));
      if (header.length < TAR_BLOCK_BYTES || header.every((byte) => byte === 0)) break;
      const type = String.fromCharCode(header[TYPE_AT]);
      const isExtension = 'xLK'.includes(type);
      const size = isExtension ? sizeIn(header) : Number(extended.size ?? sizeIn(header));
      if (!isTarHeader(header) || !Number.isSafeInteger(size) || size < 0) {
        throw new InputError(
          `${archive.name} is damaged, or not a tar archive: there is no header at byte ${offset}`,
        );
      }
      if (type === 'S' || 'GNU.sparse.major' in extended || 'GNU.sparse.size' in extended) {
        throw new InputError(`${archive.name} holds a sparse file; unpack it with "tar xf"`);
      }
      const path = extended.path ?? pathIn(header);
      const isFile = '0\x007'.includes(type);
      const contents =
        isExtension || (isFile && isWanted(path)) ? await readBytes(reader, afford(size)) : undefined;
      const present = contents?.length ?? (await reader.skip(size));
      const start = offset + TAR_BLOCK_BYTES;
      if (isFile) {
        const open = (): Promise<ByteReader> => openAt(archive, start);
        members.push({
          path,
          name: `${archive.name}/${path}`,
          size: present,
          contents,
          isTruncated: present < size,
          open,
        });
      }
      if (!isExtension) extended = {};
      else if (contents && type === 'x') extended = { ...extended, ...paxFields(contents) };
      else if (contents && type === 'L') extended.path = textIn(contents);
      offset = start + size + (await reader.skip(tarPadding(size)));
    }
    // A decompressor compares its checksum only at the very end.
    await reader.skip(Infinity);
    return members;
  });
}

function ustarHeader(name: string, size: number, type: string): Buffer {
  const header = Buffer.alloc(TAR_BLOCK_BYTES);
  const octal = (value: number, digits: number): string => `${value.toString(8).padStart(digits, '0')}\0`;
  header.write(name, 0, 100);
  header.write(octal(0o644, 7) + octal(0, 7) + octal(0, 7), 100);
  header.write(octal(size < 8 ** 11 ? size : 0, 11) + octal(Math.floor(Date.now() / 1000), 11), SIZE_AT);
  header.write(type, TYPE_AT);
  header.write('ustar\x0000', MAGIC_AT);
  header.write(`${octal(checksumOf(header), 6)} `, CHECKSUM_AT);
  return header;
}

function paxRecord(key: string, value: string | number): string {
  const rest = ` ${key}=${value}\n`;
  const bytes = Buffer.byteLength(rest);
  // The length counts its own digits.
  return `${bytes + String(bytes + String(bytes).length).length}${rest}`;
}

/** What stands before a file of any name and size. */
export function formatTarHeader(path: string, size: number): Buffer {
  const pax = Buffer.from(paxRecord('path', path) + paxRecord('size', size));
  const padding = Buffer.alloc(tarPadding(pax.length));
  return Buffer.concat([
    ustarHeader('PaxHeader', pax.length, 'x'),
    pax,
    padding,
    ustarHeader(path, size, '0'),
  ]);
}
