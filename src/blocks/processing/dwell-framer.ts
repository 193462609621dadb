import { Framer, type RowGeometry } from '../../dsp/processing/framer.ts';
import { roundTripToRangeKm } from '../../dsp/units.ts';
import { samplesIn } from '../../dsp/waveform/waveform.ts';
import { hertz } from '../../quantities.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { MatrixDescription, SamplesDescription, Tag } from '../../runtime/streams.ts';
import type { PulseTiming } from '../facts.ts';
import { carrierPlaceHz } from '../rf/tuning.ts';

const PARAMS = {
  minRangeKm: param.number({ description: 'The nearest range to keep.', unit: 'km', minimum: 0, default: 0 }),
  maxRangeKm: param.number({
    description: 'The farthest range to keep. By default the unambiguous range.',
    unit: 'km',
    exclusiveMinimum: 0,
    optional: true,
  }),
};

/** A count of samples that only rounding error keeps from being whole. */
const snapped = (samples: number): number =>
  Math.abs(samples - Math.round(samples)) < 1e-6 ? Math.round(samples) : samples;

function timingOf({ facts }: SamplesDescription): PulseTiming {
  if (facts.timing) return facts.timing;
  throw new Refusal('its input does not say when the pulses come', {
    suggestion: 'Put a "pulse-gate" in the transmitter, or a "known-waveform" after a recording.',
  });
}

/** The filters after the framer expect the carrier at 0 Hz. */
function checkTuning(input: SamplesDescription): void {
  const placeHz = carrierPlaceHz(input);
  if (Math.abs(placeHz) < 1e-6) return;
  throw new Refusal(`the carrier is ${hertz(placeHz)} from the centre of its input`, {
    suggestion: 'Put a "receiver" before it, which tunes to the carrier.',
  });
}

function layOut(
  params: ParamValues<typeof PARAMS>,
  input: SamplesDescription,
): RowGeometry & { dwell: MatrixDescription } {
  const { sampleRateHz, facts } = input;
  const { periodS, pulsesPerScan } = timingOf(input);
  const [period, latency] = [snapped(periodS * sampleRateHz), snapped(input.delayS * sampleRateHz)];
  const cellKm = roundTripToRangeKm(1 / sampleRateHz);
  const unambiguousKm = roundTripToRangeKm(periodS);
  const { minRangeKm, maxRangeKm = unambiguousKm } = params;
  if (maxRangeKm > unambiguousKm + cellKm || minRangeKm >= unambiguousKm) {
    const name = minRangeKm >= unambiguousKm ? 'minRangeKm' : 'maxRangeKm';
    throw new Refusal(
      `${params[name]} km is beyond the unambiguous range of ${unambiguousKm.toFixed(0)} km`,
      {
        param: name,
        suggestion: `An echo from there comes after the next pulse. Lower the PRF from ${hertz(1 / periodS)}, or look nearer.`,
      },
    );
  }
  if (minRangeKm >= maxRangeKm) {
    throw new Refusal('minRangeKm must be below maxRangeKm', {
      param: 'minRangeKm',
      suggestion: 'Swap the two.',
    });
  }
  const firstCell = Math.floor(minRangeKm / cellKm);
  const cells = Math.max(1, Math.min(Math.ceil(maxRangeKm / cellKm) + 1, Math.floor(period)) - firstCell);
  // The echo from the last cell goes on for the length of a pulse.
  const columns = cells + (facts.waveform ? samplesIn(facts.waveform.durationS, sampleRateHz) - 1 : 0);
  const firstStart = Math.round(latency) + firstCell;
  const range = {
    name: 'range',
    unit: 'km',
    start: (firstStart - latency) * cellKm,
    step: cellKm,
    count: columns,
  };
  return {
    firstStart,
    period,
    columns,
    dwell: {
      kind: 'matrix',
      layout: 'dwell',
      type: 'complex',
      rows: { name: 'time', unit: 's', start: 0, step: periodS, count: pulsesPerScan },
      columns: { ...range, periodCells: Math.floor(period), correlation: input.correlation },
      facts,
    },
  };
}

export const dwellFramer = defineBlock({
  type: 'dwell-framer',
  summary: 'Cuts a stream into dwells: a row for each pulse, a column for each range.',
  details:
    'The PRF, the pulses in a scan and the latency of the filters upstream come from the input. Each row runs ' +
    'on for one pulse length past maxRangeKm, which the matched filter uses up. Time and gap tags pass to ' +
    'their rows. Pulses after the last whole dwell are dropped. Counts dwells.',
  params: PARAMS,
  inputs: { in: port.samples('complex') },
  outputs: { out: port.matrix('dwell', 'complex') },

  describe({ params, inputs, warn }) {
    checkTuning(inputs.in);
    const { dwell, firstStart, period, columns } = layOut(params, inputs.in);
    const { length = Infinity } = inputs.in;
    const pulses = Math.max(0, Math.ceil((length - firstStart - Math.min(columns, period) / 2) / period));
    const perDwell = dwell.rows.count;
    if (pulses < perDwell) {
      throw new Refusal(`its input holds ${pulses} pulses, and a dwell needs ${perDwell}`, {
        suggestion: 'Use fewer pulses, or check the PRF.',
      });
    }
    // A filter's tail can look like the start of one more pulse.
    if (pulses % perDwell > 1) {
      warn(`the last ${pulses % perDwell} pulses do not fill a dwell of ${perDwell} and are dropped`);
    }
    return { out: dwell };
  },

  create({ params, inputs, pools, arena, count }) {
    const geometry = layOut(params, inputs.in);
    const framer = new Framer(geometry, arena);
    const [rows, rowFloats] = [geometry.dwell.rows.count, 2 * geometry.columns];
    const latency = inputs.in.delayS * inputs.in.sampleRateHz;
    let data: Float32Array | undefined;
    /** With the number of their pulse as index. */
    let waitingTags: Tag[] = [];

    function* takeRow(): Generator<{ out: { data: Float32Array; tags: Tag[] } }> {
      const row = framer.row % rows;
      data ??= pools.out.allocate();
      framer.take(data.subarray(row * rowFloats, (row + 1) * rowFloats));
      if (row < rows - 1) return;
      const tags = waitingTags
        .filter(({ index }) => index < framer.row)
        .map((tag) => ({ ...tag, index: Math.max(0, tag.index - (framer.row - rows)) }));
      waitingTags = waitingTags.slice(tags.length);
      const out = { data, tags };
      data = undefined;
      count('dwells');
      yield { out };
    }

    return {
      *work({ in: samples }) {
        for (const tag of samples.tags) {
          if (tag.type !== 'pulse') {
            waitingTags.push({ ...tag, index: Math.floor((tag.index + 0.5 - latency) / geometry.period) });
          }
        }
        for (const _ of framer.push(samples.data)) yield* takeRow();
      },
      *flush() {
        while (framer.isMostlyFilled) yield* takeRow();
      },
    };
  },
});
