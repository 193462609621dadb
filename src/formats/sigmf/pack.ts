import { appendFileSync, closeSync, openSync, readSync, statSync, writeFileSync } from 'node:fs';
import { formatTarHeader, TAR_BLOCK_BYTES, tarPadding } from '../archive/tar.ts';

/** Writes an archive of one recording. The metadata go first, so that a copy that is cut short still opens. */
export function packArchive(path: string, name: string, metadata: Buffer, dataPath: string): void {
  const { size } = statSync(dataPath);
  const start = [
    formatTarHeader(`${name}/${name}.sigmf-meta`, metadata.length),
    metadata,
    Buffer.alloc(tarPadding(metadata.length)),
    formatTarHeader(`${name}/${name}.sigmf-data`, size),
  ];
  writeFileSync(path, Buffer.concat(start));
  const [data, piece] = [openSync(dataPath, 'r'), Buffer.alloc(2 ** 22)];
  try {
    for (let length = readSync(data, piece); length > 0; length = readSync(data, piece)) {
      appendFileSync(path, piece.subarray(0, length));
    }
  } finally {
    closeSync(data);
  }
  appendFileSync(path, Buffer.alloc(tarPadding(size) + 2 * TAR_BLOCK_BYTES));
}
