import { closeSync, openSync, readSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { formatTarHeader, TAR_BLOCK_BYTES, tarPadding } from '../archive/tar.ts';
import { temporaryPath } from '../atomic-write.ts';

/** Writes STEM.sigmf. The metadata go first, so that a copy that is cut short still opens. */
export function packArchive(stem: string, metadata: Buffer, dataPath: string): void {
  const [path, inside] = [`${stem}.sigmf`, `${basename(stem)}/${basename(stem)}`];
  const temporary = temporaryPath(path);
  const { size } = statSync(dataPath);
  const files: number[] = [];
  try {
    files.push(openSync(dataPath, 'r'));
    files.push(openSync(temporary, 'w'));
    const [data, archive] = files;
    const start = [
      formatTarHeader(`${inside}.sigmf-meta`, metadata.length),
      metadata,
      Buffer.alloc(tarPadding(metadata.length)),
      formatTarHeader(`${inside}.sigmf-data`, size),
    ];
    writeFileSync(archive, Buffer.concat(start));
    const piece = Buffer.alloc(2 ** 20);
    for (let length = readSync(data, piece); length > 0; length = readSync(data, piece)) {
      writeFileSync(archive, piece.subarray(0, length));
    }
    writeFileSync(archive, Buffer.alloc(tarPadding(size) + 2 * TAR_BLOCK_BYTES));
    for (const file of files.splice(0)) closeSync(file);
    renameSync(temporary, path);
  } finally {
    for (const file of files) closeSync(file);
    rmSync(temporary, { force: true });
  }
}
