import { dopplerCorrelation, dopplerSpread } from '../../dsp/processing/doppler-response.ts';
import { Refusal } from '../../runtime/block.ts';
import type { MatrixDescription, SamplesDescription } from '../../runtime/streams.ts';

interface Spectra<Type> {
  readonly type: Type;
  /** One for each sample of a frame. */
  readonly weights: Float64Array;
  readonly rows: number;
  /** Frames in each row. */
  readonly averages?: number;
}

/** Matrices of time × frequency, from frames that do not overlap. */
export function describeSpectra<Type extends MatrixDescription['type']>(
  input: SamplesDescription,
  { type, weights, rows, averages = 1 }: Spectra<Type>,
): MatrixDescription & { readonly layout: 'map'; readonly type: Type } {
  const { length } = weights;
  const needed = length * averages * rows;
  if ((input.length ?? Infinity) < needed) {
    throw new Refusal(`one matrix takes ${needed} samples, and the input has ${input.length}`, {
      suggestion: averages > 1 ? 'Lower length, averages or rows.' : 'Lower length or rows.',
    });
  }
  const stepHz = input.sampleRateHz / length;
  const columns = {
    name: 'frequency',
    unit: 'Hz',
    start: input.centerFrequencyHz - (length >> 1) * stepHz,
    step: stepHz,
    count: length,
    periodCells: length,
    correlation: dopplerCorrelation(weights, length),
    spread: dopplerSpread(weights, length),
  };
  const time = { name: 'time', unit: 's', start: 0, step: averages / stepHz, count: rows };
  return { kind: 'matrix', layout: 'map', type, rows: time, columns, facts: {} };
}
