import { causeOf } from '../errors.ts';
import { MONTHS } from './data-folder.ts';
import { LARGEST_FILE_BYTES, type SuppliedFile } from './data-install.ts';
import { ituFileName } from './itu-coefficients.ts';

/** For each download, the addresses to try in turn. */
export const OFFICIAL_SOURCES: readonly (readonly string[])[] = [
  [
    'https://irimodel.org/COMMON_FILES/00_ccir-ursi.tar',
    'https://irimodel.org/COMMON_FILES/00_ccir-ursi.zip',
  ],
  ['https://irimodel.org/indices/ig_rz.dat'],
  ['https://www.ngdc.noaa.gov/IAGA/vmod/coeffs/igrf13coeffs.txt'],
  ...MONTHS.map((month) => [
    `https://raw.githubusercontent.com/ITU-R-Study-Group-3/ITU-R-HF/master/P372/Data/${ituFileName(month)}`,
  ]),
];

export interface DownloadProgress {
  /** Counts from 1. */
  readonly number: number;
  readonly url: string;
  readonly bytes: number;
  readonly isDone: boolean;
}

async function fetchBytes(
  url: string,
  patienceMs: number,
  onBytes: (count: number) => void,
): Promise<Uint8Array> {
  const controller = new AbortController();
  const stall = setTimeout(
    () => controller.abort(new Error(`no data for ${patienceMs / 1000} s`)),
    patienceMs,
  );
  try {
    const response = await fetch(url, {
      signal: controller.signal,
      headers: { 'user-agent': 'skywave-radar' },
    });
    if (!response.ok || !response.body) {
      throw new Error(`the server answered ${response.status} ${response.statusText}`);
    }
    const chunks: Uint8Array[] = [];
    const reader = response.body.getReader();
    for (let count = 0, part = await reader.read(); !part.done; part = await reader.read()) {
      stall.refresh();
      chunks.push(part.value);
      count += part.value.length;
      if (count > LARGEST_FILE_BYTES) throw new Error('it is far larger than it should be');
      onBytes(count);
    }
    return Buffer.concat(chunks);
  } finally {
    clearTimeout(stall);
    controller.abort();
  }
}

/** Fetches every source into memory, or throws at the first that cannot be had. */
export async function downloadFiles(
  sources: readonly (readonly string[])[],
  onProgress: (progress: DownloadProgress) => void,
  patienceMs = 30_000,
): Promise<SuppliedFile[]> {
  const firstOf = async ([url, ...others]: readonly string[], number: number): Promise<SuppliedFile> => {
    try {
      const bytes = await fetchBytes(url, patienceMs, (count) =>
        onProgress({ number, url, bytes: count, isDone: false }),
      );
      onProgress({ number, url, bytes: bytes.length, isDone: true });
      return { source: url, bytes };
    } catch (error) {
      if (others.length > 0) return firstOf(others, number);
      // fetch's own message is "fetch failed"; the reason is underneath.
      const cause = causeOf((error instanceof Error && error.cause) || error);
      throw new Error(`cannot fetch ${url}: ${cause}. Download the files another way and give --from DIR.`);
    }
  };
  const files: SuppliedFile[] = [];
  for (const urls of sources) files.push(await firstOf(urls, files.length + 1));
  return files;
}
