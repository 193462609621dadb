import { InputError } from '../../errors.ts';
import { FIRST_FREE_ADDRESS, kernelMemory, reserveMemory } from './engine.ts';

/** A run of bytes in the kernels' memory. */
export interface Region {
  address: number;
  bytes: number;
}

const CACHE_LINE_BYTES = 64;

/** Sorted by address and merged. The last line stays unused: kernels may read a vector past an end. */
const freeRegions: Region[] = [];

function openHeap(): void {
  if (kernelMemory) return;
  const { byteLength } = reserveMemory();
  freeRegions.push({
    address: FIRST_FREE_ADDRESS,
    bytes: byteLength - FIRST_FREE_ADDRESS - CACHE_LINE_BYTES,
  });
}

/** First fit. The contents are whatever the last owner left. */
export function reserveRegion(wantedBytes: number): Region {
  openHeap();
  const bytes = Math.max(1, Math.ceil(wantedBytes / CACHE_LINE_BYTES)) * CACHE_LINE_BYTES;
  const free = freeRegions.find((region) => region.bytes >= bytes);
  if (!free) {
    const megabytes = (count: number): number => Math.ceil(count / 2 ** 20);
    throw new InputError(
      `${megabytes(bytes)} MB more do not fit in the ${megabytes(kernelMemory.byteLength)} MB of sample ` +
        'memory; use fewer pulses, a narrower range window or a lower sample rate',
    );
  }
  const region = { address: free.address, bytes };
  free.address += bytes;
  free.bytes -= bytes;
  if (free.bytes === 0) freeRegions.splice(freeRegions.indexOf(free), 1);
  return region;
}

export function freeRegion(region: Region): void {
  const following = freeRegions.findIndex((free) => free.address > region.address);
  const position = following < 0 ? freeRegions.length : following;
  freeRegions.splice(position, 0, { ...region });
  mergeWithNext(position);
  mergeWithNext(position - 1);
}

function mergeWithNext(position: number): void {
  const [first, second] = [freeRegions[position], freeRegions[position + 1]];
  if (!first || !second || first.address + first.bytes !== second.address) return;
  first.bytes += second.bytes;
  freeRegions.splice(position + 1, 1);
}

export function freeBytes(): number {
  openHeap();
  return freeRegions.reduce((sum, region) => sum + region.bytes, 0);
}
