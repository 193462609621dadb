import type { OutputPool } from '../runtime/block.ts';
import type { DataBuffer } from '../runtime/streams.ts';

/** The input's values in an array that the block may change and send on. They are copied only if they must be. */
export function writable(pool: OutputPool, input: DataBuffer): Float32Array {
  const out = pool.reuse(input);
  if (out !== input.data) out.set(input.data);
  return out;
}
