import { Correlator, overlapSaveSize } from '../../dsp/correlator.ts';
import type { Arena } from '../../dsp/kernels/arena.ts';
import {
  type Compressor,
  inverseCompressor,
  peakSidelobe,
  rangeResponse,
  taperedCompressor,
} from '../../dsp/processing/compression-design.ts';
import { rangeToRoundTripS } from '../../dsp/units.ts';
import { addScaled } from '../../dsp/vector.ts';
import { WINDOW_NAMES } from '../../dsp/windows.ts';
import { significant } from '../../quantities.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { MatrixDescription } from '../../runtime/streams.ts';
import './facts.ts';
import { checkWindowShape, WINDOW_SHAPE_PARAMS } from './window-params.ts';

const PARAMS = {
  weighting: param.choice([...WINDOW_NAMES, 'inverse'], {
    description: 'Lowers range sidelobes at some cost in SNR: a window for a chirp, or inverse for a code.',
    default: 'rectangular',
  }),
  ...WINDOW_SHAPE_PARAMS,
};

/** Twelve digits undo the rounding of the trip through kilometres. */
const sampleRateOf = ({ columns }: MatrixDescription): number =>
  significant(1 / rangeToRoundTripS(columns.step), 12);

function design(params: ParamValues<typeof PARAMS>, dwell: MatrixDescription): Compressor {
  const { waveform, compressedBy } = dwell.facts;
  if (!waveform) {
    throw new Refusal('its input does not say what was transmitted', {
      suggestion: 'Put a "modulator" in the transmitter, or a "known-waveform" after a recording.',
    });
  }
  if (compressedBy) {
    throw new Refusal(`"${compressedBy}" has compressed these pulses already`, {
      suggestion: 'Remove one of the two.',
    });
  }
  checkWindowShape(params.weighting, params);
  const sampleRateHz = sampleRateOf(dwell);
  const pulses = waveform.render(sampleRateHz);
  if (params.weighting !== 'inverse') {
    return taperedCompressor(pulses, { ...params, window: params.weighting });
  }
  return inverseCompressor(pulses, Math.max(1, Math.round(sampleRateHz / waveform.bandwidthHz)));
}

function checkFit({ pulses }: Compressor, { rows, columns, facts }: MatrixDescription): void {
  const cycle = pulses.length;
  if (rows.count % cycle !== 0) {
    throw new Refusal(`the code takes turns over ${cycle} pulses, and a dwell has ${rows.count}`, {
      suggestion: `Make the pulses in a scan a multiple of ${cycle}.`,
    });
  }
  if (cycle > 1 && facts.pulseWeights) {
    throw new Refusal(
      'a window has weighted the pulses of a pair unequally, so their sidelobes cannot cancel',
      {
        suggestion: 'Put the window after the matched filter.',
      },
    );
  }
  if (columns.count < pulses[0].length / 2) {
    throw new Refusal(`the pulse is ${pulses[0].length / 2} samples long, and a row has ${columns.count}`, {
      suggestion: 'Widen the range window of the dwell-framer.',
    });
  }
}

/** Puts zeros at both ends of each row, so that a filter longer than the pulse reaches every range. */
function rowPadder(
  { rows, columns }: MatrixDescription,
  zeros: number,
  arena: Arena,
): (dwell: Float32Array) => Float32Array {
  if (zeros === 0) return (dwell) => dwell;
  const [rowFloats, paddedFloats] = [2 * columns.count, 2 * (columns.count + 2 * zeros)];
  const padded = arena.float32(rows.count * paddedFloats);
  return (dwell) => {
    for (let row = 0; row < rows.count; row++) {
      padded.set(dwell.subarray(row * rowFloats, (row + 1) * rowFloats), row * paddedFloats + 2 * zeros);
    }
    return padded;
  };
}

export const matchedFilter = defineBlock({
  type: 'matched-filter',
  summary: 'Compresses each pulse of a dwell against what was transmitted.',
  details:
    'The replica comes from the description of the input, at its sample rate. An echo of power P peaks at P, ' +
    'and noise falls by the time-bandwidth product. The two pulses of a complementary pair are summed, which ' +
    'halves the rows and the unambiguous Doppler. An inverse filter is four pulses long, and takes the signal ' +
    'beyond the range window as zero.',
  params: PARAMS,
  inputs: { in: port.matrix('dwell', 'complex') },
  outputs: { out: port.matrix('dwell', 'complex') },
  independentScans: () => true,

  describe({ id, params, inputs, warn }) {
    const { rows, columns, facts } = inputs.in;
    const compressor = design(params, inputs.in);
    checkFit(compressor, inputs.in);
    const { pulses } = compressor;
    const isWeighted = params.weighting !== 'rectangular';
    if (
      isWeighted &&
      peakSidelobe(compressor) >
        1.01 * peakSidelobe(taperedCompressor(pulses, { window: 'rectangular' })) + 1e-9
    ) {
      warn(`${params.weighting} weighting raises the sidelobes of ${facts.waveform?.name}`, {
        param: 'weighting',
        suggestion: 'A window suits a chirp, and inverse a Barker code. A complementary pair needs neither.',
      });
    }
    const reception = {
      sampleRateHz: sampleRateOf(inputs.in),
      periodS: rows.step,
      correlation: columns.correlation,
    };
    return {
      out: {
        ...inputs.in,
        rows: { ...rows, step: rows.step * pulses.length, count: rows.count / pulses.length },
        columns: {
          ...columns,
          ...rangeResponse(compressor, reception),
          count: columns.count - pulses[0].length / 2 + 1,
        },
        facts: { ...facts, compressedBy: id },
      },
    };
  },

  create({ params, inputs, outputs, pools, arena }) {
    const { references, lead } = design(params, inputs.in);
    const padRows = rowPadder(inputs.in, lead, arena);
    const rowSamples = inputs.in.columns.count + 2 * lead;
    const shape = {
      rows: outputs.out.rows.count,
      outputs: outputs.out.columns.count,
      sourceStep: references.length * rowSamples,
    };
    const size = overlapSaveSize(references[0].length / 2, shape.outputs);
    const [first, ...others] = references.map((reference) => new Correlator(reference, size, shape, arena));
    const partner = arena.float32(others.length > 0 ? 2 * shape.rows * shape.outputs : 0);
    return {
      work({ in: dwell }) {
        const [out, rows] = [pools.out.allocate(), padRows(dwell.data)];
        first.correlate(out, rows);
        for (const [i, correlator] of others.entries()) {
          correlator.correlate(partner, rows.subarray(2 * (i + 1) * rowSamples));
          addScaled(out, out, partner);
        }
        return { out };
      },
    };
  },
});
