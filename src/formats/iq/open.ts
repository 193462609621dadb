/** Opens an IQ file of any kind, by its first bytes where they tell, and otherwise by its name. */
import { basename, extname } from 'node:path';
import { InputError } from '../../errors.ts';
import { archiveKind } from '../archive/archive.ts';
import { TAR_BLOCK_BYTES } from '../archive/tar.ts';
import { fileSource, readStart } from '../byte-source.ts';
import { readSigmf } from '../sigmf/recording.ts';
import { DISK, readArchive, readCollection } from '../sigmf/stores.ts';
import { isWav, readWav } from '../wav/reader.ts';
import { factsInName } from './file-names.ts';
import { rawRecording } from './raw.ts';
import type { Recording } from './recording.ts';

export interface OpenOptions {
  /** The type of a raw file's samples. */
  readonly datatype?: string;
  /** Which one, in an archive or a collection. */
  readonly recording?: string;
}

/** The SigMF metadata that `path` is, or stands for, or that names it as its core:dataset. */
function metadataOf(path: string, { datatype }: OpenOptions): string | undefined {
  if (/\.sigmf-meta$/i.test(path)) return path;
  const stem = path.replace(/\.sigmf(-data)?$/i, '');
  const own = `${stem}.sigmf-meta`;
  if (/\.sigmf-data$/i.test(path)) return datatype && !DISK.has(own) ? undefined : own;
  if (!DISK.has(path)) return extname(path) === '' || DISK.has(own) ? own : undefined;
  if (stem !== path) return undefined;
  const neighbours = [own, `${path.slice(0, path.length - extname(path).length)}.sigmf-meta`];
  return neighbours.find((meta) => {
    const metadata =
      DISK.has(meta) && (DISK.document(meta).value as { global?: Record<string, unknown> } | null);
    // A folder may bear the name of the recording beside it.
    return metadata && (metadata.global?.['core:dataset'] === basename(path) || (meta === own && !datatype));
  });
}

async function openByKind(path: string, options: OpenOptions): Promise<Recording> {
  if (/\.sigmf-collection$/i.test(path)) return readCollection(path, options.recording);
  const single = (recording: Recording): Recording => {
    if (options.recording === undefined) return recording;
    throw new InputError(`${path} is not an archive or a collection, so "recording" has nothing to choose`);
  };
  const metaPath = metadataOf(path, options);
  if (metaPath) return single(readSigmf(DISK, metaPath));
  const file = fileSource(path);
  if (file.size === 0) throw new InputError(`${path} holds no samples: it is empty`);
  const start = await readStart(file, TAR_BLOCK_BYTES);
  if (isWav(start)) return single(await readWav(file, start));
  const datatype = options.datatype ?? factsInName(path).datatype;
  // Raw samples may begin like an archive by chance, so that is believed only of a file not named as raw.
  const isNamedArchive = /\.(sigmf|tar|t?gz|xz|zip)$/i.test(path);
  const kind = datatype && !isNamedArchive ? undefined : archiveKind(start);
  if (kind) return readArchive(file, kind, options.recording);
  if (datatype && !isNamedArchive) return single(rawRecording(file, datatype));
  if (isNamedArchive || /\.(wav|rf64)$/i.test(path)) {
    throw new InputError(
      `${path} is damaged, or is not ${isNamedArchive ? 'an archive' : 'a WAV file'}: it does not begin like one`,
    );
  }
  throw new InputError(
    `${path} has no header, and its name does not give the type of its samples; set "datatype" to ` +
      'cf32 (GNU Radio), cs16 (UHD), cs8 (HackRF) or cu8 (RTL-SDR)',
  );
}

export async function openRecording(path: string, options: OpenOptions = {}): Promise<Recording> {
  const recording = await openByKind(path, options);
  if (options.datatype === undefined || recording.format === 'raw') return recording;
  const doubt = `"datatype" is ignored, as ${path} is ${recording.format} and says that it holds ${recording.type.name}`;
  return { ...recording, doubts: [...recording.doubts, doubt] };
}
