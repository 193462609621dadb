import type { Arena } from '../../dsp/kernels/arena.ts';
import { squaredMagnitude } from '../../dsp/vector.ts';
import type { MatrixDescription } from '../../runtime/streams.ts';

/** Gives the power of each map, whether it comes as power or as complex values. Valid until the next. */
export function powerReader(arena: Arena, map: MatrixDescription): (data: Float32Array) => Float32Array {
  if (map.type === 'power') return (data) => data;
  const power = arena.float32(map.rows.count * map.columns.count);
  return (data) => {
    squaredMagnitude(power, data);
    return power;
  };
}
