/** What the blocks that combine streams sample by sample share. */
import type { Arena } from '../../dsp/kernels/arena.ts';
import { realToComplex } from '../../dsp/vector.ts';
import type { DataBuffer, SamplesDescription } from '../../runtime/streams.ts';
import '../facts.ts';

/** The combination is complex if any input is, and ends with the shortest. A pulsed input sets its clock. */
export function describeCombined(inputs: readonly SamplesDescription[]): SamplesDescription {
  const leader = inputs.find(({ facts }) => facts.timing) ?? inputs[0];
  const isLengthKnown = inputs.every(({ length }) => length !== undefined);
  return {
    ...leader,
    type: inputs.some(({ type }) => type === 'complex') ? 'complex' : 'real',
    length: isLengthKnown ? Math.min(...inputs.map(({ length = 0 }) => length)) : undefined,
    facts: Object.assign({}, ...inputs.map(({ facts }) => facts), leader.facts),
  };
}

/** Gives an input's samples in the type of the output. The result lasts until the next call. */
export function asType(
  output: SamplesDescription,
  input: SamplesDescription,
  { arena, bufferSamples }: { readonly arena: Arena; readonly bufferSamples: number },
): (buffer: DataBuffer) => Float32Array {
  if (input.type === output.type) return ({ data }) => data;
  const widened = arena.float32(2 * bufferSamples);
  return ({ data }) => {
    realToComplex(widened, data);
    return widened.subarray(0, 2 * data.length);
  };
}
