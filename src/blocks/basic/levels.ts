/** What the blocks that turn samples into levels share. */
import type { SamplesDescription } from '../../runtime/streams.ts';

/** Levels keep the time base of their samples, and nothing else. */
export function describeLevels({ sampleRateHz, delayS, length }: SamplesDescription): SamplesDescription {
  return { kind: 'samples', type: 'real', sampleRateHz, centerFrequencyHz: 0, delayS, length, facts: {} };
}

/** Writes a function of each sample's power. The power is a float64, which no weak sample underflows. */
export function mapPowers(
  target: Float32Array,
  data: Float32Array,
  levelOf: (powerW: number) => number,
): Float32Array {
  const isComplex = data.length > target.length;
  for (let n = 0; n < target.length; n++) {
    target[n] = levelOf(isComplex ? data[2 * n] ** 2 + data[2 * n + 1] ** 2 : data[n] ** 2);
  }
  return target;
}
