import { InputError } from '../../errors.ts';
import { LIMITS, MEGABYTE } from '../../limits.ts';
import type { ByteSource } from '../byte-source.ts';

/** A file in an archive. Nothing is ever unpacked to the disk, so its path is only a name. */
export interface Member extends ByteSource {
  readonly path: string;
  /** The whole of it, if it was asked for while the archive was listed. */
  readonly contents?: Uint8Array;
  /** The archive ends within it, and `size` is what is there. */
  readonly isTruncated: boolean;
}

/** Says of a member's path whether to keep its contents. */
export type Wanted = (path: string) => boolean;

/** Bounds what a small, highly compressed archive can make us hold. */
export function memoryBudget(archive: string): (bytes: number) => number {
  let total = 0;
  return (bytes) => {
    total += bytes;
    if (total <= LIMITS.sigmfMetadataBytes) return bytes;
    throw new InputError(
      `${archive} claims over ${LIMITS.sigmfMetadataBytes / MEGABYTE} MB of metadata; unpack it first`,
    );
  };
}
