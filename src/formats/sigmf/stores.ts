/** The places where SigMF recordings lie, and the choice of one among several. */
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { existsForReading } from '../../confinement.ts';
import { InputError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { suggestName } from '../../suggest.ts';
import { type ArchiveKind, listArchive } from '../archive/archive.ts';
import type { Member } from '../archive/member.ts';
import { type ByteSource, fileSource } from '../byte-source.ts';
import type { Recording } from '../iq/recording.ts';
import { readJsonDocument } from '../json-document.ts';
import { decodeText, readText } from '../text.ts';
import { parseMetadata } from './metadata-text.ts';
import { checkDocument, isBareName, readSigmf, refusalAt, type Store } from './recording.ts';

export const DISK: Store = {
  has: existsForReading,
  document: (path) => parseMetadata(readText(path, LIMITS.sigmfMetadataBytes), path),
  source: fileSource,
  beside: (path, name) => join(dirname(path), name),
  nameOf: (path) => path,
};

const withoutExtension = (path: string): string => path.replace(/\.sigmf-(meta|data)$/i, '');

/** macOS puts a file "._NAME" beside each one that it packs. */
const isMetadata = (path: string): boolean =>
  /\.sigmf-meta$/i.test(path) && !posix.basename(path).startsWith('._');

/** The position of `wanted` among `stems`, by whole path or by last name. It may be left out if there is one. */
function choose(holder: string, stems: readonly string[], wanted: string | undefined): number {
  if (stems.length === 0)
    throw new InputError(`${holder} holds no SigMF metadata, or is cut short before it`);
  const lastNames = stems.map((stem) => posix.basename(stem));
  const names = new Set(lastNames).size === stems.length ? lastNames : stems;
  if (wanted === undefined && stems.length === 1) return 0;
  if (wanted === undefined) {
    const listed = names.slice(0, 20).join(', ') + (names.length > 20 ? '…' : '');
    throw new InputError(`${holder} holds ${names.length} recordings; set "recording" to one of ${listed}`);
  }
  const position = Math.max(...[stems, names].map((list) => list.indexOf(withoutExtension(wanted))));
  if (position >= 0) return position;
  throw new InputError(`${holder} has no recording "${wanted}". ${suggestName(wanted, names)}`);
}

/** Listing a compressed archive takes a pass through all of it, and a run asks more than once. */
const listings = new Map<string, Member[]>();
const MOST_LISTINGS = 4;

async function membersOf(file: ByteSource, kind: ArchiveKind): Promise<Member[]> {
  const { ino, ctimeMs } = statSync(file.name);
  const key = [file.name, file.size, ino, ctimeMs].join();
  const members = listings.get(key) ?? (await listArchive(file, kind, isMetadata));
  listings.set(key, members);
  if (listings.size > MOST_LISTINGS) listings.delete([...listings.keys()][0]);
  return members;
}

export async function readArchive(file: ByteSource, kind: ArchiveKind, wanted?: string): Promise<Recording> {
  const members = new Map(
    (await membersOf(file, kind)).map((member) => [posix.normalize(member.path), member]),
  );
  const source = (path: string): Member => members.get(path) as Member;
  const store: Store = {
    has: (path) => members.has(path),
    document(path) {
      const { contents, name, isTruncated } = source(path);
      if (isTruncated || !contents) throw new InputError(`${file.name} is cut short within ${path}`);
      return parseMetadata(decodeText(contents, name), name);
    },
    source,
    beside: (path, name) => posix.join(posix.dirname(path), name),
    nameOf: (path) => `${file.name}/${path}`,
  };
  const paths = [...members.keys()].filter(isMetadata);
  return readSigmf(store, paths[choose(file.name, paths.map(withoutExtension), wanted)]);
}

const TEXT = { type: 'string' };
const STREAM = {
  type: ['object', 'array'],
  required: ['name'],
  properties: { name: TEXT, hash: TEXT },
  minItems: 1,
  items: TEXT,
};
const COLLECTION_SCHEMA = {
  type: 'object',
  required: ['collection'],
  properties: {
    collection: {
      type: 'object',
      required: ['core:streams'],
      properties: { 'core:streams': { type: 'array', items: STREAM } },
    },
  },
};

/** A stream is { name, hash }, or in older files [name, hash]. The hash is of the metadata. */
type Stream = { name: string; hash?: string } | [name: string, hash?: string];

export function readCollection(path: string, wanted?: string): Recording {
  const document = readJsonDocument(path);
  checkDocument(document, COLLECTION_SCHEMA);
  const streams = (document.value as { collection: { 'core:streams': Stream[] } }).collection[
    'core:streams'
  ].map((stream) => (Array.isArray(stream) ? { name: stream[0], hash: stream[1] } : stream));
  const stems = streams.map(({ name }) => withoutExtension(name));
  const position = choose(path, stems, wanted);
  if (!isBareName(stems[position])) {
    const message = 'a stream must be named with no folder';
    throw refusalAt(
      document,
      ['collection', 'core:streams', position],
      message,
      'Put it beside the collection.',
    );
  }
  const metaPath = DISK.beside(path, `${stems[position]}.sigmf-meta`);
  const recording = readSigmf(DISK, metaPath);
  const hash = streams[position].hash?.toLowerCase();
  if (!hash || hash === createHash('sha512').update(readFileSync(metaPath)).digest('hex')) return recording;
  return {
    ...recording,
    doubts: [...recording.doubts, `${metaPath} does not match its hash in ${path}, so it was edited`],
  };
}
